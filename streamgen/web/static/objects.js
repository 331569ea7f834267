// An object's picture, from the plain shapes that its family gives.

import { svg } from "./dom.js";
import { arrow } from "./drawings.js";

const arcs = (...parts) => svg("g", { class: "arcs relation-0" }, parts);

const SHAPES = {
  cell: ([x, y, width, height], style) => svg("rect", { class: style, x, y, width, height, rx: 3 }),
  node: ([cx, cy, r], style) => svg("circle", { class: style, cx, cy, r }),
  line: (points, style) => arcs(svg("path", { class: style, d: `M${points.join(" ")}` })),
  arrow: ([x, y, toX, toY, bow]) => arcs(arrow([x, y], [toX, toY], bow)),
  text: ([x, y], style, text) => svg("text", { class: style, x, y: y + 4 }, text),
  pointer: ([x, y]) =>
    svg("polygon", { class: "start", points: `${x - 3},${y - 6} ${x + 3},${y - 6} ${x},${y}` }),
};

export const picture = ({ title, box, shapes }) =>
  svg(
    "svg",
    { viewBox: box.join(" "), role: "img" },
    svg("title", {}, title),
    shapes.map(({ shape, at, style, text }) => SHAPES[shape](at, style, text)),
  );
