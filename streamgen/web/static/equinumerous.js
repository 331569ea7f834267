// The definitions of the catalogue that have the same terms, with their objects.

import { call } from "./api.js";
import { basis, sidesOf } from "./coincidence.js";
import { html, note, section, several } from "./dom.js";
import { goesByName } from "./families.js";
import { gallery, sizeButtons } from "./gallery.js";
import { sentence } from "./notation.js";
import { addressOf, atLeisure, part } from "./parts.js";
import { badge, shiftList } from "./records.js";
import { storedModels } from "./sources.js";

const DEFINITIONS_SHOWN = 4;

const unitOf = ({ tally }) => (tally.isTriangle ? "rows" : "terms");

function agreementOf({ proved, terms, unchecked }, unit) {
  if (proved) return `Proved equal: both are counted by finite automata, for which ${terms} ${unit} are enough.`;
  const caution = unchecked ? " It is unchecked: they stop short of the numbers in the definitions." : "";
  return basis(false, terms, unit) + caution;
}

/** Each definition comes with its `record`, whose simplest in a family can be drawn. One of each family is. */
function listOf(definitions, sheet) {
  const isSimplest = ({ record, family, name }) =>
    record.definitions.find((each) => each.family === family).name === name;
  const drawable = sheet.size.largest ? definitions.filter(isSimplest) : [];
  const isDrawn = (definition) => definition === drawable.find(({ family }) => family === definition.family);
  function item(definition) {
    const { record, family, layer, name, sentence: ascii, agreement } = definition;
    const counted = goesByName(family) ? addressOf(name, true) : addressOf(ascii, false);
    const href = sheet.source.record ? counted : `/s/${record.id}`;
    const place = html("div", { class: "paired", "data-family": family });
    return html(
      "li",
      {},
      html("p", { class: "reading" }, html("a", { href }, name)),
      html("div", { class: "about" }, ascii !== name && sentence(ascii), badge(family), badge(`layer ${layer}`)),
      note(agreementOf(agreement, unitOf(sheet))),
      isDrawn(definition) && gallery(place, storedModels(record.id, family), sheet, atLeisure),
    );
  }
  const list = (some) => html("ul", { class: "records" }, some.map(item));
  const rest = definitions.slice(DEFINITIONS_SHOWN).filter((each) => !isDrawn(each));
  return [
    drawable.length > 0 && sizeButtons(sheet.size),
    list(definitions.filter((each) => !rest.includes(each))),
    rest.length > 0 && html("details", {}, html("summary", {}, several(rest.length, "more definition")), list(rest)),
  ];
}

export function equinumerousOf(sheet) {
  async function find(signal) {
    // The drawings above it go first.
    await sheet.size.settle();
    const ask = () => sheet.source.equinumerous(signal);
    const found = await atLeisure(ask, signal);
    const { definitions, own, obstacle, isPartial } = found;
    if (obstacle) return note(`It was not compared with the catalogue: ${obstacle}.`);
    const { shifts = [] } = sheet.source.record ? await sheet.facts("shifts") : found;
    const others = definitions.filter(({ name }) => name !== sheet.definition.name);
    const [where, unit] = [own || sheet.source.record ? " of another family" : "", unitOf(sheet)];
    const none = `Among the definitions mined so far, none${where} was found to have these ${unit} from n = 1.`;
    return [
      own && html("p", {}, "This definition is ", html("a", { href: `/s/${own.id}` }, "in the catalogue"), "."),
      others.length > 0 ? listOf(others, sheet) : note(none),
      isPartial && note("Some may be missing, as the search did not reach the end of the catalogue."),
      shifts.length > 0 && section("Shifts", shiftsOf(shifts)),
    ];
  }
  return part(html("div", { id: "equinumerous" }), "Looking in the catalogue…", find);
}

const shiftsOf = (shifts) => [
  note("These have the terms a(n) of this sequence, moved along, as far as both were counted."),
  shiftList(shifts, 10),
];

/** The sides of a record's coincidence, and the statistics on which they agree. Those take a few seconds. */
export function coincidenceOf(coincidence, record) {
  const item = ({ sides, proved, rows }) =>
    html(
      "li",
      {},
      `For each n and k, these ${proved ? "are" : "seem to be"} as many:`,
      html("ul", { class: "sides" }, sides.map(({ text }) => html("li", {}, text))),
      note(basis(proved, rows, "rows")),
    );
  async function compare(signal) {
    const { statistics, complete } = await atLeisure(() => call(`sequences/${record.id}/equidistributed`, { signal }));
    return [
      statistics.length > 0 && html("ul", { class: "records" }, statistics.map(item)),
      !complete && note("There was no time to compare all their statistics."),
      complete && !statistics.length && note("No usual statistic was found to have one distribution on two sides."),
    ];
  }
  return [
    sidesOf(coincidence, record),
    !record.rows && part(html("div", { id: "equidistributed" }), "Comparing their statistics…", compare),
  ];
}
