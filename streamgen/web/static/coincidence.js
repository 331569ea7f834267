// Different objects with the same numbers, and the statistics on which they agree.

import { call } from "./api.js";
import { failure, html, note, put } from "./dom.js";

const basis = (isProved, count, unit) =>
  isProved ? "Proved equal." : `The first ${count} ${unit} agree. That is evidence, not proof.`;

export const sidesOf = ({ definitions, proved, terms, surprise }, { rows }) => [
  html("ul", { class: "sides" }, definitions.map(({ name }) => html("li", {}, name))),
  note(`${basis(proved, terms, rows ? "rows" : "terms")} Surprise ${surprise.toFixed(2).replace("-", "−")}.`),
];

/** The statistics are compared on request, which takes up to a few seconds. */
export function equidistributed({ id }) {
  const item = ({ sides, proved, rows }) =>
    html(
      "li",
      {},
      `For each n and k, these ${proved ? "are" : "seem to be"} as many:`,
      html("ul", { class: "sides" }, sides.map(({ text }) => html("li", {}, text))),
      note(basis(proved, rows, "rows")),
    );
  const shown = ({ statistics, complete }) => [
    statistics.length > 0 && html("ul", { class: "records" }, statistics.map(item)),
    !complete && note("There was no time to compare all their statistics."),
    complete && !statistics.length && note("No usual statistic was found to have one distribution on two sides."),
  ];
  const place = html("div", { id: "equidistributed", "aria-live": "polite" }, note("Comparing their statistics…"));
  call(`sequences/${id}/equidistributed`)
    .then(shown, failure)
    .then((content) => put(place, content));
  return place;
}
