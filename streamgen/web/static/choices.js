// The controls of a list: its filters, its order and its switches.

import { html } from "./dom.js";
import { familyNames } from "./families.js";

const NAMES = ["family", "oeis", "order", "triangles", "shifts", "transforms", "coincidences"];
const SWITCHES = {
  coincidences: "Only coincidences",
  triangles: "No triangles",
  shifts: "Each shift by itself",
  transforms: "Also transforms",
};
const FAMILIES = { "": "Any", ...Object.fromEntries(familyNames.toSorted().map((name) => [name, name])) };
export const STATUSES = {
  "": "Any",
  match: "In the OEIS",
  new: "New: no match, and no transform of one",
  "no-match": "No match",
  pending: "Not yet compared",
};
const CATALOGUE_ORDERS = { "": "Oldest first", newest: "Newest first", interest: "Best first" };
const SEARCH_ORDERS = { "": "Plainest first", interest: "Best first" };

/** The choices among the parameters, without those that are the default or that others rule out. */
export function chosenIn(parameters, query) {
  const given = NAMES.map((name) => [name, parameters.get(name)]);
  const chosen = Object.fromEntries(given.filter(([, value]) => value && !["false", "include"].includes(value)));
  const isOrderIdle = chosen.order === "simplest" || (query && chosen.order === "newest");
  if (chosen.coincidences || isOrderIdle) delete chosen.order;
  if (chosen.coincidences || !query) delete chosen.transforms;
  return chosen;
}

/** Put the choices in the parameters, in place of earlier ones. */
export function withChoices(parameters, chosen) {
  const others = [...parameters].filter(([name]) => !NAMES.includes(name));
  return new URLSearchParams([...others, ...Object.entries(chosen)]);
}

function offer(select, labels, value = "") {
  // An address may have what no option has, such as two families.
  const all = Object.entries(Object.hasOwn(labels, value) ? labels : { ...labels, [value]: value });
  const isSame = String(all.map(([, text]) => text)) === String([...select].map(({ text }) => text));
  if (!isSame) select.replaceChildren(...all.map(([each, text]) => html("option", { value: each }, text)));
  select.value = value;
}

/** The form, which calls `changed` with the new choices. It stays in place, and so keeps the focus. */
export function choicesForm(query, chosen, changed) {
  const menu = (name, label) =>
    html("div", { class: "menu" }, html("label", { for: `list-${name}` }, label), html("select", { id: `list-${name}`, name }));
  const tick = ([name, label]) =>
    html("label", {}, html("input", { type: "checkbox", name, value: name === "triangles" ? "exclude" : "true" }), label);
  const form = html(
    "form",
    { class: "choices", "aria-label": "Filters and order", autocomplete: "off", change },
    menu("family", "Family"),
    menu("oeis", "OEIS status"),
    menu("order", "Order"),
    html("div", { class: "switches" }, Object.entries(SWITCHES).map(tick)),
  );
  const { family, oeis, order, shifts, transforms } = form.elements;
  let mayTransform = false;

  function show() {
    const orders = query ? SEARCH_ORDERS : CATALOGUE_ORDERS;
    offer(family, FAMILIES, chosen.family);
    offer(oeis, STATUSES, chosen.oeis);
    offer(order, chosen.coincidences ? { "": "Most surprising first" } : orders, chosen.order);
    order.disabled = Boolean(chosen.coincidences);
    for (const name in SWITCHES) form.elements[name].checked = name in chosen;
    // A list in order of discovery has every shift anyway.
    shifts.parentNode.hidden = !query && chosen.order !== "interest" && !chosen.coincidences;
    const isWanted = chosen.transforms || transforms === document.activeElement;
    transforms.parentNode.hidden = !isWanted && (!mayTransform || "coincidences" in chosen);
  }

  function change() {
    chosen = chosenIn(new FormData(form), query);
    show();
    changed(chosen);
  }

  /** Clear some choices, as a user would, and leave the focus on the first. */
  function lift(names) {
    const controls = names.map((name) => form.elements[name]);
    for (const control of controls) {
      if (control.type === "checkbox") control.checked = false;
      else control.value = "";
    }
    controls[0].focus();
    change();
  }

  function allowTransforms() {
    mayTransform = true;
    show();
  }

  show();
  return { form, lift, allowTransforms };
}
