// Chooses the view from the address: /s/ID, /?q=TERMS, or the front page.

import { showBest } from "./best.js";
import { startCounter } from "./count.js";
import { byId, put } from "./dom.js";
import { startFeed } from "./feed.js";
import { watchProgress } from "./progress.js";
import { startSearchBox } from "./query.js";
import { showSearch } from "./search.js";
import { showSequence } from "./sequence.js";

const main = byId("main");
const parameters = new URLSearchParams(location.search);
const query = parameters.get("q");
const [, id] = location.pathname.match(/^\/s\/([^/]+)/) ?? [];

startSearchBox(query);
if (id) {
  showSequence(main, id);
} else if (query !== null) {
  showSearch(main, query.trim(), parameters);
} else {
  put(main, byId("home").content.cloneNode(true));
  watchProgress();
  showBest();
  startFeed(showBest);
  startCounter();
}

document.addEventListener("keydown", (event) => {
  const isTyping = event.target.matches("input, textarea, select");
  if (event.key !== "/" || isTyping || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  byId("q").focus();
  byId("q").select();
});
