// The models of a sentence or the objects of a family, with a choice of n.

import { grouped, html, note, several } from "./dom.js";
import { digraph } from "./drawings.js";
import { goesByName } from "./families.js";
import { picture } from "./objects.js";
import { inTurn, part, remember, watched } from "./parts.js";
import { rowSum } from "./triangle.js";

const [FEW, MANY] = [18, 200];
/** Most families are drawn up to this size. */
const USUALLY_DRAWN = 6;

/** An object with no picture, arcs or colours, as one of a total, is written out. */
export function pictureOf(model, found) {
  if (model.picture) return picture(model.picture);
  if (!found.drawing || found.relations.length || Object.keys(found.colours).length) return digraph(model, found);
  return html("code", { class: "written" }, model.text.join("\n").replaceAll("  ", "\n"));
}

function figure(model, found) {
  const copies = !(found.ordered || found.unlabelled) && `× ${model.labellings}`;
  return html("figure", {}, pictureOf(model, found), copies && html("figcaption", {}, copies));
}

function caption({ n, total, complete, models, ordered, unlabelled, drawing }, term, isTriangle) {
  const objects = several(total, "object");
  const asTerm = isTriangle ? `${objects}, the sum of row ${n}` : `a(${n}) = ${grouped(total)}`;
  if (drawing && total === "0") return `There is none of size ${n}.`;
  if (drawing && (ordered || unlabelled)) {
    const shown = complete ? "" : ` The first ${models.length} are shown.`;
    const all = total === term ? asTerm : objects;
    return `${all}${unlabelled ? ", each drawn once" : ""}.${shown}`;
  }
  if (total === "0") return `There is no model on ${several(n, "vertex", "vertices")}.`;
  const shapes = several(models.length, "shape");
  const sum = total === term ? asTerm : grouped(total);
  const first = complete ? "" : "The first ";
  if (unlabelled) return `${first}${shapes} up to isomorphism, sparsest first.`;
  if (ordered) return `${first}${several(models.length, "model")} of ${sum}, in the usual order.`;
  const shown = models.reduce((count, model) => count + model.labellings, 0);
  const whose = models.length === 1 ? "Its" : "Their";
  return complete
    ? `${shapes} up to isomorphism. ${whose} labellings add up to ${sum}.`
    : `The first ${shapes}, sparsest first. ${whose} labellings make ${grouped(shown)} of ${sum}.`;
}

function drawn(found, { values, isTriangle }) {
  const { n, models, colours, relations, drawing } = found;
  const term = isTriangle ? values[n - 1] && rowSum(values[n - 1]) : values[n - 1];
  const arc = (name, index) => html("span", { class: `relation-${index % 4}` }, `→ ${name}-arc `);
  const legend = Object.entries(colours).map(([name, colour]) => `${name} is ${colour}. `);
  return [
    html("div", { class: "gallery" }, models.map((model) => figure(model, found))),
    note(caption(found, term, isTriangle)),
    !drawing && models.length > 0 && legend.length > 0 && note(legend),
    models.length > 0 && relations.length > 1 && note(relations.map(arc)),
  ];
}

/** The largest size up to `paired` with few objects, or else a small one that has some. */
function openingSize({ values, isTriangle }, largest, paired) {
  const terms = values.slice(0, largest).map((value) => (isTriangle ? rowSum(value) : value));
  const inhabited = terms.flatMap((term, index) => (term === "0" ? [] : [index + 1]));
  const telling = inhabited.findLast((n) => n <= paired && Number(terms[n - 1]) <= FEW);
  return telling ?? inhabited.find((n) => n >= 3) ?? inhabited.at(-1) ?? 1;
}

/** The size `n` of every gallery of a page, so that their objects can be paired off. */
export function sizeOf({ facts, tally, parameters, isName }) {
  const size = watched({ n: null, largest: 0 });
  size.settle = async () => {
    const { largest_model: largest, largest_models: each } = await facts("largest_model");
    const asked = Number(parameters.get("size"));
    const isServed = Number.isInteger(asked) && asked >= 1 && asked <= largest;
    await tally.until(() => isServed || tally.values.length >= largest || !tally.isCounting);
    const named = each ? Object.keys(each).filter(goesByName).map((family) => each[family]) : [USUALLY_DRAWN];
    size.largest = largest ?? 0;
    size.n ??= isServed ? asked : openingSize(tally, size.largest, isName ? Math.min(size.largest, ...named) : 0);
  };
  return size;
}

export function sizeButtons(size) {
  function button(_, index) {
    const n = index + 1;
    function click() {
      remember("size", n);
      Object.assign(size, { n }).changed();
    }
    const made = html("button", { type: "button", "aria-label": `n = ${n}`, click }, String(n));
    size.watch(() => made.setAttribute("aria-pressed", size.n === n));
    return made;
  }
  const choice = { class: "actions sizes", role: "group", "aria-label": "Size" };
  const label = html("span", {}, html("var", {}, "n"), " =");
  return html("div", choice, label, Array.from({ length: size.largest }, button));
}

/** Fill `place` with the objects of the page's size. `find(n, limit, signal)` fetches them. */
export function gallery(place, find, { size, tally }, turn = inTurn) {
  function show(limit) {
    part(place, "Drawing…", async (signal) => {
      try {
        const found = await turn(() => find(size.n, limit, signal), signal);
        const more = html("button", { type: "button", click: () => show(MANY) }, "Show more");
        return [drawn(found, tally), !found.complete && limit < MANY && more];
      } catch (error) {
        // One family can be drawn to a larger size than another.
        if (error.status === 400) return note(`They are not drawn for n = ${size.n}: ${error.message}.`);
        throw error;
      }
    });
  }
  size.watch(() => show(FEW));
  return place;
}

export const objectsOf = (sheet) =>
  part(html("div", { class: "objects" }), "Drawing…", async () => {
    await sheet.size.settle();
    if (!("largest_model" in (await sheet.facts("largest_model")))) return note("There was no time to draw them.");
    if (!sheet.size.largest) return note("Its objects are too large or too many to be drawn.");
    return [sizeButtons(sheet.size), gallery(html("div", { id: "models" }), sheet.source.models, sheet)];
  });
