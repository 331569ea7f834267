// The results of a search, or the whole catalogue, a page at a time.

import { compute, findSequences } from "./api.js";
import { failure, html, note, put, several } from "./dom.js";
import { recordItem } from "./records.js";

const HITS_READ_ALOUD = 3;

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

export async function showSearch(main, query) {
  const title = query ? `Sequences matching ${query}` : "The catalogue";
  const list = html("ol", { id: "results", class: "records" });
  const foot = html("div", { role: "status" }, note("Searching…"));
  document.title = `${title} · streamgen`;
  put(main, html("h1", {}, title), list, foot);

  async function load(cursor) {
    put(foot, note("Searching…"));
    try {
      const { results, next } = await findSequences(new URLSearchParams({ q: query }), cursor);
      const items = results.map(recordItem);
      list.append(...items);
      if (cursor) items[0]?.querySelector("a").focus();
      else if (query) addReadings(items.slice(0, HITS_READ_ALOUD));
      put(foot, next ? html("button", { click: () => load(next) }, "Show more") : summary());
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
