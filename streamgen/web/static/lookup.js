// What the OEIS has of a sequence.

import { absence } from "./absence.js";
import { call } from "./api.js";
import { html, note, several } from "./dom.js";
import { prose } from "./miss.js";
import { inTurn, part } from "./parts.js";
import { entryItem, matchList } from "./records.js";
import { asText } from "./triangle.js";

const MATCHES_SHOWN = 2;
const [TERMS_SOUGHT, ROWS_SOUGHT] = [30, 8];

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

/** The entries of a list after the first few open on a click. */
function folded(list) {
  const rest = [...list.children].slice(MATCHES_SHOWN);
  const summary = html("summary", {}, several(rest.length, "more entry", "more entries"));
  return [list, rest.length > 0 && html("details", {}, summary, html("ul", { class: "records" }, rest))];
}

/** The daemon counts for itself to judge an entry. If it got too few terms, the page may have more. */
function byTermsSoFar(tally) {
  const place = html("div", { id: "by-terms" });
  let sought = 0;
  async function seek(signal) {
    const { values, isTriangle } = tally;
    const q = isTriangle ? asText(values.slice(0, ROWS_SOUGHT)) : values.slice(0, TERMS_SOUGHT).join(",");
    const ask = () => call(`miss?${new URLSearchParams({ q })}`, { signal });
    const { dump, entries, attribution } = await inTurn(ask, signal);
    return [
      note("A search for just the first terms above: ", prose(dump ?? "")),
      folded(html("ul", { class: "records" }, entries.map((entry) => entryItem(entry, entry.remark)))),
      attribution && note(`${attribution}.`),
    ];
  }
  tally.watch(() => {
    if (tally.isCounting || tally.values.length === sought) return;
    sought = tally.values.length;
    part(place, "Searching for the terms above…", seek);
  });
  return place;
}

export const lookupOf = ({ oeis: lookUp, tally, source }) =>
  part(html("div"), "Looking it up…", async () => {
    const oeis = await lookUp();
    if (oeis?.matches.length) {
      const [list, credit] = matchList(oeis);
      return [folded(list), credit];
    }
    const link = searchLink(tally);
    if (oeis?.status === "no-match") return absence(oeis, link);
    if (source.record) return note("Not looked up yet. ", link);
    return [note(`Not looked up in full: ${oeis?.note ?? "the time was up"}. `, link), byTermsSoFar(tally)];
  });
