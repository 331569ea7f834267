// What the OEIS has of a sequence.

import { absence } from "./absence.js";
import { html, note, several } from "./dom.js";
import { part } from "./parts.js";
import { matchList } from "./records.js";

const MATCHES_SHOWN = 2;

/** It follows the count, as the terms may come after the answer. */
function searchLink(tally) {
  const link = html("a", {}, "Search oeis.org for these terms");
  tally.watch(() => {
    const { values, isTriangle } = tally;
    // An entry may leave out a triangle's zeros, but within a row its terms are ours.
    const row = isTriangle && values.find((each) => each.length > 6)?.filter((count) => count !== "0");
    link.href = `https://oeis.org/search?${new URLSearchParams({ q: (row || values.flat()).slice(0, 8).join(",") })}`;
    link.hidden = !values.length;
  });
  return link;
}

/** Those after the first few open on a click. */
function matchesOf(oeis) {
  const [list, credit] = matchList(oeis);
  const rest = [...list.children].slice(MATCHES_SHOWN);
  const summary = html("summary", {}, several(rest.length, "more entry agrees", "more entries agree"));
  return [list, rest.length > 0 && html("details", {}, summary, html("ul", { class: "records" }, rest)), credit];
}

export const lookupOf = ({ oeis: lookUp, tally }) =>
  part(html("div"), "Looking it up…", async () => {
    const oeis = await lookUp();
    if (oeis?.matches.length) return matchesOf(oeis);
    const link = searchLink(tally);
    if (!oeis) return note("There was no time to look it up. ", link);
    if (oeis.status === "pending") return note(oeis.note ? `Not looked up: ${oeis.note}. ` : "Not looked up yet. ", link);
    return absence(oeis, link);
  });
