// The totals and the table of layers, kept up to date.

import { call, sleep } from "./api.js";
import { byId, grouped, html, put, several } from "./dom.js";

const POLL_MS = 2000;

const total = (layers, field) => layers.reduce((sum, layer) => sum + layer[field], 0);

function describe({ complete, refining_layer: layer, timeouts }) {
  const mining = layer ? `Generating layer ${layer}.` : "Counting the last sentences.";
  const aside = timeouts ? ` ${several(timeouts, "sentence")} set aside.` : "";
  return (complete ? "The search is complete." : mining) + aside;
}

function layerRow(layer, most) {
  const bar = html("td", { class: "measured" }, grouped(layer.sequences));
  bar.style.setProperty("--share", `${(100 * layer.sequences) / most}%`);
  const cells = [layer.generated, layer.counted, layer.waiting].map((count) =>
    html("td", {}, grouped(count)),
  );
  return html("tr", {}, html("th", { scope: "row" }, String(layer.layer)), cells, bar);
}

function show(status) {
  const { layers } = status;
  const totals = [
    ["sequences", status.sequences],
    ["of them products", status.products],
    ["in the OEIS", status.oeis.match],
    ...(status.oeis.pending ? [["not looked up yet", status.oeis.pending]] : []),
    ["sentences counted", total(layers, "counted")],
    ["sentences generated", total(layers, "generated")],
  ];
  const figure = ([name, count]) =>
    html("div", {}, html("dt", {}, name), html("dd", {}, grouped(count)));
  put(byId("totals"), totals.map(figure));
  const most = Math.max(1, ...layers.map((layer) => layer.sequences));
  put(byId("layers"), layers.map((layer) => layerRow(layer, most)));
  put(byId("state"), describe(status));
}

export async function watchProgress() {
  for (;;) {
    await call("status").then(show, (error) => put(byId("state"), error.message));
    do await sleep(POLL_MS);
    while (document.hidden);
  }
}
