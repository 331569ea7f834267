// The results of a search, or the whole catalogue, a page at a time.

import { compute, findSequences } from "./api.js";
import { failure, html, note, put, several } from "./dom.js";
import { recordItem } from "./records.js";

const HITS_READ_ALOUD = 3;
const TITLE_LENGTH = 80;

async function addReadings(items) {
  for (const item of items) {
    // A hit is whole without its reading, and its own page reports what went wrong.
    const found = await compute(`sequences/${item.dataset.id}/explanation`).catch(() => null);
    if (!found) return;
    const { text, changes } = found.reading;
    const changed = changes.length > 0 && ` (with ${changes.join(", ")})`;
    item.append(html("div", { class: "gloss" }, text, changed));
  }
}

export async function showSearch(main, query, family) {
  const shown = query.length > TITLE_LENGTH ? `${query.slice(0, TITLE_LENGTH)}…` : query;
  const all = query ? `Sequences matching ${shown}` : "The catalogue";
  const title = family ? `${all}: ${family.slice(0, TITLE_LENGTH)}` : all;
  const reading = html("div", { id: "read-as" });
  const list = html("ol", { id: "results", class: "records" });
  const foot = html("div", { role: "status" }, note("Searching…"));
  document.title = `${title} · streamgen`;
  put(main, html("h1", {}, title), reading, list, foot);

  async function load(cursor) {
    put(foot, note("Searching…"));
    try {
      const page = await findSequences(new URLSearchParams({ q: query, family }), cursor);
      const { results, next } = page;
      put(reading, page.read_as && note(`Read as ${page.read_as}`));
      const items = results.map(recordItem);
      const unnamed = items.filter((_, index) => results[index].family === "relations");
      list.append(...items);
      if (cursor) items[0]?.querySelector("a").focus();
      else if (query) addReadings(unnamed.slice(0, HITS_READ_ALOUD));
      const remark = page.note && note(page.note[0].toUpperCase(), page.note.slice(1), ".");
      const more = next && html("button", { click: () => load(next) }, "Show more");
      put(foot, remark, more || ((results.length > 0 || !remark) && summary()));
    } catch (error) {
      put(foot, failure(error));
    }
  }

  function summary() {
    const found = list.children.length;
    return note(
      found
        ? `${several(found, "sequence")} in all.`
        : "Nothing found so far. Try fewer terms, or leave out the first one.",
    );
  }

  await load(null);
}
