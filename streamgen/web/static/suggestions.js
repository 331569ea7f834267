// Ways to go on with a name, as a list under the box. They are a help, so a failure goes unmentioned.

import { call } from "./api.js";
import { html, put, several } from "./dom.js";

const PAUSE_MS = 120;
const LONGEST = 500;
const CONTEXT = 24;
const MAY_BE_A_NAME = /^(?!.*\n).*\p{L}{2}/u;

/** What stays of the typed text is faint, and shortened, so that what is new can be seen. */
function label({ text, complete }, typed) {
  const differs = text.split("").findIndex((letter, at) => letter.toLowerCase() !== typed[at]?.toLowerCase());
  const end = differs < 0 ? text.length : differs;
  const start = text.lastIndexOf(" ", end - CONTEXT) + 1;
  const kept = html("span", { class: "kept" }, start > 0 && "… ", text.slice(start, end));
  return [kept, text.slice(end), !complete && "…"];
}

export function suggestIn(box) {
  const list = html("ul", { id: "suggestions", role: "listbox", "aria-label": "Ways to go on", tabindex: "-1" });
  const count = html("span", { class: "unseen", "aria-live": "polite" });
  let [shown, active, timer, asking] = [[], -1];

  function activate(place) {
    active = place;
    [...list.children].forEach((option, at) => option.setAttribute("aria-selected", at === place));
    const option = list.children[place];
    if (!option) return box.removeAttribute("aria-activedescendant");
    box.setAttribute("aria-activedescendant", option.id);
    option.scrollIntoView({ block: "nearest" });
  }

  function show(suggestions) {
    const option = (each, at) =>
      html("li", { id: `suggestion-${at}`, role: "option", click: () => accept(each) }, label(each, box.value));
    // That there are some is said once, and not at every letter.
    if (!shown.length || !suggestions.length) {
      put(count, suggestions.length > 0 && several(suggestions.length, "suggestion"));
    }
    shown = suggestions;
    put(list, shown.map(option)).hidden = !shown.length;
    activate(-1);
  }

  function callOff() {
    clearTimeout(timer);
    asking?.abort();
  }

  function close() {
    callOff();
    show([]);
  }

  async function ask() {
    const { signal } = (asking = new AbortController());
    const reply = await call(`suggest?${new URLSearchParams({ q: box.value })}`, { signal }).catch(() => null);
    if (!signal.aborted) show(reply?.suggestions ?? []);
  }

  function update() {
    const { value, selectionStart } = box;
    if (value.length > LONGEST || selectionStart < value.length || !MAY_BE_A_NAME.test(value)) return close();
    callOff();
    activate(-1);
    timer = setTimeout(ask, PAUSE_MS);
  }

  function accept({ text }) {
    close();
    box.value = `${text.trimEnd()} `;
    box.dispatchEvent(new Event("input"));
  }

  function keydown(event) {
    const { key } = event;
    const step = { ArrowDown: 1, ArrowUp: -1 }[key];
    if (event.isComposing || event.shiftKey) return;
    if (list.hidden) return key === "ArrowDown" ? update() : key === "Escape" && close();
    // The places go round, and one of them is the typed text.
    if (step) activate(((active + 1 + step + shown.length + 1) % (shown.length + 1)) - 1);
    else if (key === "Escape") close();
    else if ((key === "Enter" || key === "Tab") && active >= 0) accept(shown[active]);
    else return;
    event.preventDefault();
  }

  // A textarea may not have the role of a combobox.
  box.setAttribute("aria-haspopup", "listbox");
  box.setAttribute("aria-autocomplete", "list");
  box.setAttribute("aria-controls", list.id);
  box.addEventListener("input", update);
  box.addEventListener("keydown", keydown);
  box.addEventListener("blur", close);
  box.form.addEventListener("submit", close);
  // The box keeps the focus, and a phone its keyboard.
  list.addEventListener("mousedown", (event) => event.preventDefault());
  box.form.append(list, count);
  close();
}
