// The page of one sequence.

import { absence } from "./absence.js";
import { call } from "./api.js";
import { equidistributed, sidesOf } from "./coincidence.js";
import { actions, copyButton, failure, html, note, put, section } from "./dom.js";
import { formulaOf, inWords, lawsOf } from "./explanation.js";
import { goesByName } from "./families.js";
import { modelGallery } from "./gallery.js";
import { sentence } from "./notation.js";
import { logPlot } from "./plot.js";
import {
  badge,
  familyBadges,
  leadingTerms,
  matchBadge,
  matchList,
  recordItem,
  shiftList,
} from "./records.js";
import { asText, triangleTable } from "./triangle.js";

export { showDefinition } from "./count.js";

const linkButton = (label, href) => html("a", { class: "button", href }, label);
const display = (ascii) => html("p", { class: "display" }, sentence(ascii));

/** All families open on one size, so that their objects can be paired off. */
function modelsOf(name, record, { largest_models: largest }, family) {
  const { id } = record;
  const find = (n, limit) => call(`sequences/${id}/models?n=${n}&limit=${limit}&family=${family}`);
  const named = Object.keys(largest).filter(goesByName);
  const opening = goesByName(family) ? Math.min(...named.map((each) => largest[each])) : 0;
  return modelGallery(name, find, record, largest[family], opening);
}

/** Its other definitions, with what their agreement rests on, and each family's objects. */
function equinumerous(record, explanation) {
  const unit = record.rows ? "rows" : "terms";
  const isFirst = (family, name) => record.definitions.find((d) => d.family === family).name === name;
  const item = ({ family, layer, name, sentence: ascii, agreement }) =>
    html(
      "li",
      {},
      html("p", { class: "reading" }, name),
      html("div", { class: "about" }, ascii !== name && sentence(ascii), badge(family), badge(`layer ${layer}`)),
      note(
        agreement.proved
          ? `Proved equal: both are counted by finite automata, for which ${agreement.terms} ${unit} are enough.`
          : `The first ${agreement.terms} ${unit} agree. That is evidence, not proof.`,
        agreement.unchecked && " It is unchecked: they stop short of the numbers in the definitions.",
      ),
      isFirst(family, name) && modelsOf(`models-${family}`, record, explanation, family),
    );
  return html("ul", { id: "equinumerous", class: "records" }, record.definitions.slice(1).map(item));
}

function readingOf({ reading }) {
  return [
    inWords(reading),
    reading.changes.length > 0 && [
      note(`This reads the sentence with ${reading.changes.join(", ")}, which keeps every count:`),
      display(reading.notation.ascii),
    ],
    note(reading.legend.join(" ")),
  ];
}

function oeisOf({ oeis, terms, rows }) {
  if (oeis.matches.length) return matchList(oeis);
  // An entry may leave out a triangle's zeros, but within a row its terms are ours.
  const sought = rows?.find((row) => row.length > 6)?.filter((count) => count !== "0") ?? terms;
  const query = new URLSearchParams({ q: sought.slice(0, 8).join(",") });
  const link = html("a", { href: `https://oeis.org/search?${query}` }, "Search oeis.org for these terms");
  return oeis.status === "pending" ? note("Not looked up yet. ", link) : absence(oeis, link);
}

function interestOf({ interest }, { features }) {
  const row = ({ name, points, like }) =>
    html(
      "tr",
      {},
      html("th", { scope: "row" }, like ? html("a", { href: `/s/${like}` }, name) : name),
      html("td", {}, points.toFixed(2).replace("-", "−")),
    );
  const rows = [...features, { name: "interest", points: interest }].map(row);
  return html("table", { id: "features", class: "numbers" }, html("tbody", {}, rows));
}

/** The page's address may be an A-number, and the comment is then for that entry. */
function draftOf({ oeis }, name) {
  const place = html("div", { id: "draft", "aria-live": "polite" });
  const remark = (text) =>
    html("p", { class: text.startsWith("warning") ? "warning" : "note" }, text[0].toUpperCase(), text.slice(1), ".");
  const shown = ({ entry, notes }) => [
    html("pre", { class: "scroll", tabindex: "0" }, entry),
    actions(copyButton("Copy", entry)),
    notes.map(remark),
  ];
  async function click() {
    put(place, note("Drafting…"));
    put(place, await call(`sequences/${name}/draft`).then(shown, failure));
  }
  const label = oeis.matches.length ? "Draft a comment" : "Draft an entry";
  return put(place, actions(html("button", { type: "button", click }, label)));
}

function termTable(terms) {
  const row = (term, index) =>
    html("tr", {}, html("th", { scope: "row" }, String(index + 1)), html("td", {}, term));
  const head = ["n", "a(n)"].map((name) => html("th", { scope: "col" }, html("var", {}, name)));
  return html(
    "table",
    { id: "term-table", class: "numbers values" },
    html("thead", {}, html("tr", {}, head)),
    html("tbody", {}, terms.map(row)),
  );
}

function sentenceOf(record, explanation) {
  if (record.sentence === record.name) return null;
  const edit = `/?${new URLSearchParams({ sentence: record.sentence })}`;
  return section(
    "Sentence",
    display(record.sentence),
    actions(
      copyButton("Copy as text", record.sentence),
      explanation && copyButton("Copy LaTeX", explanation.notation.latex),
      linkButton("Edit and count", edit),
    ),
  );
}

function explained(record, explanation) {
  const { others, factors, shifts, coincidence } = explanation;
  const item = (ascii) => html("li", {}, sentence(ascii));
  const family = explanation.formula?.family;
  const source = family && note(`It is that of the definition in ${family}.`);
  const formula =
    !record.rows && section("Formula", formulaOf(explanation.formula), source, lawsOf(explanation));
  const drawn = section("Models", modelsOf("models", record, explanation, record.family));
  return [
    !goesByName(record.family)
      ? [sentenceOf(record, explanation), section("In words", readingOf(explanation)), formula, drawn]
      : [drawn, sentenceOf(record, explanation), note(explanation.reading.legend.join(" ")), formula],
    explanation.identified_on &&
      note(
        `It is identified on ${explanation.identified_on} ${record.rows ? "rows" : "terms"} only: a definition that shares them may differ later.`,
      ),
    coincidence && section("A coincidence", sidesOf(coincidence, record), !record.rows && equidistributed(record)),
    record.definitions.length > 1 && section("Just as many", equinumerous(record, explanation)),
    shifts.length > 0 &&
      section(
        "Shifts",
        note("These have the terms a(n) of this sequence, moved along, as far as both were counted."),
        shiftList(shifts, 10),
      ),
    factors.length > 0 &&
      section(
        "Factors",
        note("The terms are the products of the terms of these two sequences."),
        html("ol", { id: "factors", class: "records" }, factors.map(recordItem)),
      ),
    others.length > 0 &&
      section(
        "Other sentences with these terms",
        html("ul", { id: "others", class: "records" }, others.map(item)),
      ),
  ];
}

export async function showSequence(main, id) {
  let record;
  try {
    record = await call(`sequences/${id}`);
  } catch (error) {
    put(main, html("h1", {}, "No sequence to show"), failure(error));
    return;
  }
  const api = `/api/sequences/${record.id}`;
  const story = html("div", {}, sentenceOf(record), note("Working out what it counts…"));
  const interest = html("div", {});
  const download = linkButton("Download b-file", `${api}/bfile`);
  const copies = (text) => actions(download, copyButton("Copy", text), linkButton("JSON", api));
  document.title = `${record.terms.slice(0, 5).join(", ")}, … · streamgen`;
  put(
    main,
    html("h1", { class: "terms" }, leadingTerms(record, 52)),
    goesByName(record.family) && html("p", { id: "name", class: "reading" }, record.name),
    html(
      "p",
      { class: "about" },
      html("code", {}, record.id),
      familyBadges(record),
      badge(`layer ${record.layer}`),
      record.product_of && badge("product"),
      record.oeis.matches.slice(0, 3).map(matchBadge),
    ),
    record.rows && section("Triangle", triangleTable(record.rows), copies(asText(record.rows))),
    html(
      "div",
      { class: "columns" },
      story,
      html(
        "div",
        {},
        section("OEIS", oeisOf(record), draftOf(record, id)),
        interest,
        !record.rows && [
          section("Growth", logPlot(record.terms)),
          section(
            "Terms",
            copies(record.terms.join(", ")),
            termTable(record.terms),
            record.a0 !== null && note(`a(0) = ${record.a0}.`),
          ),
        ],
      ),
    ),
  );
  await call(`sequences/${record.id}/explanation`).then(
    (explanation) => {
      put(story, explained(record, explanation));
      put(interest, section("Interest", interestOf(record, explanation)));
    },
    (error) => put(story, sentenceOf(record), failure(error)),
  );
}
