// The explanation of a sequence, which comes in one stream and is shown in many parts.

import { inTurn, watched } from "./parts.js";

/** Gives a function that waits for a field, and then gives all that have come. A lost stream starts anew. */
export function factsOf(source) {
  const found = {};
  let stream;

  function start() {
    const mine = watched({ isOver: false, error: null });
    inTurn(async () => {
      for await (const batch of source.explain()) {
        Object.assign(found, ...batch);
        mine.changed();
      }
      if (!("timed_out" in found)) throw new Error("The daemon stopped before it had answered.");
    })
      .catch((error) => ([mine.error, stream] = [error, null]))
      .then(() => Object.assign(mine, { isOver: true }).changed());
    return mine;
  }

  return async (field) => {
    if (field in found) return found;
    const mine = (stream ??= start());
    await mine.until(() => field in found || mine.isOver);
    if (mine.error && !(field in found)) throw mine.error;
    return found;
  };
}
