// A triangle: as a table, and in one line of a list.

import { html } from "./dom.js";
import { abridged } from "./notation.js";

/** It is null for a row with fractions, which only weights give. */
export const rowSum = (row) =>
  row.some((count) => count.includes("/")) ? null : String(row.reduce((a, b) => a + BigInt(b), 0n));

/** One row a line, for pasting elsewhere. */
export const asText = (rows) => rows.map((row) => row.join(", ") || "0").join("\n");

/** A `table`, and a function that adds rows to it, given the index of the first of them. */
export function growingTriangle() {
  const corner = html("th", { scope: "col" }, html("var", {}, "n"), " \\ ", html("var", {}, "k"));
  const [head, body] = [html("tr", {}, corner), html("tbody")];
  const cell = (count) => html("td", count === "0" ? { class: "zero" } : {}, abridged(count));
  function add(rows, first) {
    for (const [index, counts] of rows.entries()) {
      const row = counts.length ? counts : ["0"];
      while (head.children.length <= row.length) {
        head.append(html("th", { scope: "col" }, String(head.children.length - 1)));
      }
      body.append(html("tr", {}, html("th", { scope: "row" }, String(first + index + 1)), row.map(cell)));
    }
  }
  const whole = html("table", { class: "numbers triangle" }, html("thead", {}, head), body);
  return { table: html("div", { class: "pane", tabindex: "0", role: "group", "aria-label": "Triangle" }, whole), add };
}

/** The first rows that fit in about so many characters, parted by semicolons. */
export function leadingRows(rows, room) {
  const shown = [];
  for (const row of asText(rows).split("\n")) {
    room -= row.length + 2;
    if (room < 0 && shown.length) break;
    shown.push(row);
  }
  return `${shown.join("; ")}; …`;
}
