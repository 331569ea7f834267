// The terms on a logarithmic scale.

import { note, svg } from "./dom.js";
import { abridged } from "./notation.js";

const [WIDTH, HEIGHT] = [400, 250];
const [LEFT, RIGHT, TOP, BOTTOM] = [48, 388, 14, 220];

/** From the digits, since a term may be beyond any floating-point number. */
const log10 = (digits) => digits.length + Math.log10(Number(`0.${digits.slice(0, 15)}`));

/** It is null for a term below 1. Weights may give fractions and negative terms. */
function heightOf(term) {
  const [above, below = "1"] = term.split("/");
  const log = log10(above) - log10(below);
  return log >= 0 ? log : null;
}

function ticks(last, most) {
  const scale = 10 ** Math.floor(Math.log10(Math.max(1, last / most)));
  const step = [1, 2, 5, 10].map((m) => m * scale).find((size) => last / size <= most);
  return Array.from({ length: Math.ceil(last / step) + 1 }, (_, index) => index * step);
}

/** `called(n)` names a term. */
export function logPlot(terms, called) {
  const logs = terms.map(heightOf);
  const leftOut = terms.some((term, i) => logs[i] === null && term !== "0") ? "below 1" : "0";
  if (logs.every((log) => log === null)) return note(`Every term so far is ${leftOut}, so there is nothing to plot.`);
  const powers = ticks(Math.max(1, ...logs), 7);
  const x = (n) => LEFT + ((RIGHT - LEFT) * (n - 0.5)) / terms.length;
  const y = (power) => BOTTOM - ((BOTTOM - TOP) * power) / powers.at(-1);
  const grid = powers.map((power) => [
    svg("line", { class: "grid", x1: LEFT, x2: RIGHT, y1: y(power), y2: y(power) }),
    svg(
      "text",
      { x: LEFT - 6, y: y(power) + 4, "text-anchor": "end" },
      "10",
      svg("tspan", { dy: -5, class: "power" }, String(power)),
    ),
  ]);
  const label = (at, text) => svg("text", { x: at, y: BOTTOM + 20, "text-anchor": "middle" }, text);
  const labels = ticks(terms.length, 10)
    .filter((n) => n >= 1 && n <= terms.length)
    .map((n) => label(x(n), String(n)));
  const pen = (index) => (index === 0 || logs[index - 1] === null ? "M" : "L");
  const line = logs.map((log, i) => (log === null ? "" : `${pen(i)}${x(i + 1)} ${y(log)}`));
  const dots = logs.map(
    (log, index) =>
      log !== null &&
      svg(
        "circle",
        { cx: x(index + 1), cy: y(log), r: terms.length > 40 ? 1.5 : 3.5 },
        svg("title", {}, `${called(index + 1)} = ${abridged(terms[index])}`),
      ),
  );
  const attributes = { class: "plot", viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img" };
  return [
    svg(
      "svg",
      { ...attributes, "aria-label": `${called("n")} against n, on a logarithmic scale` },
      grid,
      labels,
      label(LEFT - 14, svg("tspan", { "font-style": "italic" }, "n")),
      svg("path", { d: line.join("") }),
      dots,
    ),
    logs.includes(null) && note(`Terms that are ${leftOut} are not plotted.`),
  ];
}
