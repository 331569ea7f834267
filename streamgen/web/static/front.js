// The front page: what this is for, the box, and the ways into the catalogue.

import { startTastes } from "./best.js";
import { byId, put, several } from "./dom.js";
import { examples } from "./examples.js";
import { startFeed } from "./feed.js";
import { showProgress } from "./progress.js";
import { comparedIn, say, watchDaemon } from "./pulse.js";
import { startTiles } from "./tiles.js";

/** Nothing is called new until something has been compared with the OEIS. */
function showWays(status) {
  const way = byId("way-new");
  const [title, subtitle, heading, filter] = comparedIn(status)
    ? ["The best new sequences", "No OEIS match has been found", "The best new", "&oeis=new"]
    : ["The best sequences", "Not yet compared with the OEIS", "The best so far", ""];
  say(way.firstElementChild, title);
  say(way.lastElementChild, subtitle);
  say(byId("best-new-title"), heading);
  way.href = byId("more-new").href = `/?q=&order=interest${filter}`;
  const size = status.sequences ? `${several(status.sequences, "sequence")} mined` : "Nothing mined yet";
  say(byId("catalogue-size"), size);
}

export function showFront(main) {
  put(main, byId("home").content.cloneNode(true));
  put(byId("hero-box"), document.querySelector("form[role=search]"), examples());
  const tastes = startTastes();
  const feed = startFeed(tastes.forget);
  const parts = [showWays, startTiles(), tastes.show, feed.offerFamilies];
  watchDaemon((state, status) => {
    say(byId("pulse"), state.word);
    byId("pulse").dataset.kind = state.kind;
    feed.showState(state);
    showProgress(state, status);
    if (status) for (const show of parts) show(status);
  });
}
