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
  const place = here();
  return {
    ...Object.fromEntries(choices.map((choice) => [choice.name, place[choice.name]])),
    sort: place.order === "oldest" ? chainOrder : `-${chainOrder}`,
    fromTime: place.from,
    toTime: place.to,
  };
}

/**
 * @param {Choice[]} choices
 * @param {() => void} changed
 */
export function filterBar(choices, changed) {
  const place = here();
  /** @param {Event} event */
  const onchange = (event) => {
    const input = /** @type {HTMLInputElement} */ (event.target);
    // A year is valid from its first digit on, while it is still being typed.
    if (input.validity.valid) {
      note({ [input.name]: input.value });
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
          Object.assign(h("option", { selected: value === (place[name] ?? "") }, text), { value }),
        ),
      ),
    );
  /**
   * @param {string} name
   * @param {string} title
   */
  const date = (name, title) =>
    h(
      "label",
      {},
      title,
      h("input", { name, type: "date", min: "1970-01-01", max: "9999-12-31", value: place[name], onchange }),
    );
  return [[ORDER, ...choices].map(select), date("from", "From (UTC)"), date("to", "To")];
}
