// The totals and the table of layers or of families, kept up to date.

import { call, sleep } from "./api.js";
import { byId, grouped, html, put, several } from "./dom.js";
import { isOnlyDefault } from "./families.js";

const POLL_MS = 2000;

const total = (layers, field) => layers.reduce((sum, layer) => sum + layer[field], 0);

function describe({ complete, paused, timeouts, families }) {
  const layers = families.map((family) => family.refining_layer).filter((layer) => layer !== null);
  const generating = layers.length > 1 ? "The families take turns." : `Generating layer ${layers}.`;
  const mining = layers.length ? generating : "Counting the last sentences.";
  const aside = timeouts ? ` ${several(timeouts, "sentence")} set aside.` : "";
  if (complete) return `The search is complete.${aside}`;
  return (paused ? "Mining is paused." : mining) + aside;
}

function row(heading, layer, most) {
  const bar = html("td", { class: "measured" }, grouped(layer.sequences));
  bar.style.setProperty("--share", `${(100 * layer.sequences) / most}%`);
  const cells = [layer.generated, layer.counted, layer.waiting].map((count) =>
    html("td", {}, grouped(count)),
  );
  return html("tr", {}, html("th", { scope: "row" }, heading), cells, bar);
}

function show(status) {
  const { families } = status;
  const isPlain = isOnlyDefault(families.map(({ name }) => name));
  const totals = [
    ["sequences", status.sequences],
    ["of them products", status.products],
    ["in the OEIS", status.oeis.match],
    ...(status.oeis.pending ? [["not looked up yet", status.oeis.pending]] : []),
    ["definitions counted", total(families, "counted")],
    ["definitions generated", total(families, "generated")],
  ];
  const figure = ([name, count]) =>
    html("div", {}, html("dt", {}, name), html("dd", {}, grouped(count)));
  put(byId("totals"), totals.map(figure));
  const rows = isPlain ? status.layers : families;
  const most = Math.max(1, ...rows.map((each) => each.sequences));
  const heading = ({ layer, name }) =>
    isPlain ? String(layer) : html("a", { href: `/?q=&family=${name}` }, name);
  // The links are kept, so that one which has the focus does not lose it.
  if (!byId("layers").contains(document.activeElement)) {
    put(byId("layers"), rows.map((each) => row(heading(each), each, most)));
  }
  byId("layers").parentNode.classList.toggle("by-family", !isPlain);
  put(byId("progress-title"), `Progress by ${isPlain ? "layer" : "family"}`);
  put(byId("progress-by"), isPlain ? "Literals" : "Family");
  const choice = byId("feed-family");
  choice.hidden = isPlain;
  const names = families.map(({ name }) => name);
  const [every, ...offered] = choice.options;
  // A restart may add families, and another database may lack the one that is chosen.
  if (offered.map(({ value }) => value).join() !== names.join()) {
    const chosen = choice.value;
    put(choice, every, names.map((name) => html("option", { value: name }, name)));
    choice.value = names.includes(chosen) ? chosen : "";
    if (choice.value !== chosen) choice.dispatchEvent(new Event("change"));
  }
  const pause = status.paused ? `${status.paused[0].toUpperCase()}${status.paused.slice(1)}.` : "";
  if (byId("paused").textContent !== pause) put(byId("paused"), pause).hidden = !pause;
  put(byId("state"), describe(status));
}

export async function watchProgress() {
  for (;;) {
    await call("status").then(show, (error) => put(byId("state"), error.message));
    do await sleep(POLL_MS);
    while (document.hidden);
  }
}
