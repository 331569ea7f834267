// The models of a sentence or the objects of a family, with a choice of n.

import { failure, grouped, html, note, put, several } from "./dom.js";
import { digraph } from "./drawings.js";
import { picture } from "./objects.js";
import { rowSums } from "./triangle.js";

const [FEW, MANY] = [18, 200];

export const pictureOf = (model, found) =>
  model.picture ? picture(model.picture) : digraph(model, found);

function figure(model, found) {
  const copies = !(found.ordered || found.unlabelled) && `× ${model.labellings}`;
  return html("figure", {}, pictureOf(model, found), copies && html("figcaption", {}, copies));
}

function caption({ n, total, complete, models, ordered, unlabelled, drawing }, term, called) {
  if (drawing && total === "0") return `There is none of size ${n}.`;
  if (drawing && (ordered || unlabelled)) {
    const shown = complete ? "" : ` The first ${models.length} are shown.`;
    return `${called.replace("the", "The")} = ${grouped(total)}${unlabelled ? ", each drawn once" : ""}.${shown}`;
  }
  if (total === "0") return `There is no model on ${several(n, "vertex", "vertices")}.`;
  const shapes = several(models.length, "shape");
  const sum = total === term ? `${called} = ${grouped(total)}` : grouped(total);
  const first = complete ? "" : "The first ";
  if (unlabelled) return `${first}${shapes} up to isomorphism, sparsest first.`;
  if (ordered) return `${first}${several(models.length, "model")} of ${sum}, in the usual order.`;
  const shown = models.reduce((count, model) => count + model.labellings, 0);
  return complete
    ? `${shapes} up to isomorphism. Their labellings add up to ${sum}.`
    : `The first ${shapes}, sparsest first. Their labellings make ${grouped(shown)} of ${sum}.`;
}

const LARGEST_SERVED = 8;

/** `find(n, limit)` fetches the models. It opens on the largest size up to `opening` that fits. */
export function modelGallery(id, find, counted, largest, opening = 0) {
  const terms = counted.rows ? rowSums(counted.rows) : counted.terms;
  if (!largest) return note("Its objects are too large or too many to be drawn.");
  const gallery = html("div", { id });
  const sizes = Array.from({ length: Math.min(largest, LARGEST_SERVED) }, (_, index) => index + 1);
  const buttons = sizes.map((n) => html("button", { click: () => show(n, FEW) }, `n = ${n}`));
  let latest = 0;

  async function show(n, limit) {
    const mine = ++latest;
    buttons.forEach((button, index) => button.setAttribute("aria-pressed", index + 1 === n));
    const content = await find(n, limit).then(
      (found) => [
        html("div", { class: "gallery" }, found.models.map((model) => figure(model, found))),
        note(caption(found, terms[n - 1], counted.rows ? `the sum of row ${n}` : `a(${n})`)),
        !found.drawing &&
          Object.keys(found.colours).length > 0 &&
          note(Object.entries(found.colours).map(([name, colour]) => `${name} is ${colour}. `)),
        found.relations.length > 1 &&
          note(
            found.relations.map((name, index) =>
              html("span", { class: `relation-${index % 4}` }, `→ ${name}-arc `),
            ),
          ),
        !found.complete &&
          limit < MANY &&
          html("button", { click: () => show(n, MANY) }, "Show more"),
      ],
      failure,
    );
    if (mine === latest) put(gallery, content);
  }

  const inhabited = sizes.filter((n) => terms[n - 1] !== "0");
  const telling = inhabited.findLast((n) => n <= opening && Number(terms[n - 1]) <= FEW);
  show(telling || (inhabited.find((n) => n >= 3) ?? inhabited.at(-1) ?? 1), FEW);
  const choice = { class: "actions", role: "group", "aria-label": "Size" };
  return [html("div", choice, buttons), gallery];
}
