// The results of a search, or the whole catalogue, a page at a time.

import { call } from "./api.js";
import { failure, html, note, put, several } from "./dom.js";
import { recordItem } from "./records.js";

export async function showSearch(main, query) {
  const title = query ? `Sequences matching ${query}` : "The catalogue";
  const list = html("ol", { id: "results", class: "records" });
  const foot = html("div", { role: "status" }, note("Searching…"));
  document.title = `${title} · streamgen`;
  put(main, html("h1", {}, title), list, foot);

  async function load(cursor) {
    const parameters = new URLSearchParams({ ...(query && { q: query }), ...(cursor && { cursor }) });
    put(foot, note("Searching…"));
    try {
      const { results, next } = await call(`sequences?${parameters}`);
      const items = results.map(recordItem);
      list.append(...items);
      if (cursor) items[0]?.querySelector("a").focus();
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
