// The live feed. However fast sequences come, it moves by a few rows a second.

import { apiUrl, call, findSequences, sleep } from "./api.js";
import { byId, put, several } from "./dom.js";
import { recordItem } from "./records.js";

const ROWS = 10;
const ROWS_A_TICK = 3;
const TICK_MS = 1500;
const RETRY_MS = 2000;
const REPLACED =
  "The daemon's database was replaced or restored from a backup, so this page has started over.";

/** `onReplaced` is called when the daemon turns out to have another database than before. */
export function startFeed(onReplaced) {
  const [list, filter, pause, note] = ["feed", "feed-filter", "pause", "feed-note"].map(byId);
  const family = byId("feed-family");
  let source = null;
  let place = null;
  let connection = 0;
  let isPaused = false;
  let hasGap = false;
  let latest = [];
  let arrived = 0;

  const wanted = () => `family=${family.value}&${filter.value}`;
  const isBeingRead = () =>
    list.querySelector(":focus-visible") ||
    (matchMedia("(hover: hover)").matches && list.matches(":hover"));

  function receive(event) {
    place.after = event.lastEventId;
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

  // Resolves once the daemon has said whether its log is still the one that `place` lies in.
  // The browser's own reconnection is not used, as it would repeat the log's name of long ago.
  function listen() {
    source?.close();
    const stream = new EventSource(apiUrl(`stream?${new URLSearchParams(place)}&${wanted()}`));
    source = stream;
    for (const kind of ["sequence", "update"]) stream.addEventListener(kind, receive);
    return new Promise((resolve, reject) => {
      stream.addEventListener("log", (event) => {
        place.log = JSON.parse(event.data).log;
        resolve();
      });
      stream.addEventListener("reset", startOver);
      stream.addEventListener("error", () => {
        stream.close();
        reject(new Error("The stream ended."));
      });
    });
  }

  function startOver() {
    place = null;
    put(byId("replaced"), REPLACED).hidden = false;
    put(list);
    onReplaced();
    connect();
  }

  // A hidden tab lets go of its stream, since a browser allows only six connections to a host.
  async function connect() {
    const mine = ++connection;
    const stop = () => {
      source?.close();
      source = null;
    };
    stop();
    if (document.hidden) return;
    try {
      // The database may have been replaced while the tab was hidden.
      if (place) await listen().finally(() => mine === connection && stop());
      const { events, log } = await call("status");
      const { results } = await findSequences(`order=newest&limit=${ROWS}&${wanted()}`);
      if (mine !== connection) return;
      hasGap = isPaused;
      if (!isPaused) put(list, results.map(recordItem));
      [latest, arrived] = [[], 0];
      place = { log, after: events };
      await listen();
      tick();
    } catch {
      if (mine === connection) stop();
      await sleep(RETRY_MS);
      if (mine === connection) connect();
    }
  }

  function tick() {
    if (source?.readyState === EventSource.CLOSED) listen().catch(() => {});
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
