// The box in which to count a name, or one's own sentence.

import { absence } from "./absence.js";
import { call, keepToken } from "./api.js";
import { actions, byId, copyButton, failure, html, note, put, several } from "./dom.js";
import { formulaOf, inWords, lawsOf } from "./explanation.js";
import { modelGallery } from "./gallery.js";
import { matchList } from "./records.js";
import { load } from "./states.js";
import { asText, triangleTable } from "./triangle.js";

const MATCHES_SHOWN = 3;

/** Each statistic is a button that counts again by it. */
function byStatistics(statistics) {
  function click({ target }) {
    byId("by").value = target.textContent;
    byId("count").requestSubmit();
  }
  const button = (noun) => html("button", { type: "button", click }, noun);
  const choice = { id: "statistics", class: "actions", role: "group", "aria-label": "Count by" };
  return statistics.length > 0 && html("div", choice, "By", statistics.map(button));
}

function result(counted) {
  const { name, sentence, statistic, warnings, terms, rows, refused } = counted;
  const reached = rows ? several(rows.length, "row") : several(terms.length, "term");
  const limit = `The ${counted.out_of_memory ? "memory" : "time"} limit was reached after ${reached}.`;
  const listed = rows ? asText(rows) : terms.join(", ");
  const q = rows ? asText(rows.slice(0, 8)) : terms.slice(0, 10).join(",");
  const search = `/?${new URLSearchParams({ q })}`;
  return [
    note(name ?? [html("code", {}, sentence), statistic && `, by ${statistic}`]),
    warnings.map((text) => html("p", { class: "warning", role: "alert" }, `Warning: ${text}`)),
    rows ? triangleTable(rows) : html("p", { class: "terms" }, listed),
    counted.timed_out && note(refused ? `It stopped after ${reached}: ${refused}.` : limit),
    terms.length > 0 &&
      actions(
        html("a", { class: "button", href: search }, "Find in the catalogue"),
        copyButton(rows ? "Copy rows" : "Copy terms", listed),
      ),
    byStatistics(counted.statistics),
  ];
}

function oeisOf(oeis) {
  if (!oeis) return note("There was no time to look it up in the OEIS.");
  if (oeis.status === "pending") return note(`Not looked up: ${oeis.note}.`);
  if (!oeis.matches.length) return absence(oeis);
  const more = oeis.matches.length - MATCHES_SHOWN;
  return [
    matchList({ ...oeis, matches: oeis.matches.slice(0, MATCHES_SHOWN) }),
    more > 0 && note(`${several(more, "more entry agrees", "more entries agree")} too.`),
  ];
}

function explained(found, gallery) {
  const { reading, formula, oeis, timed_out: timedOut, largest_model: most } = found;
  const changes = reading?.changes.join(", ");
  return [
    reading && !found.name && [
      inWords(reading),
      changes && note(`It is read with ${changes}, which keeps every count.`),
      note(reading.legend.join(" ")),
    ],
    !found.statistic &&
      (timedOut && !formula ? note("There was no time to find a formula.") : formulaOf(formula)),
    lawsOf(found),
    oeisOf(oeis),
    most > 0 && gallery(most),
  ];
}

function post(path, question, signal) {
  keepToken(byId("token").value);
  return call(path, { body: question, signal });
}

/** Show the terms. What they mean follows when it is ready, unless `signal` calls that off. */
async function count(output, signal) {
  const sentence = byId("sentence").value;
  const by = byId("by").value.trim() || null;
  const question = { sentence, unlabelled: byId("unlabelled").checked, by };
  put(output, note("Counting…"));
  try {
    const counted = await post("count", { ...question, terms: byId("terms").valueAsNumber });
    const meaning = html("div", { id: "meaning" }, note("Working out what it counts…"));
    put(output, result(counted), meaning);
    const find = (n, limit) => post("models", { ...question, n, limit }, signal);
    const gallery = (largest) => modelGallery("own-models", find, counted, largest);
    post("explain", question, signal).then(
      (explanation) => put(meaning, explained(explanation, gallery)),
      (error) => put(meaning, failure(error)),
    );
  } catch (error) {
    put(output, failure(error));
    if (error.status === 401) {
      byId("token-field").hidden = false;
      byId("token").focus();
    }
  }
}

export function startCounter() {
  const [form, sentence] = [byId("count"), byId("sentence")];
  let isCounting = false;
  let last = new AbortController();
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (isCounting) return;
    isCounting = true;
    last.abort();
    last = new AbortController();
    await count(byId("counted"), last.signal);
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

export function showDefinition(place, text, parameters) {
  const by = parameters.get("by");
  const body = { sentence: text, by, unlabelled: parameters.get("unlabelled") === "true", terms: 10 };
  const output = load(html("div"), "Counting…", async () => result(await call("count", { body })));
  put(place, html("h1", {}, text), output);
}
