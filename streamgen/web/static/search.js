// The results of a search, or the whole catalogue, a page at a time.

import { call, findSequences } from "./api.js";
import { choicesForm, chosenIn, withChoices } from "./choices.js";
import { actions, html, note, put, several } from "./dom.js";
import { dumpPart, filtersToLift, prose, whyNothing } from "./miss.js";
import { keepPlace, MOST_IN_A_REQUEST, returnTo, savedPlace, withoutPlace } from "./place.js";
import { resultItem } from "./records.js";
import { failure, load, refill, waiting } from "./states.js";

const TITLE_LENGTH = 80;
const PAGE = 20;

function titleOf(query, { coincidences, order }) {
  const shown = query.length > TITLE_LENGTH ? `${query.slice(0, TITLE_LENGTH)}…` : query;
  if (query) return `${coincidences ? "Coincidences" : "Sequences"} matching ${shown}`;
  if (coincidences) return "Coincidences";
  if (order === "interest") return "The best first";
  return order === "newest" ? "The newest first" : "The catalogue";
}

export function showSearch(place, query, parameters) {
  const [heading, body, beside] = [html("h1"), html("div", { class: "found" }), html("div", { class: "beside" })];
  const choices = choicesForm(query, chosenIn(parameters, query), (chosen) => {
    history.replaceState(null, "", `?${withChoices(withoutPlace(new URLSearchParams(location.search)), chosen)}`);
    show(chosen, {});
  });
  let current, asking;

  /** It does not depend on the choices, so it is asked once, or again if that failed. */
  async function about() {
    asking ??= call(`miss?${new URLSearchParams({ q: query })}`);
    try {
      const reply = await asking;
      if (reply.may_transform) choices.allowTransforms();
      return reply;
    } catch (error) {
      asking = null;
      throw error;
    }
  }

  function show(chosen, saved) {
    current?.abort();
    current = new AbortController();
    const title = titleOf(query, chosen);
    // Terms without spaces would otherwise wrap within a number.
    put(heading, title.split(/(?<=[,;])/).map((part) => [part, html("wbr")]));
    document.title = `${[title, chosen.family].filter(Boolean).join(": ")} · streamgen`;
    showRows(body, query, chosen, saved, current.signal, {
      found([first]) {
        if (!query || first.matched || beside.firstChild) return;
        load(beside, "Looking in the OEIS…", async () => dumpPart(await about()));
      },
      async explain() {
        put(beside);
        return (await filtersToLift(query, chosen, choices.lift)) ?? (query && whyNothing(await about(), chosen));
      },
    });
  }

  put(place, heading, choices.form, html("div", { class: "listing" }, body, beside));
  show(chosenIn(parameters, query), savedPlace(parameters));
}

/** Fill `body` with the list from the `saved` place, until `signal` says that another has it. */
function showRows(body, query, chosen, saved, signal, { found, explain }) {
  const list = html("ol", { id: "results", class: "records" });
  const [head, remark, why] = [html("div"), html("div"), html("div", { id: "why" })];
  const [foot, more] = [html("div", { id: "outcome", role: "status" }), html("div")];
  const pages = [];
  const ids = new Set();
  // Triangles with the terms as row sums or the like come last. After a sequence, they wait for a click.
  const folded = [];
  let mayFold = !saved.from && !(saved.rows > PAGE);
  let next = saved.from;
  let isPaged = Boolean(saved.from) || saved.rows > PAGE;
  const save = keepPlace(list, pages, () => isPaged, signal);

  function add(record) {
    if (!list.firstChild && record.section) mayFold = false;
    if (mayFold && record.section?.terms) folded.push(record);
    else list.append(resultItem(record, query, chosen.family));
  }

  function unfold() {
    mayFold = false;
    folded.splice(0).forEach(add);
  }

  /** Add a page of at most so many rows, and tell whether it had any. */
  async function fetchPage(most) {
    const limit = Math.min(most, MOST_IN_A_REQUEST);
    const asked = new URLSearchParams({ q: query, ...chosen, limit });
    // Spelt so, the first request is one that the page has already begun.
    asked.sort();
    const page = await findSequences(asked, next);
    signal.throwIfAborted();
    // A row may come again if mining has changed its rank.
    const fresh = page.results.filter(({ id }) => !ids.has(id));
    if (fresh.length) {
      pages.push({ from: page.start ?? next, first: ids.size, size: fresh.length });
      for (const { id } of fresh) ids.add(id);
      fresh.forEach(add);
      found(fresh);
    }
    // What is said of an empty page need not hold of the list.
    const isMoot = ids.size && !page.results.length && !page.note?.includes("left out");
    if (page.note && !isMoot) put(remark, note(prose(`${page.note[0].toUpperCase()}${page.note.slice(1)}.`)));
    next = page.next;
    return page.results.length > 0;
  }

  /** Fetch until the list has so many rows, and the row `sought` if that is near. Then call `done`. */
  async function fill(wanted, sought, done) {
    const lacking = () => (sought && !ids.has(sought) && ids.size === wanted ? MOST_IN_A_REQUEST : wanted - ids.size);
    put(foot, waiting("Searching…"));
    refill(more);
    try {
      // The daemon bounds the work for a page, so one may be short.
      let isFruitful;
      do isFruitful = await fetchPage(lacking());
      while (isFruitful && next && lacking() > 0);
    } catch (error) {
      if (signal.aborted) return;
      put(foot);
      refill(more, failure(error, () => fill(wanted, sought, done)));
      return;
    }
    if (folded.some(({ id }) => id === saved.at || id === saved.focused)) unfold();
    conclude();
    done();
    save();
  }

  function focusRow(index) {
    const isStillHere = more === document.activeElement;
    if (isStillHere) (list.children[index]?.querySelector("a") ?? more.querySelector("button"))?.focus();
  }

  function showMore() {
    const known = ids.size;
    isPaged ||= known > 0;
    fill(known + PAGE, null, () => focusRow(known));
  }

  function showTriangles() {
    const known = list.children.length;
    unfold();
    conclude();
    focusRow(known);
  }

  function conclude() {
    const button = (label, click) => actions(html("button", { type: "button", click }, label));
    if (folded.length) refill(more, button("Show the triangles", showTriangles));
    else refill(more, next && button(ids.size ? "Show more" : "Search further", showMore));
    put(foot, ids.size ? note(summary()) : html("p", { class: "nothing" }, nothing()));
    if (!ids.size && !next && !saved.from) load(why, "Looking for the reason…", explain);
  }

  function summary() {
    const rows = several(list.children.length, chosen.coincidences ? "coincidence" : "sequence");
    const triangles = `${next ? "at least " : ""}${several(folded.length, "triangle")}`;
    if (folded.length) return `${rows}, and ${triangles} with these terms as row sums, a column or a diagonal.`;
    if (next) return `${rows} shown.`;
    if (saved.from) return "That is the end of the list.";
    // Transforms come as one page, with no word of more.
    return chosen.transforms && ids.size >= PAGE ? `The first ${rows}. More terms would narrow them down.` : `${rows} in all.`;
  }

  function nothing() {
    if (next) return "Nothing found yet, but the search has not reached the end of the catalogue.";
    if (saved.from) return "The list has nothing from this place on.";
    const isFiltered = chosen.family || chosen.oeis || chosen.triangles || chosen.coincidences;
    if (isFiltered) return "Nothing found with these filters.";
    return query ? "Nothing found among the sequences mined so far." : "Nothing has been mined yet.";
  }

  const start = `/?${withoutPlace(new URLSearchParams(location.search))}`;
  put(head, saved.from && note("Earlier rows may come before these. ", html("a", { href: start }, "Go to the start of the list")));
  put(body, head, list, foot, remark, more, why);
  fill(Math.max(saved.rows ?? 0, PAGE), saved.at, () => returnTo(saved, list));
}
