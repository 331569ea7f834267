// One example to click for each kind of text that the box takes.

import { call } from "./api.js";
import { html } from "./dom.js";
import { addressOf } from "./query.js";

const EXAMPLES = {
  terms: "1, 2, 5, 14, 42, 132",
  triangle: "1; 1, 1; 1, 3, 1; 1, 6, 6, 1",
  name: "partitions into distinct parts",
  sentence: "∀x ∃y R(x,y)",
  "A-number": "A000108",
  words: "Motzkin paths",
};

function example([kind, text]) {
  const item = html("li", {}, html("a", { href: addressOf(text) }, html("small", {}, kind), " ", text));
  // A daemon without a copy of the OEIS can make nothing of an A-number.
  const dropIfUnknown = ({ readings }) => readings[0].kind === "matches" && item.remove();
  if (kind === "A-number") call(`read?q=${text}`).then(dropIfUnknown, () => {});
  return item;
}

export const examples = () =>
  html("ul", { class: "examples", "aria-label": "Examples" }, Object.entries(EXAMPLES).map(example));
