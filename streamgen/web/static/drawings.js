// A model as a digraph, and the strokes of which all drawings are made.

import { svg } from "./dom.js";

const [RING, VERTEX, LOOP, HEAD] = [31, 5, 32, 7];

const step = ([x, y], angle, length) => [x + length * Math.cos(angle), y + length * Math.sin(angle)];
const heading = (from, to) => Math.atan2(to[1] - from[1], to[0] - from[0]);
const bearing = (vertex, n) => (2 * Math.PI * (vertex + (n % 2 ? 0 : -0.5))) / n - Math.PI / 2;
const place = (vertex, n) => step([0, n === 3 ? 7 : 0], bearing(vertex, n), n > 1 ? RING : 0);

function loop(vertex, n, relation) {
  const centre = place(vertex, n);
  const outwards = bearing(vertex, n) + 0.6 * relation;
  const [first, second] = [-0.7, 0.7].map((turn) => step(centre, outwards + turn, LOOP));
  return svg("path", { class: "loop", d: `M${centre} C${first} ${second} ${centre}` });
}

/** An arrow that bows to its left, so that arcs between the same vertices stay apart. */
export function arrow(from, to, bow, hasHead = true) {
  const middle = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
  const control = step(middle, heading(from, to) - Math.PI / 2, bow);
  if (!hasHead) return svg("path", { d: `M${from} Q${control} ${to}` });
  const back = heading(to, control);
  const tip = step(to, back, VERTEX + 1);
  const corners = [tip, step(tip, back - 0.4, HEAD), step(tip, back + 0.4, HEAD)];
  return [
    svg("path", { d: `M${from} Q${control} ${step(tip, back, HEAD / 2)}` }),
    svg("polygon", { points: corners.join(" ") }),
  ];
}

function arcs(pairs, n, relation, isGraph) {
  const drawn = pairs.map(([x, y]) => {
    if (x === y) return loop(x, n, relation);
    if (isGraph) return x < y && arrow(place(x, n), place(y, n), 14 * relation, false);
    const isOpposed = pairs.some(([u, v]) => u === y && v === x);
    return arrow(place(x, n), place(y, n), (isOpposed ? 12 : 0) + 14 * relation);
  });
  return svg("g", { class: `arcs relation-${relation % 4}` }, drawn);
}

/** A disc with a sector for each of the vertex's colours. */
function disc(centre, colours) {
  const circle = (name) => svg("circle", { class: name, cx: centre[0], cy: centre[1], r: VERTEX });
  if (colours.length < 2) return circle(`vertex ${colours.join("")}`);
  const rim = (index) => step(centre, (2 * Math.PI * index) / colours.length, VERTEX);
  return colours.map((colour, index) => {
    const d = `M${centre} L${rim(index)} A${VERTEX} ${VERTEX} 0 0 1 ${rim(index + 1)}Z`;
    return svg("path", { class: `vertex ${colour}`, d });
  });
}

function numeral(centre, vertex) {
  return svg("text", { class: "numeral", x: centre[0], y: centre[1] + 3 }, String(vertex + 1));
}

/** Ordered elements are numbered, and without arcs they stand in a row, as a word's letters do. */
export function digraph({ atoms }, { n, colours, relations, graphs, ordered }) {
  const isWord = ordered && !relations.length;
  const centre = (vertex) => (isWord ? [16 * vertex - 8 * (n - 1), -5] : place(vertex, n));
  const beside = (vertex) =>
    step(centre(vertex), isWord ? Math.PI / 2 : bearing(vertex, n) - 1, VERTEX + 8);
  const vertices = Array.from({ length: n }, (_, vertex) => vertex);
  const coloursOf = (vertex) =>
    Object.keys(colours)
      .filter((name) => atoms[name]?.some(([member]) => member === vertex))
      .map((name) => (colours[name].includes("-") ? "other" : colours[name]));
  const facts = Object.entries(atoms).flatMap(([name, tuples]) =>
    tuples.map((tuple) => `${name}(${tuple.map((vertex) => vertex + 1).join(", ")})`),
  );
  return svg(
    "svg",
    { viewBox: isWord ? "-54 -18 108 36" : "-54 -52 108 104", role: "img" },
    svg("title", {}, facts.join(", ") || "No arcs and no colours"),
    relations.map((name, index) => arcs(atoms[name] ?? [], n, index, graphs.includes(name))),
    vertices.map((vertex) => disc(centre(vertex), coloursOf(vertex))),
    ordered && vertices.map((vertex) => numeral(beside(vertex), vertex)),
  );
}
