// A taste of the best new sequences and of the coincidences.

import { comparedWith } from "./absence.js";
import { call, findSequences } from "./api.js";
import { sidesOf } from "./coincidence.js";
import { byId, html, note, put } from "./dom.js";
import { sampleSize } from "./families.js";
import { pictureOf } from "./gallery.js";
import { comparedIn } from "./pulse.js";
import { badge, leadingTerms, matchBadge } from "./records.js";
import { load } from "./states.js";

const [CARDS, CANDIDATES, COINCIDENCES] = [5, 16, 2];
const DIGITS = 40;

/** One object of the largest size that is quick to list. A card is whole without it. */
async function draw(frame, { id, terms, rows, family }) {
  for (let n = sampleSize(family); n > 0; n--) {
    if (rows ? !rows[n - 1]?.length : terms[n - 1] === "0") continue;
    const found = await call(`sequences/${id}/models?n=${n}&limit=12`).catch((error) => error);
    if (found.models) return put(frame, pictureOf(found.models[found.models.length >> 1], found));
    if (found.status !== 400) return;
  }
}

/** Drawing takes a worker, so it waits until the list is seen, and takes one card at a time. */
function drawOnceSeen(list, records) {
  const observer = new IntersectionObserver(async (changes) => {
    if (!changes.at(-1).isIntersecting) return;
    observer.disconnect();
    const frames = list.querySelectorAll("figure");
    for (const [index, record] of records.entries()) await draw(frames[index], record);
  });
  observer.observe(list);
}

const card = (record) =>
  html(
    "li",
    { "data-id": record.id },
    html("figure", { class: "thumbnail" }),
    html(
      "div",
      {},
      html("a", { class: "title", href: `/s/${record.id}` }, record.name),
      html("div", { class: "terms" }, leadingTerms(record, DIGITS), " ", badge(record.family, "family")),
    ),
  );

/** The best of each family come before the second best of any. */
function varied(records) {
  const firsts = records.filter((record) => record === records.find(({ family }) => family === record.family));
  return [...new Set([...firsts, ...records])];
}

async function best(isCompared) {
  const find = async (asked) => (await findSequences(`order=interest&oeis=${isCompared ? "new" : ""}&${asked}`)).results;
  // Triangles score so well that they would take every card.
  const [top, plain] = await Promise.all([find("limit=1"), find(`limit=${CANDIDATES}&triangles=exclude`)]);
  const chosen = [...top.filter(({ rows }) => rows), ...varied(plain)].slice(0, CARDS);
  if (!chosen.length) return note("None so far.");
  const list = html("ol", { class: "records best" }, chosen.map(card));
  drawOnceSeen(list, chosen);
  const source = isCompared
    ? `No match was found among ${comparedWith(chosen[0].oeis)}. Search oeis.org before you submit one.`
    : "These have not been compared with the OEIS, and may be well known. " +
      "The daemon compares them if it has --oeis-dump, or is not --offline.";
  return [list, html("p", { id: "best-new-source", class: "note" }, source)];
}

function coincidence(record) {
  const [match] = record.oeis.matches;
  const terms = html("a", { class: "terms", href: `/s/${record.id}` }, leadingTerms(record, DIGITS));
  return html("li", {}, terms, " ", match && matchBadge(match), sidesOf(record.coincidence, record));
}

async function coincidences() {
  const { results } = await findSequences(`coincidences=true&limit=${COINCIDENCES}`);
  return results.length
    ? html("ol", { class: "records" }, results.map(coincidence))
    : note("None so far. A coincidence needs two really different kinds of object, such as paths and plane trees.");
}

function isBeingRead(place) {
  const { top, bottom } = place.getBoundingClientRect();
  return place.contains(document.activeElement) || (place.querySelector("li") && top < innerHeight && bottom > 0);
}

/** `show(status)` renews a list once the store has doubled or settled, but never while it is read. */
export function startTastes() {
  const shownAt = new Map();

  function renew(id, stage, work, mustChange = false) {
    const place = byId(id);
    if (shownAt.get(id) === stage || (shownAt.has(id) && isBeingRead(place) && !mustChange)) return;
    shownAt.set(id, stage);
    load(place, "Searching…", work);
  }

  function show(status) {
    const magnitude = (count) => Math.floor(Math.log2(count));
    const compared = comparedIn(status);
    const stage = [magnitude(status.sequences), status.complete];
    // The heading says "new" from the first comparison on, so cards that were not compared must go.
    const mustChange = byId("best-new").dataset.compared !== String(compared > 0);
    byId("best-new").dataset.compared = compared > 0;
    const lookup = [magnitude(compared), !status.oeis.pending && !status.oeis_tasks && status.complete];
    renew("best-new", String([stage, lookup]), () => best(compared > 0), mustChange);
    renew("best-coincidences", String(stage), coincidences);
  }

  return { show, forget: () => shownAt.clear() };
}
