// The definition as it was read, at the top of its page.

import { actions, byId, copyButton, html, note, put } from "./dom.js";
import { sentence } from "./notation.js";
import { addressOf, part } from "./parts.js";
import { badge, familyBadges, matchBadge } from "./records.js";

const LONG_HEADING = 140;
const UNLABELLED = /; unlabelled\b/;

const display = (ascii) => html("p", { class: "display" }, sentence(ascii));

const withVariables = (text) =>
  text.split(/\b([aT](?=\()|[nk])\b/).map((piece, index) => (index % 2 ? html("var", {}, piece) : piece));

function inWords({ reading }) {
  if (!reading) return note("There was no time to put it in words.");
  const { objects, lead, changes, legend, notation } = reading;
  const [, start, rest] = objects.match(/^(.*? in which )(.*)$/s) ?? [null, objects, ""];
  const conditions = rest && html("strong", {}, rest);
  return [
    html("p", { id: "reading", class: "reading" }, withVariables(`${lead} ${start}`), conditions, "."),
    changes.length > 0 && [
      note(`This reads the sentence with ${changes.join(", ")}, which keeps every count.`),
      notation && display(notation.ascii),
    ],
    legend.length > 0 && note(legend.join(" ")),
  ];
}

/** Each count of a sentence has a page of its own. */
function labellingSwitch({ definition, parameters, source: { question } }) {
  const isUnlabelled = UNLABELLED.test(definition.sentence);
  const labelled = isUnlabelled && !question.unlabelled ? definition.sentence : question.sentence;
  const link = (label, unlabelled) => {
    const choices = { unlabelled, terms: parameters.get("terms"), by: question.by, triangle: Boolean(question.by) };
    const href = addressOf(labelled.replace(UNLABELLED, ""), false, choices);
    return html("a", { class: "button", href, "aria-current": unlabelled === isUnlabelled }, label);
  };
  const group = { class: "switch", role: "group", "aria-label": "What is counted" };
  return html("span", group, link("Labelled", false), link("Unlabelled", true));
}

function edit(text) {
  const box = byId("q");
  box.value = text;
  box.focus();
  box.dispatchEvent(new Event("input", { bubbles: true }));
}

const badgesOf = (record) => [
  html("code", {}, record.id),
  familyBadges(record),
  badge(`layer ${record.layer}`),
  record.product_of && badge("product"),
  record.oeis.matches.slice(0, 3).map(matchBadge),
];

/** Write the definition into `h1`, and give what goes below that. */
export function headingOf(h1, sheet) {
  const { definition, isName, facts, source } = sheet;
  const { record, question } = source;
  const by = !isName && definition.statistic ? ` by ${definition.statistic}` : "";
  const title = isName ? definition.name : definition.sentence + by;
  put(h1, isName ? title : [sentence(definition.sentence), by]).classList.toggle("long", title.length > LONG_HEADING);
  document.title = `${definition.name ?? title} · streamgen`;
  const words = async () => inWords(await facts("reading"));
  const badges = record ? badgesOf(record) : definition.family && badge(definition.family, "family");
  return [
    definition.warnings?.map((text) => html("p", { class: "warning" }, `Warning: ${text}`)),
    !isName && part(html("div", { class: "in-words" }), "Putting it in words…", words),
    html(
      "div",
      { class: "bar" },
      html("p", { class: "about" }, badges),
      actions(
        !isName && labellingSwitch(sheet),
        html("button", { type: "button", click: () => edit(question.sentence) }, "Edit"),
        copyButton("Copy link", location),
        record && html("a", { class: "button", href: `/api/sequences/${record.id}` }, "JSON"),
      ),
    ),
  ];
}

/** The sentence, to copy. A name has one too, if logic counts it. */
export function sentenceOf({ definition, isName, facts }) {
  const copies = async () => {
    const { notation, reading } = await facts("notation");
    return [
      isName && reading?.legend.length > 0 && note(reading.legend.join(" ")),
      actions(
        copyButton("Copy as text", definition.sentence),
        notation && copyButton("Copy LaTeX", notation.latex),
        isName && html("a", { class: "button", href: addressOf(definition.sentence, false) }, "Count this sentence"),
      ),
    ];
  };
  return [display(definition.sentence), part(html("div"), "Typesetting it…", copies)];
}
