// Typesets sentences, formulas and long numbers.

import { grouped, html, mathml } from "./dom.js";

const SYMBOLS = {
  ...{ "V ": "∀", "E ": "∃", "~": "¬", "|": "∨", "&": "∧" },
  ...{ "->": "⇒", "<->": "⇔", "!=": "≠", "<=": "≤", ">=": "≥" },
};
// The bars of a size, such as |One|, are no disjunctions, and a predicate may be called E or V.
const TOKEN =
  /(\|\w+\||\bE[!<>]?=\d+ (?:mod \d+ )?|\b[VE] (?=[a-z])|\b[UB]\d+\b|\b[xyn]\b|<?->|[!<>]=|[~&]|(?<= )\|(?= ))/;
const [MOST_DIGITS, DIGITS_AT_EACH_END] = [60, 10];
const LAYOUT = new Set(["mrow", "msub", "msup", "mfrac", "munderover", "mi", "mn", "mo"]);

export const isLong = (term) => term.length > MOST_DIGITS;

/** A term, in which a long number has only its ends and its length. */
export const abridged = (term) =>
  term.replace(/\d+/g, (digits) => {
    if (!isLong(digits)) return digits;
    const ends = [digits.slice(0, DIGITS_AT_EACH_END), digits.slice(-DIGITS_AT_EACH_END)];
    return `${ends.join("…")} (${grouped(digits.length)}\u00a0digits)`;
  });

function token(text) {
  if (/^E[!<>]?=/.test(text)) {
    return ["∃", html("sup", {}, text.slice(1, -1).replace(/[!<>]=/, (sign) => SYMBOLS[sign]))];
  }
  if (/^[UB]\d/.test(text)) return [html("var", {}, text[0]), html("sub", {}, text.slice(1))];
  if (/^[xyn]$/.test(text)) return html("var", {}, text);
  return SYMBOLS[text] ?? text.replace(", ", ",\u202f");
}

/** A sentence of the catalogue, which breaks between clauses before it breaks inside one. */
export function sentence(ascii) {
  const clauses = ascii.split(/(?<= &) /).map((clause) => [
    html("span", { class: "clause" }, clause.split(TOKEN).map(token)),
    " ",
  ]);
  return html("span", { class: "sentence" }, clauses);
}

function node([tag, ...children]) {
  const parts = children.map((child) => (Array.isArray(child) ? node(child) : child));
  if (tag === "stack") return mathml("mfrac", { linethickness: "0" }, parts);
  if (tag === "mspace") return mathml("mspace", { width: "0.17em" });
  return mathml(LAYOUT.has(tag) ? tag : "mrow", {}, parts);
}

/** a(n) = …, from the tree of streamgen.explain.mathml. MathML never wraps, so each term is apart. */
export function formula({ mathml: tree }) {
  const isSign = ([tag, text]) => tag === "mo" && "+−".includes(text);
  const left = ["mrow", ["mi", "a"], ["mrow", ["mo", "("], ["mi", "n"], ["mo", ")"]]];
  const pieces = [["mrow", left, ["mo", "="]]];
  const isSum = tree[0] === "mrow" && tree.length > 3 && isSign(tree[2]);
  for (const part of isSum ? tree.slice(1) : [tree]) {
    // The empty row makes the sign infix, which spaces it.
    if (isSign(part)) pieces.push(["mrow", ["mrow"]]);
    pieces.at(-1).push(part);
  }
  return pieces.map((piece) => mathml("math", { displaystyle: "true" }, node(piece)));
}
