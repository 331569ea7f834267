// Calls to the daemon.

const RETRIES_WHEN_BUSY = 4;
const EMPTY_PAGES = 20;

export const sleep = (milliseconds) => new Promise((wake) => setTimeout(wake, milliseconds));

// A relative address would inherit a password from the page's own, which `fetch` refuses.
export const apiUrl = (path) => `${location.origin}/api/${path}`;

/** The JSON reply, or an Error with the daemon's reason and the HTTP `status`. */
export async function call(path, options = {}) {
  let response;
  try {
    response = await fetch(apiUrl(path), options);
  } catch {
    throw new Error("The daemon does not answer.");
  }
  if (response.ok) return response.json();
  const reply = await response.json().catch(() => ({}));
  const reason = reply.error ?? `The daemon answered ${response.status}.`;
  throw Object.assign(new Error(reason), { status: response.status });
}

/** A page of results. The daemon bounds its work on each, so some are empty and are passed over. */
export async function findSequences(parameters, cursor = null) {
  for (let page = 1; ; page++) {
    const found = await call(`sequences?${parameters}${cursor ? `&cursor=${cursor}` : ""}`);
    if (found.results.length || !found.next || page === EMPTY_PAGES) return found;
    cursor = found.next;
  }
}

/** Fetch something that takes one of the daemon's few workers, waiting a little for a turn. */
export async function compute(path) {
  for (let attempt = 1; ; attempt++) {
    try {
      return await call(path);
    } catch (error) {
      if (error.status !== 429 || attempt > RETRIES_WHEN_BUSY) throw error;
      await sleep(500 * attempt);
    }
  }
}
