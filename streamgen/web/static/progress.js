// The totals, and the table of layers or of families.

import { byId, grouped, html, put, several } from "./dom.js";
import { isOnlyDefault } from "./families.js";
import { comparedIn, say } from "./pulse.js";

const total = (layers, field) => layers.reduce((sum, layer) => sum + layer[field], 0);

function describe({ kind, word }, { timeouts, families }) {
  const layers = families.map((family) => family.refining_layer).filter((layer) => layer !== null);
  const generating = layers.length > 1 ? "The families take turns." : `Generating layer ${layers}.`;
  const mining = layers.length ? generating : "Counting the last definitions.";
  const aside = timeouts ? ` ${several(timeouts, "definition")} set aside.` : "";
  return (kind === "mining" ? mining : `${word}.`) + aside;
}

function row(heading, layer, most) {
  const bar = html("td", { class: "measured" }, grouped(layer.sequences));
  bar.style.setProperty("--share", `${(100 * layer.sequences) / most}%`);
  const cells = [layer.generated, layer.counted, layer.waiting].map((count) =>
    html("td", {}, grouped(count)),
  );
  return html("tr", {}, html("th", { scope: "row" }, heading), cells, bar);
}

function showTotals(status) {
  const totals = [
    ["sequences", status.sequences],
    ["of them products", status.products],
    ["definitions counted", total(status.families, "counted")],
    ["compared with the OEIS", comparedIn(status)],
    ...(comparedIn(status) ? [["found there", status.oeis.match]] : []),
  ];
  const figure = ([name, count]) =>
    html("div", {}, html("dt", {}, name), html("dd", {}, grouped(count)));
  put(byId("totals"), totals.map(figure));
}

/** Without a `status`, the last figures stay. */
export function showProgress(state, status) {
  if (!status) return say(byId("state"), `${state.word}. These figures may be out of date.`);
  const isPlain = isOnlyDefault(status.families.map(({ name }) => name));
  const rows = isPlain ? status.layers : status.families;
  const most = Math.max(1, ...rows.map((each) => each.sequences));
  showTotals(status);
  put(byId("layers"), rows.map((each) => row(each.name ?? String(each.layer), each, most)));
  say(byId("progress-by"), isPlain ? "Literals" : "Family");
  say(byId("state"), describe(state, status));
}
