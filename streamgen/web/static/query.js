// The search box. It has one line, so the line ends of a pasted table stand in it as ⏎.

import { byId } from "./dom.js";

const LINE_END = " ⏎ ";
// The query travels in an address, where a character can take three of the 32,000 bytes.
const MAX_PASTED = 8000;
// The daemon knows this line, and marks each result as checked only in part.
const CUT_MARK = "# the rest is left out";

const toOneLine = (text) => text.trim().split(/\r\n|\r|\n/).join(LINE_END);

function paste(event) {
  const box = event.target;
  let text = event.clipboardData.getData("text/plain").trim();
  if (!/[\r\n]/.test(text)) return;
  event.preventDefault();
  const end = Math.max(...["\n", "\r"].map((mark) => text.lastIndexOf(mark, MAX_PASTED)));
  if (text.length > MAX_PASTED && end > 0) text = `${text.slice(0, end).trim()}\n${CUT_MARK}`;
  box.setRangeText(toOneLine(text), box.selectionStart, box.selectionEnd, "end");
}

export function startSearchBox(query) {
  const box = byId("q");
  if (query !== null) box.value = /[\r\n]/.test(query) ? toOneLine(query) : query;
  box.addEventListener("paste", paste);
  box.form.addEventListener("formdata", ({ formData }) =>
    formData.set("q", box.value.replace(/ ?⏎ ?/g, "\n")),
  );
}
