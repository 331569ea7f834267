// The answer to a text: how it was read, its other readings, and the view of the chosen one.

import { call } from "./api.js";
import { html, note, put } from "./dom.js";
import { examples } from "./examples.js";
import { addressOf, CUT_MARK } from "./query.js";
import { load } from "./states.js";
import { showDefinition, showSearch, showSequence } from "./views.js";

const KINDS = {
  terms: { show: showSearch, as: "the terms:", offer: "search for it as a term" },
  triangle: { show: showSearch, as: "the rows of a triangle:", offer: "search for these rows" },
  words: { show: showSearch, as: "words to find in names:", offer: "search the catalogue for these words" },
  name: { show: showDefinition, as: "the name:", offer: "count it by its name" },
  sentence: { show: showDefinition, as: "the sentence:", offer: "count it as a sentence" },
  id: { show: showSequence, as: "the id", offer: "open the sequence with this id" },
  entry: { show: showSequence, as: "the OEIS entry", offer: "open our closest sequence" },
  matches: { show: showSearch, as: "the OEIS entry", offer: "search for all sequences that match it" },
};
const DEFINITIONS = ["name", "sentence"];
// Without a letter, a truth value or the twenty digits of an id, a text can only be terms.
const ONLY_TERMS = /^(?!\d{20}$)[^\p{L}⊤⊥]*$/u;

/** The reading that the address asks for, or else the first. No text is both a name and a sentence. */
function choose(readings, wanted) {
  if (!Object.hasOwn(KINDS, wanted)) return readings[0];
  const kinds = DEFINITIONS.includes(wanted) ? DEFINITIONS : [wanted];
  return readings.find(({ kind }) => kinds.includes(kind));
}

function readAs({ kind, text: understood }, text) {
  const shown = html(kind === "sentence" ? "code" : "b", {}, understood);
  const cut = text.endsWith(CUT_MARK) && " (only the start of a long paste)";
  return html("span", { id: "read-as" }, `Read as ${KINDS[kind].as} `, shown, cut);
}

const linkTo = ({ kind }, text, ...label) => html("a", { href: addressOf(text, kind) }, label);

const invitation = (name, text) =>
  html("p", { class: "invitation" }, "It is also a name. ", linkTo(name, text, "Count it: ", name.text));

/** A reader's reason, and its line with the place marked. A caret would go astray where the line wraps. */
function refusal({ error }) {
  const [, reason = error, line, indent] = error.match(/^([^]*)\n {2}(.*)\n {2}( *)\^$/) ?? [];
  const letters = [...(line ?? "")];
  const [, word, rest] = letters.slice(indent?.length).join("").match(/^([\p{L}\d]+|.?)(.*)$/u);
  const marked = [letters.slice(0, indent?.length).join(""), html("mark", {}, word || "…"), rest];
  return html("div", { class: "refusal" }, html("p", {}, reason.replace(/^column \d+: /, "")), line && html("code", {}, marked));
}

function account(chosen, others, refusals, text) {
  const name = chosen.kind === "words" && others.find(({ kind }) => kind === "name");
  const offers = others
    .filter((other) => other !== name)
    .map((other) => [" ", html("span", { class: "offer" }, "Or ", linkTo(other, text, KINDS[other.kind].offer), ".")]);
  return [
    note(readAs(chosen, text), offers),
    name && invitation(name, text),
    refusals.map((each) => html("div", { class: "invitation" }, "It cannot be counted as it stands:", refusal(each))),
  ];
}

function unread(readings, refusals, text) {
  const title = readings.length ? "It cannot be read in that way" : "That could not be read";
  const offer = (other) => html("p", {}, "You can ", linkTo(other, text, KINDS[other.kind].offer), ".");
  document.title = `${title} · streamgen`;
  return [
    html("h1", {}, title),
    html("div", { role: "alert" }, refusals.map(refusal)),
    readings.map(offer),
    note("Change it in the box, or start from an example."),
    examples(),
  ];
}

export function showAnswer(main, text, parameters) {
  const [reading, place] = [html("div", { id: "readings" }), html("div")];
  const wanted = parameters.get("as");
  const isKnown = !wanted && ONLY_TERMS.test(text);
  put(main, reading, place);
  if (isKnown) showSearch(place, text, parameters);
  load(reading, "Reading…", async () => {
    const { readings, refusals } = await call(`read?${new URLSearchParams({ q: text })}`);
    const chosen = choose(readings, wanted);
    // A search that is under way gives the refusal itself.
    if (!chosen) return !isKnown && unread(readings, refusals, text);
    if (!isKnown) KINDS[chosen.kind].show(place, chosen.query ?? text, parameters);
    const others = readings.filter((other) => other !== chosen);
    return account(chosen, others, refusals, text);
  });
}
