// The best sequences of each family: those that the OEIS knows, and those that it lacks.

import { comparedWith } from "./absence.js";
import { call, findSequences } from "./api.js";
import { byId, failure, html, note, put } from "./dom.js";
import { sampleSize } from "./families.js";
import { pictureOf } from "./gallery.js";
import { badge, leadingTerms, matchBadge, shiftList } from "./records.js";

const CANDIDATES = 8;
const DIGITS = 40;
const REFRESH_MS = 5000;

/** One object of the largest size that is quick to list. A card is whole without it. */
async function draw(frame, { id, terms, rows }, family) {
  for (let n = sampleSize(family); n > 0; n--) {
    if (rows ? !rows[n - 1]?.length : terms[n - 1] === "0") continue;
    const path = `sequences/${id}/models?n=${n}&family=${family}&limit=12`;
    const found = await call(path).catch((error) => error);
    if (found.models) return put(frame, pictureOf(found.models[found.models.length >> 1], found));
    if (found.status !== 400) return;
  }
}

function card(record, family) {
  const { name } = record.definitions.find((each) => each.family === family);
  const [match] = record.oeis.matches;
  const frame = html("figure", { class: "thumbnail" });
  const item = html(
    "li",
    { "data-id": record.id },
    frame,
    html(
      "div",
      {},
      html("a", { class: "title", href: `/s/${record.id}` }, name),
      html("div", { class: "terms" }, leadingTerms(record, DIGITS)),
      html("div", { class: "about" }, badge(family, "family"), match && matchBadge(match)),
      shiftList(record.shifts, 1),
    ),
  );
  return { item, draw: () => draw(frame, record, family) };
}

/** A sequence with its shifts, or an entry, is shown once, and if possible for the family of its simplest name. */
async function bestOf(families, status) {
  const ask = (family) =>
    findSequences(`order=interest&limit=${2 * CANDIDATES}&oeis=${status}&family=${family}`);
  const pages = await Promise.all(families.map(ask));
  const each = Math.max(1, Math.floor(CANDIDATES / families.length));
  const shown = new Set();
  const keys = ({ id, oeis, shift_of: shift }) => [shift?.id ?? id, oeis.matches[0]?.id];
  const chosen = [];
  for (const [index, family] of families.entries()) {
    const ownFirst = (one, other) => (other.family === family) - (one.family === family);
    const most = chosen.length + each;
    for (const record of pages[index].results.sort(ownFirst)) {
      if (chosen.length < most && !keys(record).some((key) => shown.has(key))) chosen.push([record, family]);
      if (chosen.at(-1)?.[0] === record) keys(record).forEach((key) => key && shown.add(key));
    }
  }
  return chosen;
}

async function fill(list, chosen, absence) {
  const signature = chosen.map(([{ id }, family]) => id + family).join() || absence;
  if (list.dataset.shown === signature || list.contains(document.activeElement)) return;
  list.dataset.shown = signature;
  const cards = chosen.map(([record, family]) => card(record, family));
  put(list, cards.length ? cards.map(({ item }) => item) : html("li", {}, note(absence)));
  for (const each of cards) await each.draw();
}

let refresh;

export async function showBest() {
  const [known, fresh] = [byId("best-known"), byId("best-new")];
  try {
    const status = await call("status");
    const families = status.families.map(({ name }) => name);
    const isLookedUp = status.oeis.match + status.oeis["no-match"] > 0;
    const wanted = isLookedUp ? "new" : "pending";
    const lists = await Promise.all([bestOf(families, "match"), bestOf(families, wanted)]);
    const title = isLookedUp ? "Not found in the OEIS" : "Not looked up yet";
    byId("best-new-title").textContent = title;
    const [[first] = []] = isLookedUp ? lists[1] : [];
    byId("best-new-source").textContent = first
      ? `None of ${comparedWith(first.oeis)} has these, even as a simple transform.`
      : "";
    byId("more-new").href = `/?q=&order=interest&oeis=${wanted}`;
    const absence = isLookedUp ? "None yet." : "Nothing has been looked up in the OEIS yet.";
    await Promise.all([fill(known, lists[0], absence), fill(fresh, lists[1], "None yet.")]);
    // They settle as soon as the search has left its first layers.
    if (status.complete && !status.oeis.pending) return;
  } catch (error) {
    if (!known.dataset.shown) put(known, html("li", {}, failure(error)));
  }
  const later = () => {
    clearTimeout(refresh);
    refresh = setTimeout(() => (document.hidden ? later() : showBest()), REFRESH_MS);
  };
  later();
}
