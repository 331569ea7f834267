// The results of a search, or the whole catalogue, a page at a time.

import { findSequences } from "./api.js";
import { failure, html, note, put, several } from "./dom.js";
import { recordItem } from "./records.js";

const TITLE_LENGTH = 80;
const CHOICES = ["family", "oeis", "order", "transforms", "shifts", "coincidences"];

export async function showSearch(main, query, parameters) {
  const given = CHOICES.filter((name) => parameters.get(name));
  const asked = new URLSearchParams([["q", query], ...given.map((n) => [n, parameters.get(n)])]);
  const shown = query.length > TITLE_LENGTH ? `${query.slice(0, TITLE_LENGTH)}…` : query;
  const listed = asked.get("order") === "interest" ? "The best first" : "The catalogue";
  const isOfCoincidences = asked.get("coincidences") === "true";
  const noun = isOfCoincidences ? "Coincidences" : "Sequences";
  const all = query ? `${noun} matching ${shown}` : isOfCoincidences ? noun : listed;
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
      const page = await findSequences(asked, cursor);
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
        : `Nothing found so far.${isOfCoincidences ? "" : " Try fewer terms, or leave out the first one."}`,
      list.querySelector(".shifts") && [
        " ",
        html("a", { href: `/?${asked}&shifts=true` }, "List each shift by itself"),
      ],
      !found &&
        !isOfCoincidences &&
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
