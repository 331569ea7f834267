// The page of one sequence.

import { call, compute } from "./api.js";
import { copyButton, failure, html, note, put, section, several } from "./dom.js";
import { modelGallery } from "./drawings.js";
import { formula, sentence } from "./notation.js";
import { logPlot } from "./plot.js";
import { badge, leadingTerms, matchBadge, recordItem } from "./records.js";

const actions = (...children) => html("div", { class: "actions" }, children);
const linkButton = (label, href) => html("a", { class: "button", href }, label);
const display = (ascii) => html("p", { class: "display" }, sentence(ascii));

const withVariables = (text) =>
  text.split(/\b([an])\b/).map((part, index) => (index % 2 ? html("var", {}, part) : part));

function readingOf({ reading }) {
  return [
    html(
      "p",
      { id: "reading", class: "reading" },
      withVariables(`a(n) counts the ${reading.structures} in which `),
      html("strong", {}, reading.text),
      ".",
    ),
    reading.changes.length > 0 && [
      note(`This reads the sentence with ${reading.changes.join(", ")}, which keeps every count:`),
      display(reading.notation.ascii),
    ],
    note(reading.legend.join(" ")),
  ];
}

function formulaOf(found) {
  if (!found) return note("No short formula was found.");
  return [
    html("div", { id: "formula", class: "formula scroll", tabindex: "0" }, formula(found)),
    /[a-z)]\^/.test(found.text) && note("Here 0", html("sup", {}, "0"), " = 1."),
    actions(copyButton("Copy as text", found.text), copyButton("Copy LaTeX", found.latex)),
  ];
}

function agreement({ id, kind, terms_compared: compared, shift, step, offset, complete }) {
  const lead = offset + shift - 1;
  const index = lead ? `n ${lead > 0 ? "+" : "−"} ${Math.abs(lead)}` : "n";
  const how = kind === "exact" ? "all agree" : "all but the first one or two agree";
  return [
    `Of ${several(compared, "term")} compared, ${how}.`,
    step > 1 && " The entry leaves out the zeros.",
    step === 1 && offset !== null && ` a(n) stands against ${id}(${index}).`,
    !complete && " The entry has further terms, which were not compared.",
  ];
}

function matchItem(match) {
  const { id, name } = match;
  return html(
    "li",
    {},
    html("a", { href: `https://oeis.org/${encodeURIComponent(id)}` }, id),
    " ",
    name,
    note(agreement(match)),
  );
}

function oeisOf({ oeis, terms }) {
  if (oeis.matches.length) {
    return [
      html("ul", { id: "matches", class: "records" }, oeis.matches.map(matchItem)),
      note(`Agreeing terms are evidence, not proof. ${oeis.attribution}.`),
    ];
  }
  const query = new URLSearchParams({ q: terms.slice(0, 8).join(",") });
  return note(
    oeis.status === "pending" ? "Not looked up yet. " : `No match in the OEIS ${oeis.source}. `,
    html("a", { href: `https://oeis.org/search?${query}` }, "Search oeis.org for these terms"),
  );
}

function termTable(terms) {
  const row = (term, index) =>
    html("tr", {}, html("th", { scope: "row" }, String(index + 1)), html("td", {}, term));
  const head = ["n", "a(n)"].map((name) => html("th", { scope: "col" }, html("var", {}, name)));
  return html(
    "table",
    { id: "term-table", class: "numbers values" },
    html("thead", {}, html("tr", {}, head)),
    html("tbody", {}, terms.map(row)),
  );
}

function sentenceOf(record, explanation) {
  const edit = `/?${new URLSearchParams({ sentence: record.sentence })}`;
  return section(
    "Sentence",
    display(record.sentence),
    actions(
      copyButton("Copy as text", record.sentence),
      explanation && copyButton("Copy LaTeX", explanation.notation.latex),
      linkButton("Edit and count", edit),
    ),
  );
}

function explained(record, explanation) {
  const { others, factors } = explanation;
  const item = (ascii) => html("li", {}, sentence(ascii));
  return [
    sentenceOf(record, explanation),
    section("In words", readingOf(explanation)),
    section("Formula", formulaOf(explanation.formula)),
    section("Models", modelGallery(record, explanation.largest_model)),
    factors.length > 0 &&
      section(
        "Factors",
        note("The terms are the products of the terms of these two sequences."),
        html("ol", { id: "factors", class: "records" }, factors.map(recordItem)),
      ),
    others.length > 0 &&
      section(
        "Other sentences with these terms",
        html("ul", { id: "others", class: "records" }, others.map(item)),
      ),
  ];
}

export async function showSequence(main, id) {
  let record;
  try {
    record = await call(`sequences/${id}`);
  } catch (error) {
    put(main, html("h1", {}, "No sequence to show"), failure(error));
    return;
  }
  const api = `/api/sequences/${record.id}`;
  const story = html("div", {}, sentenceOf(record), note("Working out what it counts…"));
  const download = linkButton("Download b-file", `${api}/bfile`);
  document.title = `${record.terms.slice(0, 5).join(", ")}, … · streamgen`;
  put(
    main,
    html("h1", { class: "terms" }, leadingTerms(record, 52)),
    html(
      "p",
      { class: "about" },
      html("code", {}, record.id),
      badge(`layer ${record.layer}`),
      record.product_of && badge("product"),
      record.oeis.matches.slice(0, 3).map(matchBadge),
    ),
    html(
      "div",
      { class: "columns" },
      story,
      html(
        "div",
        {},
        section("OEIS", oeisOf(record)),
        section("Growth", logPlot(record.terms)),
        section(
          "Terms",
          actions(download, copyButton("Copy", record.terms.join(", ")), linkButton("JSON", api)),
          termTable(record.terms),
        ),
      ),
    ),
  );
  await compute(`sequences/${record.id}/explanation`).then(
    (explanation) => put(story, explained(record, explanation)),
    (error) => put(story, sentenceOf(record), failure(error)),
  );
}
