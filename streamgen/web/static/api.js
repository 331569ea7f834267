// Calls to the daemon.

const RETRIES_WHEN_BUSY = 4;
const PATIENCE_MS = 5000;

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

/** The next page with results. Empty ones are passed over for a while, but not their notes. */
export async function findSequences(asked, cursor) {
  const deadline = Date.now() + PATIENCE_MS;
  let remark;
  for (;;) {
    const page = await compute(`sequences?${asked}${cursor ? `&cursor=${cursor}` : ""}`);
    if (page.results.length || !page.next || Date.now() > deadline) return { note: remark, ...page };
    // That sequences await comparison is only worth saying if nothing is found.
    if (page.note?.includes("left out")) remark = page.note;
    cursor = page.next;
  }
}

/** Fetch something that takes one of the daemon's few workers, and retry while they are busy. */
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
