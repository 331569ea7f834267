// What the lookup says of a sequence without a match.

import { grouped, html, note } from "./dom.js";
import { entryItem } from "./records.js";

export function comparedWith({ entries, source, date }) {
  const all = entries === undefined ? "the entries" : `the ${grouped(String(entries))} entries`;
  return `${all} in the OEIS ${source} of ${date}`;
}

function list(id, heading, items) {
  return items.length > 0 && [note(heading), html("ul", { id, class: "records" }, items)];
}

/** What it was compared with, and the entries that come closest. */
export function absence(oeis, link) {
  const { transforms = [], unchecked = [] } = oeis;
  const compared = (each) => `${each.relation}. ${each.terms_compared} terms were compared.`;
  return [
    note(`No match among ${comparedWith(oeis)}${oeis.as_triangle ? ", in any usual layout" : ""}. `, link),
    list("unchecked", "Unchecked:", unchecked.map((one) => entryItem(one, `${one.relation}.`))),
    list(
      "transforms",
      "But it seems to be a simple transform of:",
      transforms.map((each) => entryItem(each, compared(each))),
    ),
    oeis.attribution && note(`${oeis.attribution}.`),
  ];
}
