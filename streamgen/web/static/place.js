// The reader's place in a list, kept so that Back, a reload and a shared address all return to it.
//
// The address has `from`, the cursor of the first row to fetch, the number of `rows`, and `at`, the
// id of the row being read. The history adds that row's height in the window, and the focused row.
// Rows are known by id, since mining may put others before them.

export const MOST_IN_A_REQUEST = 200;
const MOST_ROWS = 2 * MOST_IN_A_REQUEST;
const ROWS_ABOVE = 60;
const ROWS_BELOW = 100;
const SETTLING_MS = 100;
const IN_ADDRESS = ["from", "rows", "at"];

export function withoutPlace(parameters) {
  return new URLSearchParams([...parameters].filter(([name]) => !IN_ADDRESS.includes(name)));
}

export function savedPlace(parameters) {
  const [from, rows, at] = IN_ADDRESS.map((name) => parameters.get(name));
  return history.state?.place ?? { from, rows: Math.min(Math.floor(rows) || 0, MOST_ROWS), at };
}

const linkOf = (row) => row.querySelector("a");

/** Bring back the scroll position and the focus, as far as the list has their rows. */
export function returnTo({ at, top, focused }, list) {
  const rowWith = (id) => [...list.children].find((row) => row.dataset.id === id);
  const [row, active] = [rowWith(at), rowWith(top === undefined ? at : focused)];
  if (row) scrollBy(0, row.getBoundingClientRect().top - (top ?? 0));
  if (active && document.activeElement === document.body) linkOf(active).focus({ preventScroll: true });
}

/** The fetched `pages` to ask for again: all, or if they are too many, those around a row. */
function pagesAround(pages, index) {
  const { first, size } = pages.at(-1);
  if (first + size <= MOST_IN_A_REQUEST) return pages;
  return pages.filter((page) => page.first + page.size > index - ROWS_ABOVE && page.first < index + ROWS_BELOW);
}

/**
 * Note the place whenever it changes, until `signal`. Gives the function that notes it now.
 * Each of `pages` has its cursor `from`, the index of its `first` row, and its `size`.
 */
export function keepPlace(list, pages, isPaged, signal) {
  history.scrollRestoration = "manual";

  function save() {
    const rows = [...list.children];
    if (!rows.length || signal.aborted) return;
    const active = rows.find((row) => row.contains(document.activeElement));
    const isInView = (row) => row.getBoundingClientRect().bottom > 0;
    const isRead = active && isInView(active) && active.getBoundingClientRect().top < innerHeight;
    const row = isRead ? active : (rows.find(isInView) ?? rows.at(-1));
    const kept = pagesAround(pages, rows.indexOf(row));
    const place = {
      from: kept[0].from,
      rows: kept.reduce((sum, { size }) => sum + size, 0),
      at: row.dataset.id,
      top: row.getBoundingClientRect().top,
      focused: active?.dataset.id,
    };
    const parameters = withoutPlace(new URLSearchParams(location.search));
    for (const name of isPaged() ? IN_ADDRESS : []) if (place[name]) parameters.set(name, place[name]);
    // Who reloads at the top of a first page wants to see what is new.
    const hasMoved = isPaged() || active || scrollY > 0;
    history.replaceState(hasMoved ? { place } : null, "", `?${parameters}`);
  }

  let timer;
  function saveSoon() {
    clearTimeout(timer);
    timer = setTimeout(save, SETTLING_MS);
  }
  addEventListener("scroll", saveSoon, { signal });
  addEventListener("scrollend", save, { signal });
  addEventListener("focusin", saveSoon, { signal });
  list.addEventListener("click", ({ target }) => {
    // Safari gives a clicked link no focus.
    target.closest("a")?.focus({ preventScroll: true });
    save();
  });
  return save;
}
