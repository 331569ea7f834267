// The front page.

import { showBest } from "./best.js";
import { byId, put } from "./dom.js";
import { startFeed } from "./feed.js";
import { watchProgress } from "./progress.js";

export function showFront(main) {
  put(main, byId("home").content.cloneNode(true));
  watchProgress();
  showBest();
  startFeed(showBest);
}
