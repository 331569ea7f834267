// What the daemon is doing. Every part of the front page has it from here, so they all agree.

import { call, sleep } from "./api.js";
import { several } from "./dom.js";

const POLL_MS = 2000;
// A frozen daemon keeps its connections open, so only a timer shows that nothing comes.
const SILENCE_SECONDS = 5;
const MINUTE_MS = 60000;

const trouble = (word, text) => ({ kind: "trouble", word, text });

const SILENT = trouble(
  "Not answering",
  `The daemon has not answered for over ${SILENCE_SECONDS} seconds. It may hang, or be suspended. ` +
    "This page keeps trying.",
);
const GONE = trouble(
  "No connection",
  "The daemon cannot be reached. If it has stopped, its log says why. This page keeps trying.",
);
const COMPLETE = {
  kind: "resting",
  word: "Search complete",
  text: "The search is complete, so no more sequences will come.",
};
const IDLE = {
  kind: "resting",
  word: "Not mining",
  text:
    "The daemon is not mining, though the search is unfinished. If it has done the families " +
    "that --family named, restart it without that flag to go on with the others.",
};

function stateOf({ problems, mining }, { paused, complete }, quietMinutes) {
  if (problems.length) {
    const advice = "See its log. A restart loses nothing.";
    return trouble("Stuck", `The daemon is stuck: ${problems.join("; ")}. ${advice}`);
  }
  if (paused) return trouble("Paused", `${paused[0].toUpperCase()}${paused.slice(1)}.`);
  if (complete) return COMPLETE;
  if (!mining) return IDLE;
  const quiet = quietMinutes ? ` Nothing new for ${several(quietMinutes, "minute")}.` : "";
  return { kind: "mining", word: "Mining", text: `The daemon is mining.${quiet}` };
}

/** The health comes first, so a daemon that has just finished has a status that says so. */
async function ask(signal) {
  const health = await (await fetch(`${location.origin}/healthz`, { signal })).json();
  return [health, await call("status", { signal })];
}

/**
 * Call `show(state, status)` every few seconds while the tab is visible. A state has a `kind`
 * (mining, resting or trouble), a `word` and a `text`. There is no status if no answer came.
 */
export async function watchDaemon(show) {
  let [sequences, lastFind] = [null, 0];
  for (;;) {
    const silence = new AbortController();
    const timer = setTimeout(() => silence.abort(), 1000 * SILENCE_SECONDS);
    const [health, status] = await ask(silence.signal).catch(() => []);
    clearTimeout(timer);
    if (status) {
      if (status.sequences !== sequences) [sequences, lastFind] = [status.sequences, Date.now()];
      show(stateOf(health, status, Math.floor((Date.now() - lastFind) / MINUTE_MS)), status);
    } else {
      show(silence.signal.aborted ? SILENT : GONE);
    }
    do await sleep(POLL_MS);
    while (document.hidden);
  }
}

/** Show a text, unless it is there already: a reader may be selecting it, or hearing it. */
export function say(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** How many sequences have been compared with the OEIS. */
export const comparedIn = ({ oeis }) => oeis.match + oeis["no-match"];
