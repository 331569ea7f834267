// A reading and a formula, as a sequence's page and the count box both show them.

import { actions, copyButton, html, note } from "./dom.js";
import { formula } from "./notation.js";
import { badge } from "./records.js";

const withVariables = (text) =>
  text.split(/\b(a(?=\()|n)\b/).map((part, index) => (index % 2 ? html("var", {}, part) : part));

export function inWords({ objects, lead }) {
  const [, start, rest] = objects.match(/^(.*? in which )(.*)$/s) ?? [null, objects, ""];
  return html(
    "p",
    { id: "reading", class: "reading" },
    withVariables(`${lead} ${start}`),
    rest && html("strong", {}, rest),
    ".",
  );
}

export function formulaOf(found) {
  if (!found) return note("No short formula was found.");
  const exceptions = found.exceptions.map(([n, term]) => `a(${n}) = ${term}`).join(", ");
  return [
    html("div", { id: "formula", class: "formula scroll", tabindex: "0" }, formula(found)),
    exceptions && html("p", {}, `Except that ${exceptions}.`),
    /[a-z)]\^/.test(found.text) && note("Here 0", html("sup", {}, "0"), " = 1."),
    actions(copyButton("Copy as text", found.text), copyButton("Copy LaTeX", found.latex)),
  ];
}

/** The generating function, the recurrence and the growth, each with whether it is proved. */
export function lawsOf({ generating_function: series, recurrence, growth, extraction }) {
  const law = (label, { text, proved }, otherwise = "conjecture") =>
    html("li", {}, label, html("code", {}, text), " ", badge(proved ? "proved" : otherwise));
  const label = ({ kind, is_equation: isEquation }) =>
    `${kind === "exponential" ? "E.g.f." : "G.f."}${isEquation ? " A(x) satisfies" : ""}: `;
  return (
    (series || recurrence || growth || extraction) && [
      html(
        "ul",
        { id: "laws", class: "records laws" },
        extraction && law("", { text: extraction, proved: true }),
        series && law(label(series), series),
        recurrence && law("", recurrence),
        growth && law(`Growth rate ${growth.rate}: `, growth, "numerical estimate"),
      ),
      recurrence?.proved === false &&
        note(`${recurrence.terms_checked} terms obey the recurrence, at least 20 of them unseen by the fit.`),
    ]
  );
}
