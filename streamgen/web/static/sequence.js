// The page of one sequence.

import { call, compute } from "./api.js";
import { actions, copyButton, failure, html, note, put, section } from "./dom.js";
import { modelGallery } from "./drawings.js";
import { formulaOf, inWords } from "./explanation.js";
import { sentence } from "./notation.js";
import { logPlot } from "./plot.js";
import { badge, leadingTerms, matchBadge, matchList, recordItem } from "./records.js";

const linkButton = (label, href) => html("a", { class: "button", href }, label);
const display = (ascii) => html("p", { class: "display" }, sentence(ascii));

function modelsOf({ id, terms }, { largest_model: largest }) {
  const find = (n, limit) => compute(`sequences/${id}/models?n=${n}&limit=${limit}`);
  return modelGallery("models", find, terms, largest);
}

function readingOf({ reading }) {
  return [
    inWords(reading),
    reading.changes.length > 0 && [
      note(`This reads the sentence with ${reading.changes.join(", ")}, which keeps every count:`),
      display(reading.notation.ascii),
    ],
    note(reading.legend.join(" ")),
  ];
}

function oeisOf({ oeis, terms }) {
  if (oeis.matches.length) return matchList(oeis);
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
    section("Models", modelsOf(record, explanation)),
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
