// What stands beside a search: the OEIS's own entries, and for an empty one why, and what to try.

import { findSequences } from "./api.js";
import { STATUSES } from "./choices.js";
import { actions, html, note, section } from "./dom.js";
import { entryLink, markedTerms } from "./records.js";

const DIGITS_OF_AN_ENTRY = 44;
const FILTERS = {
  family: (value) => [`the family ${value}`, "Show every family"],
  oeis: (value) => [`the OEIS status “${STATUSES[value] ?? value}”`, "Show any OEIS status"],
  triangles: () => ["no triangles", "Show triangles too"],
  coincidences: () => ["coincidences only", "Show more than coincidences"],
};

/** The daemon writes commands and formulas between backticks. */
export const prose = (text) => text.split("`").map((part, index) => (index % 2 ? html("code", {}, part) : part));

function dumpEntry(entry) {
  const { id, name, terms, start, end, remark, countable } = entry;
  return html(
    "li",
    {},
    html("div", { class: "name" }, entryLink(entry), name),
    html("div", { class: "terms" }, markedTerms(terms, start, end, DIGITS_OF_AN_ENTRY)),
    remark && note(remark),
    countable && note(html("a", { href: `/?q=${id}&as=name` }, `Count and draw ${id}`)),
  );
}

/** What the daemon's copy of the OEIS has. A narrow window shows only the first entry at once. */
export function dumpPart({ dump, entries, attribution }) {
  const shown = matchMedia("(min-width: 64rem)").matches ? entries.length : 1;
  const list = (some) => some.length > 0 && html("ul", { class: "records" }, some.map(dumpEntry));
  const rest = entries.slice(shown);
  return (
    (dump || entries.length > 0) &&
    html(
      "section",
      { id: "dump" },
      html("h2", {}, "In the OEIS"),
      dump && note(prose(dump)),
      list(entries.slice(0, shown)),
      rest.length > 0 && html("details", {}, html("summary", {}, `${rest.length} more`), list(rest)),
      attribution && html("p", { class: "note credit" }, `${attribution}.`),
    )
  );
}

function tryItem({ text, reason, q, transforms, url }, kind) {
  // Fewer words may also be a name, which would be counted and not sought.
  const asked = { q, ...(transforms && { transforms }), ...(kind === "words" && { as: kind }) };
  const href = url ?? `/?${new URLSearchParams(asked)}`;
  return html("li", {}, html("a", { href }, text), note(reason));
}

/** The parts in the order of their use: entries that have the query come before changes to it. */
export function whyNothing(about, chosen) {
  const { kind, guess, searched, entries } = about;
  const tries = about.tries.filter(({ transforms }) => !(transforms && chosen.transforms));
  const items = tries.map((each) => tryItem(each, kind));
  const toTry = items.length > 0 && section("What to try", html("ul", { id: "tries", class: "records" }, items));
  return [
    entries.length ? [dumpPart(about), toTry] : [toTry, dumpPart(about)],
    guess && section("A guess", html("p", { id: "guess" }, prose(guess))),
    section("What was searched", html("div", { id: "searched" }, searched.map((each) => note(prose(each))))),
  ];
}

/** If the filters are what empties the list, say so, with a button for each way that helps. */
export async function filtersToLift(query, chosen, lift) {
  const active = Object.keys(FILTERS).filter((name) => chosen[name]);
  async function helps(names) {
    const rest = Object.entries(chosen).filter(([name]) => !names.includes(name));
    const { results } = await findSequences(new URLSearchParams([["q", query], ...rest, ["limit", 1]]));
    return results.length > 0;
  }
  if (!active.length || !(await helps(active))) return null;
  const alone = await Promise.all(active.map((name) => active.length === 1 || helps([name])));
  const button = (label, names) => html("button", { type: "button", click: () => lift(names) }, label);
  const said = active.map((name) => FILTERS[name](chosen[name]));
  return [
    html("p", {}, `The filters leave out all that there is: ${said.map(([what]) => what).join(", and ")}.`),
    actions(
      active.map((name, index) => alone[index] && button(said[index][1], [name])),
      active.length > 1 && button("Lift all filters", active),
    ),
  ];
}
