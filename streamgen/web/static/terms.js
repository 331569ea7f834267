// The terms or rows as they are counted, with the way to stop that or to ask for more.

import { copyButton, grouped, html, note, put, several } from "./dom.js";
import { abridged, isLong } from "./notation.js";
import { forgetSetback, setback } from "./parts.js";
import { refill } from "./states.js";
import { MOST_TERMS, SECONDS_ASKED } from "./tally.js";
import { asText, growingTriangle } from "./triangle.js";

/** Call `add(values, index of the first)` with those that are new, whenever there are some. */
export function onNewValues(tally, add) {
  let shown = 0;
  tally.watch(() => {
    if (tally.values.length > shown) add(tally.values.slice(shown), shown);
    shown = tally.values.length;
  });
}

function progress({ isCounting, isTriangle, goal, values, ending, error }) {
  const reached = several(values.length, isTriangle ? "row" : "term");
  if (isCounting) return `Counting to n = ${grouped(goal)}…`;
  if (ending.not_stored) return `${reached}. The new ones were not stored: ${ending.not_stored}.`;
  if (ending.stopped) return `Stopped after ${reached}.`;
  if (ending.refused) return `It stopped after ${reached}: ${ending.refused}.`;
  if (ending.timed_out) return `The ${ending.out_of_memory ? "memory" : "time"} limit was reached after ${reached}.`;
  return error && !values.length ? "" : `${reached}, from n = 1.`;
}

/** One button starts and stops the count, so that the focus stays on it. */
function countForm(tally) {
  const field = html("input", { type: "number", max: MOST_TERMS, required: "" });
  const button = html("button", { class: "primary count" });
  const form = html("form", { class: "actions", submit }, html("label", {}, "Up to n = ", field), button);
  function submit(event) {
    event.preventDefault();
    if (tally.isCounting) tally.stop();
    else tally.count(field.valueAsNumber, SECONDS_ASKED);
  }
  tally.watch(() => {
    const { isCounting, isTriangle, goal, values, ending } = tally;
    const [isShort, isFull] = [goal > values.length && !ending.refused, values.length >= MOST_TERMS];
    const further = Math.min(values.length + (isTriangle ? 10 : Math.max(values.length, 10)), MOST_TERMS);
    Object.assign(field, { readOnly: isCounting || isFull, min: values.length + 1, value: isShort ? goal : further });
    const label = isCounting ? "Stop" : isShort ? "Go on" : `More ${isTriangle ? "rows" : "terms"}`;
    // A click is lost if its text is replaced under the pointer.
    if (button.textContent !== label) button.textContent = label;
    if (isFull && !isCounting) refill(form, note(`The page counts up to n = ${grouped(MOST_TERMS)}.`));
  });
  return form;
}

function inOneLine(tally) {
  const line = html("p", { class: "terms all", tabindex: "0", role: "group", "aria-label": "The terms" });
  onNewValues(tally, (terms, first) => line.append(`${first ? ", " : ""}${terms.map(abridged).join(", ")}`));
  return line;
}

function asTriangle(tally) {
  const { table, add } = growingTriangle();
  onNewValues(tally, add);
  return table;
}

export function termsOf(tally) {
  const { isTriangle, values } = tally;
  // Only the status is read aloud, and not each step of the count.
  const [status, sofar, zeroth] = [html("span", { role: "status" }), html("span"), html("span")];
  const [trouble, pane] = [html("div"), isTriangle ? asTriangle(tally) : inOneLine(tally)];
  onNewValues(tally, () => tally.seconds === SECONDS_ASKED && pane.scrollTo({ top: pane.scrollHeight }));
  const text = { toString: () => (isTriangle ? asText(values) : values.join(", ")) };
  const copy = copyButton(isTriangle ? "Copy rows" : "Copy terms", text);
  tally.watch(() => {
    const { a0, error, goal, seconds } = tally;
    if (status.textContent !== progress(tally)) status.textContent = progress(tally);
    put(zeroth, a0 !== null && ` Also ${isTriangle ? "T(0,0)" : "a(0)"} = ${abridged(a0)}.`);
    put(sofar, tally.isCounting && values.length > 0 && ` Now at n = ${grouped(values.length)}.`);
    copy.disabled = !values.length;
    forgetSetback(trouble);
    refill(trouble, error && setback(trouble, error, () => tally.count(goal, seconds)));
  });
  return [html("div", { class: "bar" }, note(status, sofar, zeroth), copy, countForm(tally)), trouble, pane];
}

export function termTable(tally) {
  const body = html("tbody");
  const inFull = html("input", { type: "checkbox", change: () => put(body, tally.values.map(row)) });
  const choice = html("label", { hidden: "" }, inFull, " Show every digit");
  const cell = (term) => html("td", {}, inFull.checked ? term : abridged(term));
  const row = (term, index) => html("tr", {}, html("th", { scope: "row" }, String(index + 1)), cell(term));
  onNewValues(tally, (terms, first) => {
    body.append(...terms.map((term, index) => row(term, first + index)));
    choice.hidden &&= !terms.some(isLong);
  });
  const head = ["n", "a(n)"].map((name) => html("th", { scope: "col" }, html("var", {}, name)));
  const heads = html("thead", {}, html("tr", {}, head));
  const table = html("table", { id: "term-table", class: "numbers values" }, heads, body);
  return [html("div", { class: "pane", tabindex: "0", role: "group", "aria-label": "Table of terms" }, table), choice];
}
