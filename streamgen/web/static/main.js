// Chooses the view from the address: /s/ID, /?q=TEXT, or the front page.

import { showAnswer } from "./answer.js";
import { byId } from "./dom.js";
import { guardLinks } from "./leaving.js";
import { startBox } from "./query.js";
import { showFront, showSearch, showSequence } from "./views.js";

const main = byId("main");
const parameters = new URLSearchParams(location.search);
const text = parameters.get("q")?.trim();
const [, id] = location.pathname.match(/^\/s\/([^/]+)/) ?? [];

startBox(text ?? "");
guardLinks();
if (id) showSequence(main, id, parameters);
else if (text) showAnswer(main, text, parameters);
else if (text === "") showSearch(main, text, parameters);
else showFront(main);
