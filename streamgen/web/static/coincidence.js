// Different objects with the same numbers.

import { html, note } from "./dom.js";

export const basis = (isProved, count, unit) =>
  isProved ? "Proved equal." : `The first ${count} ${unit} agree. That is evidence, not proof.`;

export const sidesOf = ({ definitions, proved, terms, surprise }, { rows }) => [
  html("ul", { class: "sides" }, definitions.map(({ name }) => html("li", {}, name))),
  note(`${basis(proved, terms, rows ? "rows" : "terms")} Surprise ${surprise.toFixed(2).replace("-", "−")}.`),
];
