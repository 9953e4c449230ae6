/** @typedef {Record<string, string | undefined>} Place a view with its filters, as the URL holds it */

/** @returns {Place} */
export function here() {
  return Object.fromEntries(new URLSearchParams(location.search));
}

/** @param {Place} place */
export function urlOf(place) {
  const query = new URLSearchParams(
    Object.entries(place).flatMap(([name, value]) => (value ? [[name, value]] : [])),
  ).toString();
  return query ? `?${query}` : "./";
}

/**
 * @param {string} url
 * @param {boolean} replace whether Back should pass over the present place
 */
export function go(url, replace = false) {
  history[replace ? "replaceState" : "pushState"](null, "", url);
  dispatchEvent(new PopStateEvent("popstate"));
}

/**
 * Notes a filter in the URL, for a part of the page that redraws itself.
 *
 * @param {Place} changed
 */
export function note(changed) {
  history.pushState(null, "", urlOf({ ...here(), ...changed }));
}
