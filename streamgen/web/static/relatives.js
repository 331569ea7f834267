// What only the catalogue knows of a sequence: its relatives, and the parts of its score.

import { html, note, section } from "./dom.js";
import { coincidenceOf } from "./equinumerous.js";
import { sentence } from "./notation.js";
import { part } from "./parts.js";
import { recordItem } from "./records.js";

function interestOf({ interest }, features) {
  const row = ({ name, points, like }) =>
    html(
      "tr",
      {},
      html("th", { scope: "row" }, like ? html("a", { href: `/s/${like}` }, name) : name),
      html("td", {}, points.toFixed(2).replace("-", "−")),
    );
  const rows = [...features, { name: "interest", points: interest }].map(row);
  return html("table", { id: "features", class: "numbers" }, html("tbody", {}, rows));
}

function sectionsOf(record, { coincidence, factors, others, features, identified_on: identifying }) {
  const item = (ascii) => html("li", {}, sentence(ascii));
  const unit = record.rows ? "rows" : "terms";
  return [
    identifying &&
      note(`It is identified on ${identifying} ${unit} only: a definition that shares them may differ later.`),
    coincidence && section("A coincidence", coincidenceOf(coincidence, record)),
    factors.length > 0 &&
      section(
        "Factors",
        note("The terms are the products of the terms of these two sequences."),
        html("ol", { id: "factors", class: "records" }, factors.map(recordItem)),
      ),
    others.length > 0 &&
      section("Other sentences with these terms", html("ul", { id: "others", class: "records" }, others.map(item))),
    section("Interest", interestOf(record, features)),
  ];
}

export const relativesOf = ({ source, facts }) =>
  part(html("div"), "Looking for its relatives…", async () => {
    const found = await facts("features");
    return found.features ? sectionsOf(source.record, found) : note("There was no time to look for its relatives.");
  });
