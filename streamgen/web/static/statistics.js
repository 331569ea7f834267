// The triangle of a definition by a statistic that the user chooses.

import { actions, html, note, several } from "./dom.js";
import { addressOf, part, remember, watched } from "./parts.js";
import { typed } from "./sources.js";
import { begin, tallyOf } from "./tally.js";
import { termsOf } from "./terms.js";

const [BUTTONS_SHOWN, ROWS] = [8, 8];

async function triangleOf(question, signal) {
  const tally = tallyOf(typed(question));
  signal.addEventListener("abort", tally.stop);
  const { name, statistic } = await begin(tally, ROWS);
  const { sentence, unlabelled, by } = question;
  const href = name ? addressOf(name, true) : addressOf(sentence, false, { unlabelled, by, triangle: true });
  return [
    html("p", { class: "reading" }, name ?? `T(n,k) counts the models on n elements with k ${statistic}.`),
    termsOf(tally),
    html("p", {}, html("a", { href }, "This triangle's page"), " has its OEIS matches, b-file and draft."),
  ];
}

function buttonsOf(nouns, chosen) {
  if (!nouns.length) return note("These objects have no usual statistic.");
  function button(noun) {
    const made = html("button", { type: "button", click: () => chosen.choose(chosen.by === noun ? null : noun) }, noun);
    chosen.watch(() => made.setAttribute("aria-pressed", chosen.by === noun));
    return made;
  }
  const rest = nouns.slice(BUTTONS_SHOWN);
  const summary = html("summary", {}, several(rest.length, "more statistic"));
  return [
    actions(nouns.slice(0, BUTTONS_SHOWN).map(button)),
    rest.length > 0 && html("details", {}, summary, actions(rest.map(button))),
  ];
}

export function statisticsOf({ source, definition, facts, parameters }) {
  const chosen = watched({ by: parameters.get("by") || null });
  chosen.choose = (by) => {
    remember("by", by);
    Object.assign(chosen, { by }).changed();
  };
  const field = html("input", { type: "text", autocapitalize: "off", spellcheck: "false" });
  function submit(event) {
    event.preventDefault();
    chosen.choose(field.value.trim() || null);
  }
  const place = html("div", { id: "triangle" });
  chosen.watch(() => {
    const { by } = chosen;
    field.value = by ?? "";
    part(place, by ? "Counting…" : "", async (signal) => by && triangleOf({ ...source.question, by }, signal));
  });
  const choice = html("div", { id: "statistics", role: "group", "aria-label": "Count by" });
  const nouns = async () => definition.statistics ?? (await facts("statistics")).statistics ?? [];
  return [
    part(choice, "Listing the statistics…", async () => buttonsOf(await nouns(), chosen)),
    html("form", { class: "actions", submit }, html("label", {}, "By ", field), html("button", {}, "Count")),
    place,
  ];
}
