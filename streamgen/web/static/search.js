// The results of a search, or the whole catalogue, a page at a time.

import { compute } from "./api.js";
import { failure, html, note, put, several } from "./dom.js";
import { recordItem } from "./records.js";

const TITLE_LENGTH = 80;
const CHOICES = ["family", "oeis", "order", "transforms", "shifts"];
const PATIENCE_MS = 5000;

/** The next page with results. Empty ones are passed over for a while, but not their notes. */
async function nextResults(asked, cursor) {
  const deadline = Date.now() + PATIENCE_MS;
  let remark;
  for (;;) {
    const page = await compute(`sequences?${asked}${cursor ? `&cursor=${cursor}` : ""}`);
    if (page.results.length || !page.next || Date.now() > deadline) return { note: remark, ...page };
    // That sequences await comparison is only worth saying if nothing is found.
    if (page.note?.includes("left out")) remark = page.note;
    cursor = page.next;
  }
}

export async function showSearch(main, query, parameters) {
  const given = CHOICES.filter((name) => parameters.get(name));
  const asked = new URLSearchParams([["q", query], ...given.map((n) => [n, parameters.get(n)])]);
  const shown = query.length > TITLE_LENGTH ? `${query.slice(0, TITLE_LENGTH)}…` : query;
  const listed = asked.get("order") === "interest" ? "The best first" : "The catalogue";
  const all = query ? `Sequences matching ${shown}` : listed;
  const filters = [asked.get("family"), asked.get("oeis")].filter(Boolean).join(", ");
  const title = filters ? `${all}: ${filters.slice(0, TITLE_LENGTH)}` : all;
  const reading = html("div", { id: "read-as" });
  const list = html("ol", { id: "results", class: "records" });
  const foot = html("div", { role: "status" }, note("Searching…"));
  document.title = `${title} · streamgen`;
  put(main, html("h1", {}, title), reading, list, foot);

  async function load(cursor) {
    put(foot, note("Searching…"));
    try {
      const page = await nextResults(asked, cursor);
      const { results, next } = page;
      put(reading, page.read_as && note(`Read as ${page.read_as}`));
      const items = results.map(recordItem);
      list.append(...items);
      if (cursor) items[0]?.querySelector("a").focus();
      const remark = page.note && note(page.note[0].toUpperCase(), page.note.slice(1), ".");
      const isEmpty = !list.children.length;
      const more = next && html("button", { click: () => load(next) }, "Show more");
      if (more) put(foot, remark, isEmpty && note("Nothing found so far."), more);
      else put(foot, remark, (!isEmpty || !remark) && summary());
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
      list.querySelector(".shifts") && [
        " ",
        html("a", { href: `/?${asked}&shifts=true` }, "List each shift by itself"),
      ],
      !found &&
        !asked.has("transforms") &&
        /\d\D+\d/.test(query) && [
          " Or ",
          html("a", { href: `/?${asked}&transforms=true` }, "try transforms"),
          " such as signs, factors and partial sums.",
        ],
    );
  }

  await load(null);
}
