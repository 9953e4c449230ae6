/**
 * Where a reader is in a list. It lies in the browser's history, so that Back and a reload return to it.
 *
 * @typedef {object} Bookmark
 * @property {number} loaded how many rows the list has
 * @property {string} [key] of the row that the reader is at
 * @property {number} [top] of that row, in the window
 */

/** @returns {?Bookmark} */
export function bookmark() {
  return history.state;
}

/**
 * @param {HTMLElement} body whose rows know their keys
 * @param {number} loaded
 * @param {?EventTarget} [clicked] without it, the reader is at the first row that can be seen
 */
export function setBookmark(body, loaded, clicked) {
  const rows = [...body.querySelectorAll("tr")];
  const row =
    clicked instanceof Node
      ? rows.find((each) => each.contains(clicked))
      : scrollY > 0 && rows.find((each) => each.getBoundingClientRect().top >= 0);
  history.replaceState({ loaded, ...(row && { key: row.dataset.key, top: row.getBoundingClientRect().top }) }, "");
}

/**
 * @param {HTMLElement} body
 * @param {?Bookmark} place
 */
export function returnTo(body, place) {
  const row = [...body.querySelectorAll("tr")].find((each) => each.dataset.key === place?.key);
  if (row) {
    scrollBy(0, row.getBoundingClientRect().top - (place?.top ?? 0));
    row.querySelector("a")?.focus({ preventScroll: true });
  }
}
