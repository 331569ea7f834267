// A sequence record as an item of a list.

import { sidesOf } from "./coincidence.js";
import { html, note, several } from "./dom.js";
import { goesByName, isOnlyDefault } from "./families.js";
import { sentence } from "./notation.js";
import { leadingRows } from "./triangle.js";

const DIGITS_IN_A_LIST = 72;
const SHIFTS_IN_A_LIST = 3;
const TERMS_BEFORE_A_MARK = 10;

/** The first terms that fit in about so many characters, with those of a search marked. */
export function leadingTerms({ rows, alignment, transform, section, ...record }, room) {
  if (rows && !section?.terms) return leadingRows(rows, room);
  const terms = section?.terms ?? record.terms;
  const first = alignment ? Math.max(alignment.start, 1) - 1 : 0;
  const end = alignment && (section || !transform) ? first + alignment.terms_compared : 0;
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

/** An entry of the OEIS as an item of a list, with a remark on how it agrees. */
export function entryItem({ id, name, dead }, remark) {
  const link = html("a", { href: `https://oeis.org/${encodeURIComponent(id)}` }, id);
  return html("li", {}, link, " ", dead && [badge("a dead entry"), " "], name, note(remark));
}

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

export function recordItem(record) {
  const [match] = record.oeis.matches;
  const [transform] = record.oeis.transforms ?? [];
  const start = record.alignment?.start ?? 1;
  return html(
    "li",
    { "data-id": record.id },
    html("a", { class: "terms", href: `/s/${record.id}` }, leadingTerms(record, DIGITS_IN_A_LIST)),
    html(
      "div",
      { class: "about" },
      !record.coincidence && [
        html("span", { class: "title" }, record.name),
        !goesByName(record.family) && sentence(record.sentence),
      ],
      familyBadges(record),
      badge(`layer ${record.layer}`),
      record.rows && badge("triangle"),
      record.product_of && badge("product"),
      start !== 1 && !record.transform && badge(`your terms start at n = ${start}`),
      start < 1 && badge("compared from n = 1 on"),
      record.oeis.status === "no-match" && badge("no OEIS match"),
    ),
    record.coincidence && sidesOf(record.coincidence, record),
    record.transform && html("div", { class: "transform" }, `Your terms are ${record.transform}.`),
    record.unchecked && html("p", { class: "error unchecked" }, `This was ${record.unchecked}.`),
    transform && note(`But ${transform.relation}.`),
    match && html("div", { class: "name" }, matchBadge(match), " ", match.name),
    match && note(match.relation),
    shiftList(record.shifts, SHIFTS_IN_A_LIST),
  );
}
