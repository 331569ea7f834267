// Leaves the page only if the daemon answers. Otherwise the browser would put its own error in place of it.

import { html, put } from "./dom.js";
import { failure, refill, waiting } from "./states.js";

const PATIENCE_MS = 8000;
const NOTICEABLE_MS = 700;

const banner = html("div", { id: "unreachable" });
let latest;

async function daemonAnswers() {
  try {
    const { status } = await fetch(`${location.origin}/healthz`, { signal: AbortSignal.timeout(PATIENCE_MS) });
    // These come from a proxy. A daemon whose mining is stuck says 503, and still serves.
    return status !== 502 && status !== 504;
  } catch {
    return false;
  }
}

/** Go to an address, or else say why not in `place` and give false. A later call takes over. */
export async function leave(address, place, retry) {
  const mine = (latest = {});
  const timer = setTimeout(() => refill(place, waiting("Waiting for the daemon…")), NOTICEABLE_MS);
  const answers = await daemonAnswers();
  clearTimeout(timer);
  if (latest !== mine || answers) put(place);
  if (latest !== mine) return true;
  if (answers) location.assign(address);
  else refill(place, failure(new Error("The daemon does not answer."), retry));
  return answers;
}

/** As `leave`, with the reason in a banner. Closing that gives the focus back. */
export async function go(address, opener = document.activeElement) {
  if (await leave(address, banner, () => go(address, opener))) return;
  function click() {
    put(banner);
    opener.focus();
  }
  banner.lastChild.append(html("button", { type: "button", click }, "Stay here"));
  banner.querySelector("button").focus();
}

export function guardLinks() {
  document.body.append(banner);
  window.addEventListener("click", (event) => {
    const link = event.target.closest?.("a[href]:not([download], [target])");
    const isElsewhere = event.ctrlKey || event.metaKey || event.shiftKey || event.altKey;
    if (!link || isElsewhere || event.defaultPrevented || link.origin !== location.origin) return;
    if (link.hash && link.pathname + link.search === location.pathname + location.search) return;
    event.preventDefault();
    go(link.href, link);
  });
}
