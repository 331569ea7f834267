// The page of one sequence, whether it was mined or typed. sources.js has all that differs.

import { call } from "./api.js";
import { html, note, put, section } from "./dom.js";
import { equinumerousOf } from "./equinumerous.js";
import { formulasOf } from "./explanation.js";
import { factsOf } from "./facts.js";
import { goesByName } from "./families.js";
import { objectsOf, sizeOf } from "./gallery.js";
import { headingOf, sentenceOf } from "./heading.js";
import { lookupOf } from "./lookup.js";
import { part, remember } from "./parts.js";
import { logPlot } from "./plot.js";
import { relativesOf } from "./relatives.js";
import { stored, typed } from "./sources.js";
import { statisticsOf } from "./statistics.js";
import { submissionOf } from "./submission.js";
import { begin, MOST_TERMS, SECONDS_ASKED, tallyOf } from "./tally.js";
import { onNewValues, termsOf, termTable } from "./terms.js";
import { rowSum } from "./triangle.js";

const FIRST_TERMS = 20;

const pair = (kind, ...sections) => html("div", { class: `pair ${kind}` }, sections);

function plotOf(tally) {
  const place = html("div", {}, note("There are no terms yet."));
  function plot() {
    if (!tally.isTriangle) return logPlot(tally.values, (n) => `a(${n})`);
    const sums = tally.values.map(rowSum);
    return sums.includes(null) ? note("Rows with fractions are not plotted.") : logPlot(sums, (n) => `sum of row ${n}`);
  }
  onNewValues(tally, () => put(place, plot()));
  return place;
}

/** The parts ask the daemon in the order in which they are made. */
function sheetOf(h1, source, tally, parameters) {
  const { definition, isTriangle } = tally;
  const facts = factsOf(source);
  const isName = Boolean(definition.family) && goesByName(definition.family);
  const oeis = async () => definition.oeis ?? (await facts("oeis")).oeis;
  const sheet = { source, tally, parameters, definition, isName, facts, oeis };
  sheet.size = sizeOf(sheet);
  return [
    headingOf(h1, sheet),
    html("section", { id: "terms", "aria-label": isTriangle ? "Rows" : "Terms" }, termsOf(tally)),
    isTriangle
      ? pair("answers", section("OEIS", lookupOf(sheet)), section("Row sums", plotOf(tally)))
      : pair("answers", section("Formulas", formulasOf(sheet)), section("OEIS", lookupOf(sheet))),
    section("Objects", objectsOf(sheet)),
    section("Just as many", equinumerousOf(sheet)),
    !isTriangle && [
      pair("", section("Table", termTable(tally)), section("Plot", plotOf(tally))),
      section("By a statistic", statisticsOf(sheet)),
    ],
    section("b-file and draft", submissionOf(sheet)),
    definition.sentence !== definition.name && section("Sentence", sentenceOf(sheet)),
    source.record && relativesOf(sheet),
  ];
}

/** `title` is the heading until `open(h1)` has given the page. */
function show(place, title, open) {
  const h1 = html("h1", { id: "name" }, title);
  document.title = `${title} · streamgen`;
  put(place, html("article", { class: "sheet" }, h1, part(html("div"), "Reading it…", () => open(h1))));
}

export function showSequence(place, id, parameters) {
  show(place, /^\w+$/.test(id) ? id : "No such sequence", async (h1) => {
    const source = stored(await call(`sequences/${id}`), id);
    return sheetOf(h1, source, tallyOf(source), parameters);
  });
}

/** With `triangle`, the page is that of its triangle `by` a statistic. */
export function showDefinition(place, text, parameters) {
  const [unlabelled, isTriangle] = ["unlabelled", "triangle"].map((name) => parameters.get(name) === "true");
  const source = typed({ sentence: text, unlabelled, by: isTriangle ? parameters.get("by") : null });
  const asked = Math.floor(parameters.get("terms"));
  show(place, text, async (h1) => {
    const tally = tallyOf(source);
    await begin(tally, asked >= 1 ? Math.min(asked, MOST_TERMS) : FIRST_TERMS);
    tally.watch(() => {
      const { seconds, isCounting, values } = tally;
      if (seconds === SECONDS_ASKED && !isCounting && values.length) remember("terms", values.length);
    });
    return sheetOf(h1, source, tally, parameters);
  });
}
