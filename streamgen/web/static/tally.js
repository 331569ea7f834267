// The terms or rows that a page has so far, and the count that adds to them.

import { inTurn, watched } from "./parts.js";

export const MOST_TERMS = 1000;
/** A link counts only briefly. A person who asks for more is there to stop it. */
export const [SECONDS_UNASKED, SECONDS_ASKED] = [10, 600];
const REDRAW_MS = 80;

/**
 * `values` are the terms or rows from n = 1, and only ever grow. After a count, `ending` is its
 * last line or `{stopped: true}`, unless there is an `error`.
 */
export function tallyOf({ record, count }) {
  const tally = watched({
    definition: record,
    isTriangle: Boolean(record?.rows),
    values: [...(record?.rows ?? record?.terms ?? [])],
    a0: record?.a0 ?? null,
    isCounting: false,
    ending: {},
  });
  let stopper, redraw;

  async function follow(batches) {
    let n = 0;
    for await (const batch of batches) {
      for (const line of batch) {
        const value = line.term ?? line.row;
        if (value !== undefined) tally.values[n++] = value;
        else if (!tally.definition) [tally.definition, tally.isTriangle] = [line, isTriangle(line)];
        else if ("a0" in line) tally.a0 = line.a0;
        else Object.assign(tally.ending, line);
      }
      redraw ??= setTimeout(show, REDRAW_MS);
    }
    if (!("timed_out" in tally.ending)) throw new Error("The daemon stopped before the count ended.");
  }

  function show() {
    redraw = clearTimeout(redraw);
    tally.changed();
  }

  tally.count = async (goal, seconds) => {
    stopper = new AbortController();
    const { signal } = stopper;
    Object.assign(tally, { goal, seconds, isCounting: true, ending: {}, error: null });
    show();
    try {
      await inTurn(() => follow(count(goal, seconds, signal)), signal);
    } catch (error) {
      if (signal.aborted) tally.ending = { stopped: true };
      else tally.error = error;
    }
    tally.isCounting = false;
    show();
  };
  tally.stop = () => stopper?.abort();
  // A browser may keep a page that was left, with its requests open.
  addEventListener("pagehide", tally.stop);
  return tally;
}

const isTriangle = (definition) => "statistic" in definition;

/** Count for the first time. It gives the definition as soon as that is read, or fails. */
export async function begin(tally, goal) {
  tally.count(goal, SECONDS_UNASKED);
  await tally.until(() => tally.definition || !tally.isCounting);
  if (!tally.definition) throw tally.error ?? new Error("The count was stopped.");
  return tally.definition;
}
