// The box that takes anything. It grows with its text, Enter submits it, and Shift+Enter starts a line.

import { byId, html, put } from "./dom.js";
import { leave } from "./leaving.js";
import { suggestIn } from "./suggestions.js";

// The text travels in an address of at most 32,000 bytes, where a tab or a comma takes three.
const MAX_PASTED = 8000;
const MAX_ADDRESS = 30000;
// The daemon knows this line, and marks each result as checked only in part.
export const CUT_MARK = "# the rest is left out";

/** Where a text is answered, by its first reading or by that of one kind. */
export const addressOf = (text, kind) => `/?${new URLSearchParams({ q: text, ...(kind && { as: kind }) })}`;

/** The start of a long text: its whole lines, or if the first is too long, its whole terms. */
function startOf(text) {
  const start = text.slice(0, MAX_PASTED + 1);
  const whole = start.match(/^[^]*(?=[\r\n])/) ?? start.match(/^.*(?=[,;])/) ?? start.match(/^.*(?=\s)/);
  return whole && `${whole[0].trim()}\n${CUT_MARK}`;
}

function paste(event) {
  const box = event.target;
  const text = event.clipboardData.getData("text/plain").trim();
  const start = text.length > MAX_PASTED && startOf(text);
  if (!start) return;
  event.preventDefault();
  box.setRangeText(start, box.selectionStart, box.selectionEnd, "end");
  box.dispatchEvent(new Event("input"));
  box.scrollTop = box.scrollHeight;
}

function fit(box) {
  box.classList.toggle("lines", box.value.trim().includes("\n"));
  box.style.height = "";
  if (box.value) box.style.height = `${box.scrollHeight + box.offsetHeight - box.clientHeight}px`;
}

function focusOnSlash(box, event) {
  const isTyping = event.target.matches("input, textarea, select");
  if (event.key !== "/" || isTyping || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  box.focus();
  box.select();
}

export function startBox(text) {
  const box = byId("q");
  const trouble = html("div", { class: "trouble" });

  function submit() {
    const address = addressOf(box.value.trim());
    if (address.length <= MAX_ADDRESS) return leave(address, trouble, submit);
    const advice = "This is too long for the page. Give only its start, or give it to the command line as a file.";
    return put(trouble, html("p", { class: "error", role: "alert" }, advice));
  }

  function restore() {
    box.value = text;
    fit(box);
  }

  suggestIn(box);
  box.form.append(trouble);
  box.form.addEventListener("submit", (event) => {
    event.preventDefault();
    submit();
  });
  box.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.shiftKey || event.isComposing || event.defaultPrevented) return;
    event.preventDefault();
    box.form.requestSubmit();
  });
  box.addEventListener("paste", paste);
  box.addEventListener("input", () => {
    put(trouble);
    fit(box);
  });
  document.addEventListener("keydown", (event) => focusOnSlash(box, event));
  window.addEventListener("resize", () => fit(box));
  // A page that comes back from the browser's memory still holds the text that led away from it.
  window.addEventListener("pageshow", (event) => event.persisted && restore());
  // What was typed before the script arrived stays.
  if (!box.value) restore();
}
