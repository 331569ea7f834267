// What a part of the page shows while it loads, and when that fails.

import { keepToken } from "./api.js";
import { actions, html, note, put } from "./dom.js";

export const waiting = (text) => html("p", { class: "note waiting", role: "status" }, text);

function tokenForm(retry) {
  const field = html("input", { type: "password", autocomplete: "off", required: "" });
  function submit(event) {
    event.preventDefault();
    keepToken(field.value);
    retry();
  }
  requestAnimationFrame(() => field.focus());
  const refused = sessionStorage.getItem("token") ? "That token was refused. " : "";
  return [
    note(refused, "This daemon counts only for those who have its token."),
    html("form", { class: "actions", submit }, html("label", {}, "Token ", field), html("button", {}, "Use it")),
  ];
}

/** The reason, and a way to `retry` unless the request itself is at fault. */
export function failure(error, retry) {
  if (error.status === 401) return tokenForm(retry);
  const isFinal = [400, 403, 404, 413].includes(error.status);
  return [
    html("p", { class: "error", role: "alert" }, error.message),
    !isFinal && actions(html("button", { type: "button", click: retry }, "Try again")),
  ];
}

/** Replace the children of `place`. If one of them had the focus, it stays there. */
export function refill(place, ...children) {
  const hadFocus = place.contains(document.activeElement);
  put(place, children);
  if (hadFocus && !place.contains(document.activeElement)) {
    place.tabIndex = -1;
    place.focus({ preventScroll: true });
  }
  return place;
}

const latest = new WeakMap();

/** Fill `place` with what `work` gives, unless a later load has taken it over. Gives `place` at once. */
export function load(place, text, work) {
  const mine = latest.set(place, {}).get(place);
  const show = (content) => latest.get(place) === mine && refill(place, content);
  const retry = () => load(place, text, work);
  show(waiting(text));
  work().then(show, (error) => error.name === "AbortError" || show(failure(error, retry)));
  return place;
}
