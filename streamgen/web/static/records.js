// A sequence record as an item of a list.

import { html } from "./dom.js";
import { sentence } from "./notation.js";

const DIGITS_IN_A_LIST = 72;

/** The first terms that fit in about so many characters, with those of a search marked. */
export function leadingTerms({ terms, alignment }, room) {
  const first = alignment ? Math.max(alignment.start, 1) - 1 : 0;
  const end = alignment ? first + alignment.terms_compared : 0;
  const shown = [];
  for (const [index, term] of terms.entries()) {
    room -= term.length + 2;
    if (room < 0 && index >= Math.max(end, 1)) break;
    shown.push(index >= first && index < end ? html("mark", {}, term) : term, ", ");
  }
  return [...shown, "…"];
}

export const badge = (text, kind = "") => html("span", { class: `badge ${kind}` }, text);

export const matchBadge = ({ id, kind }) =>
  badge(kind === "exact" ? id : `${id}, but for the first terms`, "known");

export function recordItem(record) {
  const [match] = record.oeis.matches;
  const start = record.alignment?.start ?? 1;
  return html(
    "li",
    { "data-id": record.id },
    html("a", { class: "terms", href: `/s/${record.id}` }, leadingTerms(record, DIGITS_IN_A_LIST)),
    html(
      "div",
      { class: "about" },
      sentence(record.sentence),
      badge(`layer ${record.layer}`),
      record.product_of && badge("product"),
      start !== 1 && badge(`your terms start at n = ${start}`),
      record.oeis.status === "no-match" && badge("no OEIS match"),
    ),
    match && html("div", { class: "name" }, matchBadge(match), " ", match.name),
  );
}
