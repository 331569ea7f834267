// What the parts of a sequence's page share: turns at the daemon, one way to recover, and the address.

import { note } from "./dom.js";
import { failure, load } from "./states.js";

// A browser opens six connections for all its tabs. Three let a click pass a count and an explanation.
let freeLanes = 3;
const queue = [];

/** Run `work` once the requests before it leave room. `signal` takes it out of the queue. */
export async function inTurn(work, signal) {
  if (freeLanes > 0) freeLanes--;
  else await placeInQueue(signal);
  try {
    return await work();
  } finally {
    if (queue.length) queue.shift()();
    else freeLanes++;
  }
}

function placeInQueue(signal) {
  return new Promise((go, leave) => {
    queue.push(go);
    signal?.addEventListener("abort", () => {
      if (queue.includes(go)) queue.splice(queue.indexOf(go), 1);
      leave(signal.reason);
    });
  });
}

let lastChore = Promise.resolve();

/** As `inTurn`, for what is far down the page. These go one by one, so that a click finds room. */
export function atLeisure(work, signal) {
  const done = lastChore.then(() => inTurn(work, signal));
  lastChore = done.catch(() => {});
  return done;
}

const retries = new Map();
let tokenForm;

function retryAll() {
  const all = [...retries];
  retries.clear();
  for (const [place, retry] of all) if (place.isConnected) retry();
}

/** What `place` shows for an error. One "Try again", or one token, mends every part that failed. */
export function setback(place, error, retry) {
  if ([400, 403, 404, 413, 422].includes(error.status)) return failure(error, retry);
  retries.set(place, retry);
  if (error.status !== 401) return failure(error, retryAll);
  if (tokenForm?.isConnected) return note("This waits for the token too.");
  const asking = failure(error, retryAll);
  tokenForm = [asking].flat().at(-1);
  return asking;
}

export const forgetSetback = (place) => retries.delete(place);

const running = new WeakMap();

/** Fill `place` with what `work(signal)` gives. What it was waiting for before is called off. */
export function part(place, text, work) {
  running.get(place)?.abort();
  forgetSetback(place);
  const { signal } = running.set(place, new AbortController()).get(place);
  const fail = (error) => !signal.aborted && setback(place, error, () => part(place, text, work));
  // What is below it stays where it is until the new content has come.
  place.style.minHeight = place.offsetHeight ? `${place.offsetHeight}px` : "";
  const release = () => signal.aborted || (place.style.minHeight = "");
  return load(place, text, () => work(signal).catch(fail).finally(release));
}

/** A state that calls its watchers when it has `changed`. */
export function watched(fields) {
  const watchers = new Set();
  return {
    ...fields,
    watch: (watcher) => watchers.add(watcher) && watcher(),
    changed: () => [...watchers].forEach((watcher) => watcher()),
    until(holds) {
      return new Promise((done) => {
        const check = () => holds() && watchers.delete(check) && done();
        this.watch(check);
      });
    },
  };
}

/** Keep a choice in the address, or with null take it out. */
export function remember(name, value) {
  const address = new URL(location);
  if (value === null) address.searchParams.delete(name);
  else address.searchParams.set(name, value);
  history.replaceState(history.state, "", address);
}

/** The address of a definition's page. Choices that are null or false are left out. */
export function addressOf(text, isName, choices = {}) {
  const given = Object.entries(choices).filter(([, value]) => value);
  return `/?${new URLSearchParams([["q", text], ["as", isName ? "name" : "sentence"], ...given])}`;
}
