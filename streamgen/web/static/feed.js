// The live feed. However fast sequences come, it moves by a few rows a second.

import { call, findSequences, sleep } from "./api.js";
import { byId, put, several } from "./dom.js";
import { recordItem } from "./records.js";

const ROWS = 10;
const ROWS_A_TICK = 3;
const TICK_MS = 1500;
const RETRY_MS = 2000;

export function startFeed() {
  const [list, filter, pause, note] = ["feed", "feed-filter", "pause", "feed-note"].map(byId);
  const family = byId("feed-family");
  let source = null;
  let connection = 0;
  let isPaused = false;
  let hasGap = false;
  let latest = [];
  let arrived = 0;

  const isBeingRead = () =>
    list.querySelector(":focus-visible") ||
    (matchMedia("(hover: hover)").matches && list.matches(":hover"));

  function receive(event) {
    const record = JSON.parse(event.data);
    const isItself = (id) => id === record.id || record.other_ids.includes(id);
    const shown = [...list.children].find((item) => isItself(item.dataset.id));
    const waiting = latest.findIndex(({ id }) => isItself(id));
    if (shown) {
      if (!shown.contains(document.activeElement)) shown.replaceWith(recordItem(record));
    } else if (waiting >= 0) {
      latest[waiting] = record;
    } else if (event.type === "sequence" || filter.value.startsWith("oeis")) {
      // The lookup ends after a sequence is announced, so an update is what passes that filter.
      latest = [...latest.slice(1 - ROWS_A_TICK), record];
      arrived += 1;
    }
  }

  // A hidden tab lets go of its stream, since a browser allows only six connections to a host.
  async function connect() {
    const mine = ++connection;
    source?.close();
    source = null;
    if (document.hidden) return;
    try {
      const wanted = `family=${family.value}&${filter.value}`;
      const { events } = await call("status");
      const { results } = await findSequences(`order=newest&limit=${ROWS}&${wanted}`);
      if (mine !== connection) return;
      hasGap = isPaused;
      if (!isPaused) put(list, results.map(recordItem));
      [latest, arrived] = [[], 0];
      source = new EventSource(`/api/stream?after=${events}&${wanted}`);
      for (const kind of ["sequence", "update"]) source.addEventListener(kind, receive);
      source.addEventListener("open", tick);
    } catch {
      await sleep(RETRY_MS);
      if (mine === connection) connect();
    }
  }

  function tick() {
    if (source?.readyState === EventSource.CLOSED) connect();
    if (isPaused || isBeingRead()) {
      const why = isPaused ? "Paused" : "Held while you read";
      note.textContent = `${why}. ${several(arrived, "new sequence")} since.`;
      return;
    }
    if (source?.readyState !== EventSource.OPEN) note.textContent = "Connecting to the daemon…";
    else if (arrived > latest.length) {
      note.textContent = `Live. Showing ${latest.length} of the last ${several(arrived, "find")}.`;
    } else note.textContent = list.children.length || arrived ? "Live." : "Live. None yet.";
    list.prepend(...latest.reverse().map(recordItem));
    while (list.children.length > ROWS) list.lastChild.remove();
    [latest, arrived] = [[], 0];
  }

  function setPaused(value) {
    isPaused = value;
    pause.textContent = isPaused ? "Resume" : "Pause";
    if (hasGap && !isPaused) connect();
    tick();
  }

  pause.addEventListener("click", () => setPaused(!isPaused));
  for (const choice of [filter, family]) {
    choice.addEventListener("change", () => {
      setPaused(false);
      connect();
    });
  }
  document.addEventListener("visibilitychange", connect);
  setInterval(tick, TICK_MS);
  connect();
}
