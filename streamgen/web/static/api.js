// Calls to the daemon.

const RETRIES_WHEN_BUSY = 4;
const PATIENCE_MS = 5000;
// Longer than the daemon lets a request wait and work, so only one that hangs reaches it.
const SILENCE_MS = 45000;

export const sleep = (milliseconds) => new Promise((wake) => setTimeout(wake, milliseconds));

// A relative address would inherit a password from the page's own, which `fetch` refuses.
export const apiUrl = (path) => `${location.origin}/api/${path}`;

/** It lasts as long as the tab. */
export const keepToken = (token) => sessionStorage.setItem("token", token.trim());

/** What `work` gives within `patience` ms. It fails with the reason of `signal` if that called it off. */
async function fromDaemon(work, { signal, patience = SILENCE_MS }, giveUp) {
  let timer;
  const silence = new Promise((_, fail) => (timer = setTimeout(fail, patience)));
  try {
    return await Promise.race([work, silence]);
  } catch {
    giveUp?.();
    throw signal?.aborted ? signal.reason : new Error("The daemon does not answer.");
  } finally {
    clearTimeout(timer);
  }
}

/** The response, or an Error with the daemon's reason and the HTTP `status`. Busy workers are waited for. */
export async function request(path, options = {}) {
  const { body, signal } = options;
  const token = sessionStorage.getItem("token");
  const headers = { "Content-Type": "application/json" };
  // A header holds only Latin-1, and any other token is wrong anyway.
  if (token) headers.Authorization = `Bearer ${token.replace(/[^ -~]/g, "?")}`;
  const sent = body && { method: "POST", headers, body: JSON.stringify(body) };
  for (let attempt = 1; ; attempt++) {
    const silence = new AbortController();
    const either = AbortSignal.any([silence.signal, signal].filter(Boolean));
    const asked = fetch(apiUrl(path), { ...sent, signal: either });
    const response = await fromDaemon(asked, options, () => silence.abort());
    if (response.ok) return response;
    const { status } = response;
    const reply = await response.json().catch(() => ({}));
    if (status !== 429 || attempt > RETRIES_WHEN_BUSY) {
      throw Object.assign(new Error(reply.error ?? `The daemon answered ${status}.`), { status });
    }
    await sleep(500 * attempt);
  }
}

/** The JSON reply. With a `body` it is a POST. `signal` calls it off, and `patience` is in ms. */
export async function call(path, options = {}) {
  const response = await request(path, options);
  return fromDaemon(response.json(), options);
}

/** The JSON lines of a reply, in the batches in which they arrive. A line with an `error` is thrown. */
export async function* lines(path, options) {
  const response = await request(path, options);
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = ""; ; ) {
    const { done, value } = await fromDaemon(reader.read(), options, () => reader.cancel().catch(() => {}));
    if (done) return;
    const whole = (rest + value).split("\n");
    rest = whole.pop();
    const items = whole.filter(Boolean).map((line) => JSON.parse(line));
    yield items.filter((item) => !item.error);
    const failed = items.find((item) => item.error);
    if (failed) throw Object.assign(new Error(failed.error), { status: failed.status });
  }
}

/** The next page with results. Empty ones are passed over for a while, but not their notes. */
export async function findSequences(asked, cursor) {
  const deadline = Date.now() + PATIENCE_MS;
  let remark;
  for (;;) {
    const page = await call(`sequences?${asked}${cursor ? `&cursor=${encodeURIComponent(cursor)}` : ""}`);
    if (page.results.length || !page.next || Date.now() > deadline) return { note: remark, ...page };
    // That sequences await comparison is only worth saying if nothing is found.
    if (page.note?.includes("left out")) remark = page.note;
    cursor = page.next;
  }
}
