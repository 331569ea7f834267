// A tile for each family. It leads to the family's best, or else counts its example.

import { call } from "./api.js";
import { byId, html, put, several } from "./dom.js";
import { familyNames, goesByName } from "./families.js";
import { pictureOf } from "./gallery.js";
import { say } from "./pulse.js";

function tileOf(family) {
  const [frame, count] = [html("div", { class: "emblem", "aria-hidden": "true" }), html("span")];
  const best = `/?q=&family=${family}&order=interest`;
  const link = html("a", { href: best }, frame, html("b", {}, family.replaceAll("-", " ")), " ", count);
  return { family, frame, count, best, link, item: html("li", { "data-family": family }, link) };
}

/** Gives the function that shows a status on them. */
export function startTiles() {
  const tiles = familyNames.map(tileOf);
  let [isAsked, mined] = [false, null];
  put(byId("tiles"), tiles.map(({ item }) => item));

  function label() {
    for (const { family, count, best, link, item, example } of mined ? tiles : []) {
      const sequences = mined.get(family);
      const absence = mined.has(family) ? "none yet" : "not mined";
      say(count, sequences ? several(sequences, "sequence") : absence + (example ? ": try it" : ""));
      link.href = (!sequences && example) || best;
      item.classList.toggle("unmined", !sequences);
    }
  }

  // The tiles work without their drawings, so a failure only means asking again later.
  async function draw() {
    isAsked = true;
    const { examples } = await call("families/examples").catch(() => ({}));
    isAsked = Boolean(examples);
    for (const { family, definition, drawn } of examples ?? []) {
      const tile = tiles.find((each) => each.family === family);
      if (!tile) continue;
      tile.example = `/?${new URLSearchParams({ q: definition, as: goesByName(family) ? "name" : "sentence" })}`;
      put(tile.frame, pictureOf(drawn.models[0], drawn));
    }
    label();
  }

  draw();
  return ({ families }) => {
    mined = new Map(families.map(({ name, sequences }) => [name, sequences]));
    const advice = "You can count the objects of any family. To mine them all, restart with --family all.";
    say(byId("unmined"), mined.size < tiles.length ? advice : "");
    label();
    if (!isAsked) draw();
  };
}
