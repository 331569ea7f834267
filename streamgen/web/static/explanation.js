// The formula, generating function, recurrence and growth, each with whether it is proved.

import { actions, copyButton, html, note } from "./dom.js";
import { formula } from "./notation.js";
import { part } from "./parts.js";
import { badge } from "./records.js";

const certainty = (isProved, otherwise) => (isProved ? badge("proved", "known") : badge(otherwise));

/** A record's formula may be that of its definition in another `family`, which need only agree with it. */
function formulaOf({ formula: found }) {
  if (!found) return found === undefined && note("There was no time to find a formula.");
  const exceptions = found.exceptions.map(([n, term]) => `a(${n}) = ${term}`).join(", ");
  return [
    html("div", { id: "formula", class: "formula scroll", tabindex: "0" }, formula(found)),
    exceptions && html("p", {}, `Except that ${exceptions}.`),
    /[a-z)]\^/.test(found.text) && note("Here 0", html("sup", {}, "0"), " = 1."),
    actions(
      certainty(!found.family, `proved for the definition in ${found.family}`),
      copyButton("Copy as text", found.text),
      copyButton("Copy LaTeX", found.latex),
    ),
  ];
}

/** The rate of what grows like a factorial is that of a(n)/n!, and would mislead. */
const growthLabel = ({ rate, text }) => (text.includes("n!") ? "Growth: " : `Growth rate ${rate}: `);

function lawsOf({ formula: closed, generating_function: series, recurrence, growth, extraction }) {
  if (growth === undefined) return note("There was no time to find a generating function, a recurrence or the growth.");
  const law = (label, { text, proved }, otherwise = "conjecture") =>
    html("li", {}, label, html("code", {}, text), " ", certainty(proved, otherwise));
  const label = ({ kind, is_equation: isEquation }) =>
    `${kind === "exponential" ? "E.g.f." : "G.f."}${isEquation ? " A(x) satisfies" : ""}: `;
  const missing = [
    !closed && !series && !recurrence && "short formula",
    !series && "generating function",
    !recurrence && "recurrence",
    !growth && "growth rate",
  ];
  const lacking = new Intl.ListFormat("en-GB", { type: "disjunction" }).format(missing.filter(Boolean));
  return [
    html(
      "ul",
      { id: "laws", class: "records" },
      extraction && law("", { text: extraction, proved: true }),
      series && law(label(series), series),
      recurrence && law("", recurrence),
      growth && law(growthLabel(growth), growth, "numerical estimate"),
    ),
    recurrence?.proved === false &&
      note(`${recurrence.terms_checked} terms obey the recurrence, at least 20 of them unseen by the fit.`),
    lacking && note(`No ${lacking} was found.`),
  ];
}

export const formulasOf = ({ facts }) => [
  part(html("div"), "Looking for a formula…", async () => formulaOf(await facts("formula"))),
  part(html("div"), "Looking for a generating function, a recurrence and the growth…", async () =>
    lawsOf(await facts("growth")),
  ),
];
