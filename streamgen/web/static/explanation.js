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

/** The recurrence and generating functions, each with whether it is proved. */
export function lawsOf({ recurrence, exponential_generating_function: exponential }) {
  const law = (text, { proved }) =>
    html("li", {}, html("code", {}, text), " ", badge(proved ? "proved" : "conjecture"));
  const ordinary = recurrence?.generating_function;
  return (
    (recurrence || exponential) && [
      html(
        "ul",
        { id: "laws", class: "records laws" },
        recurrence && law(recurrence.text, recurrence),
        ordinary && law(`G.f.: ${ordinary}`, recurrence),
        exponential && law(`E.g.f.: ${exponential.text}`, exponential),
      ),
      recurrence?.proved === false &&
        note(`${recurrence.terms_checked} terms obey it, at least 20 of them unseen by the fit.`),
    ]
  );
}
