// A sequence record as an item of a list.

import { sidesOf } from "./coincidence.js";
import { html, note, several } from "./dom.js";
import { goesByName, isOnlyDefault } from "./families.js";
import { markedWords } from "./marking.js";
import { sentence } from "./notation.js";
import { leadingRows } from "./triangle.js";

const DIGITS_IN_A_LIST = 72;
const SHIFTS_IN_A_LIST = 2;
const OTHERS_IN_A_LIST = 3;
const TERMS_BEFORE_A_MARK = 10;

/** The first terms that fit in about so many characters, with those of a search marked. */
export function leadingTerms({ rows, alignment, transform, section, ...record }, room) {
  if (rows && !section?.terms) return leadingRows(rows, room);
  const terms = section?.terms ?? record.terms;
  const first = alignment ? Math.max(alignment.start, 1) - 1 : 0;
  const end = alignment && (section || !transform) ? first + alignment.terms_compared : 0;
  return markedTerms(terms, first, end, room);
}

/** Terms in about so many characters, which always include the marked ones, from `first` to before `end`. */
export function markedTerms(terms, first, end, room) {
  // Terms far along are shown without all those before them.
  const from = first > TERMS_BEFORE_A_MARK ? first - 1 : 0;
  const shown = from ? ["…, "] : [];
  for (const [index, term] of [...terms.entries()].slice(from)) {
    room -= term.length + 2;
    if (room < 0 && index >= Math.max(end, 1)) break;
    shown.push(index >= first && index < end ? html("mark", {}, term) : term, ", ");
  }
  return [...shown, "…"];
}

export const badge = (text, kind = "") => html("span", { class: `badge ${kind}` }, text);

/** A badge for each family that defines the sequence, unless that is only the default one. */
export function familyBadges({ definitions }) {
  const families = [...new Set(definitions.map(({ family }) => family))];
  return !isOnlyDefault(families) && families.map((family) => badge(family, "family"));
}

export function matchBadge({ id, kind, dead }) {
  const text = kind === "exact" ? id : `${id}, but for the first terms`;
  return dead ? badge(`${text}, a dead entry`) : badge(text, "known");
}

function agreement({ relation, kind, terms_compared: compared, rows_compared: rows, step, complete }) {
  const how = kind === "exact" ? "all agree" : "all but the first one or two agree";
  return [
    `${relation}. Of ${several(compared, "term")} compared, ${how}.`,
    rows && ` They hold ${several(rows, "whole row")}.`,
    step > 1 && " The entry leaves out the zeros.",
    !complete && " The entry has further terms, which were not compared.",
  ];
}

export const entryLink = ({ id, dead }) => [
  html("a", { href: `https://oeis.org/${encodeURIComponent(id)}` }, id),
  " ",
  dead && [badge("a dead entry"), " "],
];

/** An entry of the OEIS as an item of a list, with a remark on how it agrees. */
export const entryItem = (entry, remark) => html("li", {}, entryLink(entry), entry.name, note(remark));

const matchItem = (match) => entryItem(match, agreement(match));

export const matchList = ({ matches, attribution }) => [
  html("ul", { id: "matches", class: "records" }, matches.map(matchItem)),
  note(`Agreeing terms are evidence, not proof. ${attribution}.`),
];

/** The definitions of the records that have its terms moved along. The rest open on a click. */
export function shiftList(shifts = [], most = Infinity) {
  const item = ({ id, by, start, terms, name }) =>
    html(
      "li",
      {},
      by ? `a(n ${by > 0 ? "+" : "−"} ${Math.abs(by)})` : "a(n)",
      start > 1 && ` for n ≥ ${start}`,
      ": ",
      html("a", { href: `/s/${id}`, title: `${several(terms, "term")} agree` }, name),
    );
  const list = (some) => html("ul", { class: "shifts" }, some.map(item));
  const rest = shifts.slice(most);
  const summary = html("summary", {}, several(rest.length, "more shift"));
  return [
    shifts.length > 0 && list(shifts.slice(0, most)),
    rest.length > 0 && html("details", { class: "shifts" }, summary, list(rest)),
  ];
}

function badges({ alignment, transform, rows, product_of: factors, oeis }, layer) {
  const start = alignment?.start ?? 1;
  return [
    layer !== undefined && badge(`layer ${layer}`),
    rows && badge("triangle"),
    factors && badge("product"),
    start !== 1 && !transform && badge(`your terms start at n = ${start}`),
    start < 1 && badge("compared from n = 1 on"),
    oeis.status === "no-match" && badge("no OEIS match"),
  ];
}

/** The last lines of a row. `marked` gives a name with the words of a search marked. */
function remarks(record, marked = (name) => name) {
  const { matches, transforms: [transform] = [] } = record.oeis;
  const match = matches.find(({ id }) => id === record.matched?.entry) ?? matches[0];
  return [
    record.unchecked && html("p", { class: "warning unchecked" }, `This was ${record.unchecked}.`),
    transform && note(`But ${transform.relation}.`),
    match && html("div", { class: "name" }, matchBadge(match), " ", marked(match.name)),
    match && note(match.relation),
    shiftList(record.shifts, SHIFTS_IN_A_LIST),
  ];
}

const howTransformed = ({ transform }) => transform && html("div", { class: "transform" }, `Your terms are ${transform}.`);
const itsSentence = (definition) => !goesByName(definition.family) && definition.sentence && sentence(definition.sentence);

function termsFirst(record, shown) {
  return html(
    "li",
    { "data-id": record.id },
    html("a", { class: "terms", href: `/s/${record.id}` }, leadingTerms(record, DIGITS_IN_A_LIST)),
    html(
      "div",
      { class: "about" },
      !record.coincidence && [html("span", { class: "title" }, shown.name), itsSentence(shown)],
      familyBadges(record),
      badges(record, shown.layer),
    ),
    record.coincidence && sidesOf(record.coincidence, record),
    howTransformed(record),
    remarks(record),
  );
}

export const recordItem = (record) => termsFirst(record, record);

/** The last n that a search by terms compared. Of a triangle it may give a later one. */
function lastCompared({ alignment: { start, terms_compared: compared }, rows, section }) {
  let n = Math.max(start, 1) - 1;
  if (!rows || section?.terms) return n + compared;
  for (; compared > 0 && n < rows.length; n++) compared -= rows[n].filter((count) => count !== "0").length;
  return n;
}

/** Its definitions, but for those that are not known to agree with it as far as the query goes. */
function fitting(record) {
  const last = record.alignment ? lastCompared(record) : 0;
  return record.definitions.filter(({ agreement }) => !agreement || agreement.proved || agreement.terms >= last);
}

function otherDefinitions(others, most) {
  const rest = others.length - most;
  return (
    others.length > 0 &&
    html(
      "div",
      { class: "others" },
      html("span", { class: "note" }, "Also"),
      html(
        "div",
        {},
        others.slice(0, most).map(({ name }) => html("div", {}, name)),
        rest > 0 && note(`and ${several(rest, "more definition")} on its page`),
      ),
    )
  );
}

/** A row of a list. It goes by the definition that has the words, or else by one of the chosen `families`. */
export function resultItem(record, query, families = "") {
  const { id, matched } = record;
  const definitions = fitting(record);
  const isChosen = ({ family }) => families.split(",").includes(family);
  const named = matched?.family && (definitions.find(({ name }) => name === matched.name) ?? matched);
  const shown = named || [record, ...definitions].find(isChosen) || record;
  if (!query || record.coincidence) return termsFirst(record, shown);
  const marked = (name) => (matched ? markedWords(name, query) : name);
  const others = definitions.filter(({ name }) => name !== shown.name);
  // Who searches by terms asks what they count. A column of a triangle is only a side remark.
  const isAnswer = !matched && !record.section?.terms;
  return html(
    "li",
    { "data-id": id, class: "named" },
    html("a", { class: "title", href: `/s/${id}` }, marked(shown.name)),
    html("a", { class: "terms", href: `/s/${id}`, tabindex: "-1" }, leadingTerms(record, DIGITS_IN_A_LIST)),
    howTransformed(record),
    html("div", { class: "about" }, itsSentence(shown), familyBadges({ definitions: [shown] }), badges(record, shown.layer)),
    isAnswer && otherDefinitions(others, OTHERS_IN_A_LIST),
    matched?.entry && note("Your words are in the name of its OEIS entry:"),
    remarks(record, marked),
  );
}
