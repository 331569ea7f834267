// A triangle: as a table, and in one line of a list.

import { html } from "./dom.js";

export const rowSums = (rows) => rows.map((row) => String(row.reduce((a, b) => a + BigInt(b), 0n)));

/** One row a line, for pasting elsewhere. */
export const asText = (rows) => rows.map((row) => row.join(", ") || "0").join("\n");

export function triangleTable(rows) {
  const width = Math.max(1, ...rows.map((row) => row.length));
  const heads = Array.from({ length: width }, (_, k) => html("th", { scope: "col" }, String(k)));
  const corner = html("th", { scope: "col" }, html("var", {}, "n"), " \\ ", html("var", {}, "k"));
  const cell = (count) => html("td", count === "0" ? { class: "zero" } : {}, count);
  const line = (row, index) =>
    html("tr", {}, html("th", { scope: "row" }, String(index + 1)), (row.length ? row : ["0"]).map(cell));
  return html(
    "div",
    { class: "scroll", tabindex: "0" },
    html(
      "table",
      { class: "numbers triangle" },
      html("thead", {}, html("tr", {}, corner, heads)),
      html("tbody", {}, rows.map(line)),
    ),
  );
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
