// The live feed. However fast sequences come, it moves by a few rows a second.

import { apiUrl, call, findSequences, sleep } from "./api.js";
import { byId, html, put, several } from "./dom.js";
import { isOnlyDefault } from "./families.js";
import { say } from "./pulse.js";
import { badge, leadingTerms, matchBadge } from "./records.js";

const ROWS = 6;
const ROWS_A_TICK = 3;
const DIGITS = 60;
const TICK_MS = 1500;
const RETRY_MS = 2000;
const REPLACED =
  "The daemon's database was replaced or restored from a backup, so this page has started over.";

/** All rows are as high, so that nothing below the feed moves. */
function rowOf(record) {
  const [match] = record.oeis.matches;
  const verdict = match
    ? html("span", { class: "name" }, matchBadge(match), " ", match.name)
    : record.oeis.status === "no-match" && badge("no OEIS match");
  return html(
    "li",
    { "data-id": record.id },
    html("a", { class: "title", href: `/s/${record.id}`, title: record.name }, record.name),
    html("div", { class: "terms" }, leadingTerms(record, DIGITS)),
    html("div", {}, badge(record.family, "family"), " ", record.product_of && [badge("product"), " "], verdict),
  );
}

/** `onReplaced` is called when the daemon turns out to have another database than before. */
export function startFeed(onReplaced) {
  const [list, filter, family, pause] = ["feed", "feed-filter", "feed-family", "pause"].map(byId);
  let source = null;
  let place = null;
  let state = null;
  let connection = 0;
  let isInView = false;
  let isFollowing = false;
  let isPaused = false;
  let hasGap = false;
  let latest = [];
  let arrived = 0;

  const wanted = () => `family=${family.value}&${filter.value}`;
  const isHeld = () =>
    isPaused ||
    list.querySelector(":focus-visible") ||
    (matchMedia("(hover: hover)").matches && list.matches(":hover"));
  // A miner sends a thousand records a second, and a browser allows only six connections to a
  // host. So the stream is open only while it has rows to fill, or someone to see them.
  const shouldFollow = () => !document.hidden && (isInView || list.children.length < ROWS);

  function receive(event) {
    place.after = event.lastEventId;
    const record = JSON.parse(event.data);
    const isItself = (id) => id === record.id || record.other_ids.includes(id);
    const shown = [...list.children].find((item) => isItself(item.dataset.id));
    const waiting = latest.findIndex(({ id }) => isItself(id));
    if (shown) {
      if (!shown.contains(document.activeElement)) shown.replaceWith(rowOf(record));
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

  async function connect() {
    const mine = ++connection;
    const stop = () => {
      source?.close();
      source = null;
    };
    stop();
    isFollowing = shouldFollow();
    if (!isFollowing) return;
    try {
      // The database may have been replaced while the stream was closed.
      if (place) await listen().finally(() => mine === connection && stop());
      const { events, log } = await call("status");
      const { results } = await findSequences(`order=newest&limit=${ROWS}&${wanted()}`);
      if (mine !== connection) return;
      const newest = list.firstChild?.dataset.id;
      if (!newest || !isHeld()) put(list, results.map(rowOf));
      hasGap = list.firstChild?.dataset.id !== results[0]?.id;
      [latest, arrived] = [[], 0];
      place = { log, after: events };
      isFollowing = shouldFollow();
      if (isFollowing) await listen();
      tick();
    } catch {
      if (mine === connection) stop();
      await sleep(RETRY_MS);
      if (mine === connection) connect();
    }
  }

  /** It is live only while the daemon mines and the stream is open. */
  function showState(current = state) {
    state = current;
    if (!state) return;
    const isLive = state.kind === "mining" && source?.readyState === EventSource.OPEN;
    say(byId("feed-note"), isLive ? `Live. ${state.text}` : state.text);
    byId("feed-note").dataset.kind = state.kind;
  }

  function flow() {
    const since = hasGap ? "" : ` ${several(arrived, "more sequence")} since.`;
    if (isHeld()) return `${isPaused ? "You have paused this list" : "Held while you read"}.${since}`;
    if (arrived > latest.length) return `Showing ${latest.length} of the last ${several(arrived, "find")}.`;
    if (!isFollowing) return "";
    if (source?.readyState !== EventSource.OPEN) return "Connecting to the feed…";
    return list.children.length || arrived ? "" : "None so far.";
  }

  function tick() {
    if (isFollowing !== shouldFollow() || (hasGap && !isHeld())) {
      hasGap = false;
      connect();
    }
    if (source?.readyState === EventSource.CLOSED) listen().catch(() => {});
    showState();
    say(byId("feed-flow"), flow());
    if (isHeld()) return;
    list.prepend(...latest.reverse().map(rowOf));
    while (list.children.length > ROWS) list.lastChild.remove();
    [latest, arrived] = [[], 0];
  }

  function setPaused(value) {
    isPaused = value;
    pause.textContent = isPaused ? "Resume" : "Pause";
  }

  function choose() {
    setPaused(false);
    put(list);
    [latest, arrived] = [[], 0];
    connect();
  }

  /** A restart may add families, and another database may lack the one that is chosen. */
  function offerFamilies({ families }) {
    const names = families.map(({ name }) => name);
    const [every, ...offered] = family.options;
    if (offered.map(({ value }) => value).join() === names.join()) return;
    const chosen = family.value;
    put(family, every, names.map((name) => html("option", { value: name }, name)));
    family.hidden = isOnlyDefault(names);
    family.value = names.includes(chosen) ? chosen : "";
    if (family.value !== chosen) choose();
  }

  pause.addEventListener("click", () => {
    setPaused(!isPaused);
    tick();
  });
  for (const choice of [filter, family]) choice.addEventListener("change", choose);
  document.addEventListener("visibilitychange", tick);
  const notice = (changes) => {
    isInView = changes.at(-1).isIntersecting;
    tick();
  };
  new IntersectionObserver(notice, { rootMargin: "100px" }).observe(byId("latest"));
  setInterval(tick, TICK_MS);
  connect();
  return { showState, offerFamilies };
}
