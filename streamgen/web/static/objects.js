// Each kind of object in its usual way, from its `layout`. Graphs and functions are digraphs.

import { svg } from "./dom.js";
import { arrow, disc, place, step } from "./drawings.js";

const SPAN = 96;
const SQUARE = "-54 -52 108 104";

const picture = (viewBox, title, ...parts) =>
  svg("svg", { viewBox, role: "img" }, svg("title", {}, title), parts);
const text = ([x, y], content, kind = "letter") =>
  svg("text", { class: kind, x, y: y + 4 }, String(content));
const box = (x, y, width, height, kind) => svg("rect", { class: kind, x, y, width, height, rx: 3 });
const isRed = ({ atoms }, element) => Boolean(atoms.Red?.some(([red]) => red === element));
const dot = (model, element, centre) => disc(centre, isRed(model, element) ? ["red"] : []);
const named = (model, element, { ordered }) =>
  ordered ? `${element + 1}${isRed(model, element) ? " (red)" : ""}`
    : isRed(model, element) ? "red" : "o";
const groups = (model, found, [open, close]) =>
  model.layout.map((group) => open + group.map((at) => named(model, at, found)).join(" ") + close);

function word({ layout }) {
  const width = Math.min(16, 104 / layout.length);
  const left = (index) => width * (index - layout.length / 2);
  const tile = (letter, index) => [
    box(left(index), -10, width - 1, 20, `tile letter-${letter}`),
    text([left(index) + width / 2 - 0.5, 0], letter),
  ];
  return picture("-54 -14 108 28", layout.join(""), layout.map(tile));
}

function necklace({ layout }, { ordered }) {
  const bead = (letter, index) => {
    const [cx, cy] = step([0, 0], 2 * Math.PI * (index / layout.length - 0.25), 32);
    return [svg("circle", { class: `tile letter-${letter}`, cx, cy, r: 10 }), text([cx, cy], letter)];
  };
  // Where rotations count apart, a mark shows the first place.
  const start = ordered && svg("polygon", { class: "start", points: "-3,-50 3,-50 0,-44" });
  const string = svg("circle", { class: "string", r: 32 });
  return picture(SQUARE, layout.join(""), string, start, layout.map(bead));
}

function composition({ layout }, { n }) {
  const unit = Math.min(18, SPAN / n);
  const before = (index) => layout.slice(0, index).reduce((sum, part) => sum + part, 0);
  const bar = (part, index) => {
    const left = unit * (before(index) - n / 2);
    return [box(left, -10, unit * part - 1.5, 20, "tile"), text([left + (unit * part) / 2 - 1, 0], part)];
  };
  return picture("-54 -14 108 28", layout.join(" + "), layout.map(bar));
}

/** A Ferrers diagram. */
function parts({ layout }, { n }) {
  const unit = Math.min(16, SPAN / n);
  const [left, top] = [layout[0].length, layout.length].map((count) => (-unit * count) / 2);
  const row = (block, y) =>
    block.map((_, x) => box(left + unit * x, top + unit * y, unit - 1, unit - 1, "tile"));
  return picture(SQUARE, layout.map((block) => block.length).join(" + "), layout.map(row));
}

function blocks(model, found) {
  const [wide, high] = [SPAN / Math.max(6, found.n), Math.min(22, SPAN / model.layout.length)];
  const row = (block, index) => {
    const y = high * (index + 0.5 - model.layout.length / 2);
    const member = (element, place) => {
      const centre = [wide * (place + 0.5 - block.length / 2), y];
      if (!found.ordered) return dot(model, element, centre);
      return text(centre, element + 1, isRed(model, element) ? "letter red" : "letter");
    };
    const width = wide * block.length + 4;
    return [box(-width / 2, y - high / 2 + 1, width, high - 2, "tile block"), block.map(member)];
  };
  return picture(SQUARE, groups(model, found, "{}").join(""), model.layout.map(row));
}

/** Numbered, it is a grid with a dot at (i, p(i)). Otherwise its cycles follow round a circle. */
function permutation(model, found) {
  const { n } = found;
  const title = groups(model, found, "()").join("");
  if (!found.ordered) {
    const order = model.layout.flat();
    const centre = (element) => place(order.indexOf(element), n);
    const isShort = (element) => model.layout.some((c) => c.length === 2 && c.includes(element));
    const arc = ([x, y]) =>
      x === y
        ? svg("circle", { class: "string", cx: centre(x)[0], cy: centre(x)[1], r: 9 })
        : arrow(centre(x), centre(y), isShort(x) ? 12 : 0);
    const arcs = svg("g", { class: "arcs relation-0" }, model.atoms.B.map(arc));
    return picture(SQUARE, title, arcs, order.map((at) => dot(model, at, centre(at))));
  }
  const unit = Math.min(22, 80 / n);
  const edge = (unit * n) / 2;
  const lines = Array.from({ length: n + 1 }, (_, k) => unit * k - edge).map(
    (at) => `M${at},${-edge - 8} v${2 * edge} M${-edge},${at - 8} h${2 * edge}`,
  );
  const point = ([i, image]) =>
    dot(model, i, [unit * (i + 0.5) - edge, edge - 8 - unit * (image + 0.5)]);
  const cycles = model.layout.map((cycle) => `(${cycle.map((at) => at + 1).join(" ")})`).join("");
  const grid = svg("path", { class: "string", d: lines.join(" ") });
  return picture(SQUARE, title, grid, model.atoms.B.map(point), text([0, 43], cycles, "letter small"));
}

/** Leaves stand side by side, and a node above the middle of its children. */
function trees(model, { drawing }) {
  let leaves = 0;
  const nodes = [];
  function laid([element, ...subtrees], depth) {
    const children = subtrees.map((subtree) => laid(subtree, depth + 1));
    const x = children.length ? (children[0].x + children.at(-1).x) / 2 : leaves++;
    nodes.push({ element, x, depth, children });
    return nodes.at(-1);
  }
  const roots = model.layout.map((tree) => laid(tree, 0));
  const deepest = Math.max(...nodes.map((node) => node.depth));
  const [wide, high] = [Math.min(24, SPAN / leaves), Math.min(26, 80 / Math.max(deepest, 1))];
  const centre = ({ x, depth }) => [wide * (x - (leaves - 1) / 2), high * (depth - deepest / 2) + 3];
  const edges = nodes.flatMap((node) =>
    node.children.map((child) => svg("path", { d: `M${centre(node)} L${centre(child)}` })),
  );
  const mark = (root) => {
    const [x, y] = centre(root);
    return svg("polygon", { class: "start", points: `${x - 3},${y - 13} ${x + 3},${y - 13} ${x},${y - 7}` });
  };
  const bracketed = ([element, ...subtrees]) =>
    `(${isRed(model, element) ? "red" : ""}${subtrees.map(bracketed).join("")})`;
  return picture(
    SQUARE,
    model.layout.map(bracketed).join(" "),
    svg("g", { class: "arcs relation-0" }, edges),
    drawing === "rooted tree" && roots.map(mark),
    nodes.map((node) => dot(model, node.element, centre(node))),
  );
}

export const PICTURES = {
  word,
  necklace,
  composition,
  parts,
  blocks,
  permutation,
  tree: trees,
  "rooted tree": trees,
};
