// Builds elements. A string always becomes a text node, and is never parsed as markup.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else element.setAttribute(name, value);
  }
  return put(element, children);
}

const builder = (namespace) => (tag, attributes = {}, ...children) =>
  fill(document.createElementNS(`http://www.w3.org/${namespace}`, tag), attributes, children);

export const html = builder("1999/xhtml");
export const svg = builder("2000/svg");
export const mathml = builder("1998/Math/MathML");

/** Replace an element's children. Arrays are flattened, and false, null and "" are left out. */
export function put(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter(Boolean));
  return element;
}

export const byId = (id) => document.getElementById(id);
export const note = (...children) => html("p", { class: "note" }, children);
export const actions = (...children) => html("div", { class: "actions" }, children);
export const grouped = (number) => BigInt(number).toLocaleString("en");
export const several = (number, one, many = `${one}s`) =>
  `${grouped(number)} ${String(number) === "1" ? one : many}`;

export const section = (title, ...children) =>
  html("section", {}, html("h2", {}, title), children);

export function copyButton(label, text) {
  const button = html("button", { type: "button", "aria-live": "polite", click: copy }, label);
  async function copy() {
    try {
      await navigator.clipboard.writeText(text);
    } catch {
      // Browsers withhold the clipboard from plain HTTP on other hosts than this one.
      window.prompt("Copy this:", text);
      return;
    }
    button.textContent = "Copied";
    setTimeout(() => (button.textContent = label), 1200);
  }
  return button;
}
