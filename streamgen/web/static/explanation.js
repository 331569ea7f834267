// A reading and a formula, as a sequence's page and the count box both show them.

import { actions, copyButton, html, note } from "./dom.js";
import { formula } from "./notation.js";

const withVariables = (text) =>
  text.split(/\b(a(?=\()|n)\b/).map((part, index) => (index % 2 ? html("var", {}, part) : part));

export const inWords = ({ structures, text }) =>
  html(
    "p",
    { id: "reading", class: "reading" },
    withVariables(`a(n) counts the ${structures} in which `),
    html("strong", {}, text),
    ".",
  );

export function formulaOf(found) {
  if (!found) return note("No short formula was found.");
  return [
    html("div", { id: "formula", class: "formula scroll", tabindex: "0" }, formula(found)),
    /[a-z)]\^/.test(found.text) && note("Here 0", html("sup", {}, "0"), " = 1."),
    actions(copyButton("Copy as text", found.text), copyButton("Copy LaTeX", found.latex)),
  ];
}
