/** @import {Parameters} from "./api.js" */
import { h } from "./dom.js";
import { here, note } from "./place.js";

/** @typedef {{name: string, title: string, options: Record<string, string>}} Choice a parameter, and a title for each value */

/** @type {Choice} */
const ORDER = { name: "order", title: "Order", options: { "": "Newest first", oldest: "Oldest first" } };

/**
 * The API's parameters for the filters in the URL.
 *
 * @param {string} chainOrder the list's name for it
 * @param {Choice[]} choices
 * @returns {Parameters}
 */
export function chosenFilters(chainOrder, choices) {
  const { order, from, to, ...chosen } = shownFilters(choices);
  return { ...chosen, sort: order ? chainOrder : `-${chainOrder}`, fromTime: from, toTime: to };
}

/**
 * The filters in the URL that their fields can show. Any other would filter unseen.
 *
 * @param {Choice[]} choices
 * @returns {Record<string, string>}
 */
function shownFilters(choices) {
  const place = here();
  const picked = [ORDER, ...choices].map(({ name, options }) => {
    const value = place[name] ?? "";
    return [name, Object.hasOwn(options, value) ? value : ""];
  });
  const dates = ["from", "to"].map((name) => [name, validValue(dateInput(name, place[name]))]);
  return Object.fromEntries([...picked, ...dates]);
}

/**
 * @param {string} name
 * @param {string} [value]
 */
function dateInput(name, value) {
  return h("input", { name, type: "date", min: "1970-01-01", max: "9999-12-31", value });
}

/**
 * A date that is partly cleared, or whose year is still being typed, is no filter.
 *
 * @param {HTMLInputElement} input
 */
function validValue(input) {
  return input.validity.valid ? input.value : "";
}

/**
 * @param {Choice[]} choices
 * @param {() => void} changed
 */
export function filterBar(choices, changed) {
  const shown = shownFilters(choices);
  /** @param {Event} event */
  const onchange = (event) => {
    const input = /** @type {HTMLInputElement} */ (event.target);
    if (validValue(input) !== shown[input.name]) {
      shown[input.name] = validValue(input);
      note(shown);
      changed();
    }
  };
  /** @param {Choice} choice */
  const select = ({ name, title, options }) =>
    h(
      "label",
      {},
      title,
      h(
        "select",
        { name, onchange },
        Object.entries(options).map(([value, text]) =>
          Object.assign(h("option", { selected: value === shown[name] }, text), { value }),
        ),
      ),
    );
  /**
   * @param {string} name
   * @param {string} title
   */
  const date = (name, title) => {
    const input = dateInput(name, shown[name]);
    input.addEventListener("change", onchange);
    // What is left of a date would look like a filter.
    input.addEventListener("blur", () => {
      input.value = validValue(input);
    });
    return h("label", {}, title, input);
  };
  return [[ORDER, ...choices].map(select), date("from", "From (UTC)"), date("to", "To")];
}
