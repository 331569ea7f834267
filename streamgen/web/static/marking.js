// Marks the words of a query in a name, in either spelling, and singular or plural.

import { html } from "./dom.js";

const WORD = /((?:non-)?[\p{L}\p{N}]+)/u;
const IDLE = new Set(["a", "an", "and", "in", "n", "number", "of", "on", "the", "which", "with"]);
const SINGULARS = new Map([["vertices", "vertex"], ["leaves", "leaf"], ["children", "child"]]);

function stem(word) {
  const lower = word.toLowerCase();
  const singular = SINGULARS.get(lower) ?? lower.replace(/(?<=...)ies$/, "y").replace(/(?<=..[^s])s$/, "");
  return singular.replace("labelled", "labeled").replace(/(?<=col|neighb)our/, "or");
}

export function markedWords(name, query) {
  const isWord = (index) => index % 2 === 1;
  const sought = new Set(query.split(WORD).filter((_, index) => isWord(index)).map(stem));
  const isSought = (part, index) => isWord(index) && sought.has(stem(part)) && !IDLE.has(stem(part));
  return name.split(WORD).map((part, index) => (isSought(part, index) ? html("mark", {}, part) : part));
}
