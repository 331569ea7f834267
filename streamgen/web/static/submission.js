// The b-file and the draft. A new entry has indexes of its own, so its b-file then replaces the page's.

import { actions, copyButton, html, note, put } from "./dom.js";
import { inTurn, part } from "./parts.js";
import { failure, refill } from "./states.js";

/** The longest term that the OEIS wants in a b-file. */
const MOST_DIGITS = 1000;
/** The most time in which typed rows are counted again for their b-file. */
const ROW_SECONDS = 30;

function save({ bfile: text, bfile_name: name }) {
  const href = URL.createObjectURL(new Blob([text], { type: "text/plain" }));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function rangeOf(bfile) {
  const indexes = bfile.match(/^-?\d+(?= )/gm);
  return `n = ${indexes[0]}..${indexes.at(-1)}`;
}

/** How many of the terms a b-file takes. */
function fitting(terms) {
  const place = terms.findIndex((term) => term.length > MOST_DIGITS);
  return place < 0 ? terms.length : place;
}

/** It is written here, so that it has just the terms shown, and a long count is not made again. */
function plainFile({ definition: { id, name, sentence }, isName, tally: { values } }) {
  const title = isName ? name : `The number of models on n elements of ${sentence}`;
  const lines = values.slice(0, fitting(values)).map((term, index) => `${index + 1} ${term}\n`);
  return { bfile: `# ${title}\n${lines.join("")}`, bfile_name: id ? `b${id}.txt` : "bfile.txt" };
}

function contentsOf({ values, isTriangle }) {
  if (values.flat().some((term) => term.includes("/"))) return [false, "A b-file holds only whole numbers."];
  const last = isTriangle ? values.length : fitting(values);
  if (!last) return [false, "There are no terms yet for a b-file."];
  if (isTriangle) return [true, "It has the rows above, one after another."];
  const cut = last < values.length ? " The next has over 1,000 digits, which the OEIS does not want." : "";
  return [true, `It has the terms above, for n = 1..${last}.${cut}`];
}

function bfileOf(sheet) {
  const { source, tally } = sheet;
  const [contents, outcome] = [html("span", { class: "note" }), html("div")];
  async function download(signal) {
    // The daemon knows how the OEIS lays rows out.
    const ofRows = () => source.bfile(tally.values.length, Math.min(tally.seconds, ROW_SECONDS), signal);
    const file = tally.isTriangle ? await inTurn(ofRows, signal) : plainFile(sheet);
    save(file);
    const saved = `${file.bfile_name} has ${rangeOf(file.bfile)}.`;
    return [html("p", { class: "note", role: "status" }, saved), file.notes?.map(remark)];
  }
  const click = () => part(outcome, "Writing it…", download);
  const button = html("button", { type: "button", click }, "Download b-file");
  tally.watch(() => {
    const [isPossible, text] = contentsOf(tally);
    button.disabled = !isPossible;
    put(contents, text);
  });
  return html("div", { id: "bfile" }, actions(button, contents), outcome);
}

/** A comment can use its entry's offset, if we lack that. A new entry can do without a(0). */
function offsetChoice({ entry, a_number: number }, offset, { tally, matches }, redraft) {
  if (!number) {
    const other = /^%O \S+ 0,/m.test(entry) ? 1 : null;
    const label = other ? "Start at n = 1" : "Start as usual";
    const applies = !tally.isTriangle && (other ? offset === null : offset === 1);
    return applies && html("button", { type: "button", click: () => redraft(other) }, label);
  }
  if (Number.isInteger(matches?.find(({ id }) => id === number)?.offset)) return null;
  const field = html("input", { type: "number", value: offset ?? "" });
  function submit(event) {
    event.preventDefault();
    redraft(field.value ? field.valueAsNumber : null);
  }
  const label = html("label", {}, `Offset of ${number} `, field);
  return html("form", { class: "actions", submit }, label, html("button", {}, "Use it"));
}

function draftFile(draft) {
  const { bfile, a_number: number } = draft;
  if (!bfile) return !number && note("The entry holds every term that the draft counted, so it links no b-file.");
  const click = () => save(draft);
  return html("button", { type: "button", click }, `Download its b-file, ${rangeOf(bfile)}`);
}

const remark = (text) =>
  html("p", { class: text.startsWith("warning") ? "warning" : "note" }, text[0].toUpperCase(), text.slice(1), ".");

export function submissionOf(sheet) {
  const [bfile, place] = [bfileOf(sheet), html("div", { id: "draft" })];
  const opener = html("button", { type: "button", click: () => draft(null) }, "Draft for the OEIS");
  let matches;
  // The part that shows the lookup also shows its failure.
  sheet.oeis().then(name, () => {});

  function name(oeis) {
    matches = oeis?.matches;
    if (oeis) put(opener, matches.some(({ dead }) => !dead) ? "Draft a comment" : "Draft an entry");
  }

  function close() {
    bfile.hidden = false;
    refill(place, actions(opener));
    opener.focus();
  }

  function draft(offset) {
    bfile.hidden = false;
    part(place, "Drafting…", async (signal) => {
      const closer = html("button", { type: "button", click: close }, "Close");
      let found;
      try {
        found = await inTurn(() => sheet.source.draft(offset, signal), signal);
      } catch (error) {
        // After a refusal, as of an offset, there must be a way back.
        if (error.status === 400) return [failure(error), actions(closer)];
        throw error;
      }
      bfile.hidden = !found.a_number;
      return [
        html("pre", { class: "scroll", tabindex: "0", role: "group", "aria-label": "Draft" }, found.entry),
        actions(
          copyButton("Copy draft", found.entry),
          draftFile(found),
          offsetChoice(found, offset, { ...sheet, matches }, draft),
          closer,
        ),
        found.a_number &&
          !sheet.tally.isTriangle &&
          note(`The b-file above is indexed as this page is, which ${found.a_number} may not be.`),
        found.notes.map(remark),
      ];
    });
  }

  return [bfile, put(place, actions(opener))];
}
