// The box in which to count one's own sentence.

import { call } from "./api.js";
import { byId, copyButton, failure, html, note, put, several } from "./dom.js";

function result({ sentence, terms, timed_out: timedOut }) {
  const listed = terms.join(", ");
  const search = `/?${new URLSearchParams({ q: terms.slice(0, 10).join(",") })}`;
  return [
    note(html("code", {}, sentence)),
    html("p", { class: "terms" }, listed),
    timedOut && note(`The time limit was reached after ${several(terms.length, "term")}.`),
    terms.length > 0 &&
      html(
        "div",
        { class: "actions" },
        html("a", { class: "button", href: search }, "Find in the catalogue"),
        copyButton("Copy terms", listed),
      ),
  ];
}

async function count(output) {
  const token = byId("token");
  const headers = { "Content-Type": "application/json" };
  if (token.value) headers.Authorization = `Bearer ${token.value.trim()}`;
  const body = JSON.stringify({
    sentence: byId("sentence").value,
    terms: byId("terms").valueAsNumber,
  });
  put(output, note("Counting…"));
  try {
    put(output, result(await call("count", { method: "POST", headers, body })));
  } catch (error) {
    put(output, failure(error));
    if (error.status === 401) {
      byId("token-field").hidden = false;
      token.focus();
    }
  }
}

export function startCounter() {
  const [form, sentence] = [byId("count"), byId("sentence")];
  let isCounting = false;
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (isCounting) return;
    isCounting = true;
    await count(byId("counted"));
    isCounting = false;
  });
  sentence.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
    event.preventDefault();
    form.requestSubmit();
  });
  // A link fills the box but does not count, so that other sites cannot spend the daemon's time.
  sentence.value = new URLSearchParams(location.search).get("sentence") ?? "";
  if (sentence.value) sentence.focus();
}
