/** @import {Child} from "./dom.js" */
/** @import {Metadatum} from "./types.js" */
import { h } from "./dom.js";

/**
 * Strangers write metadata, so it is text alone: its links are not links, and its images are not loaded.
 *
 * @param {Metadatum} value
 */
export function metadata(value) {
  return h(
    "div",
    { class: "metadata" },
    value.json === null ? h("p", { class: "full" }, value.cbor) : tree(value.json),
  );
}

/**
 * @param {unknown} value
 * @returns {Child}
 */
function tree(value) {
  if (typeof value !== "object" || value === null) {
    return h("bdi", {}, String(value));
  }
  return Array.isArray(value)
    ? h(
        "ul",
        {},
        value.map((item) => h("li", {}, tree(item))),
      )
    : h(
        "dl",
        {},
        Object.entries(value).map(([name, item]) =>
          h("div", {}, h("dt", {}, h("bdi", {}, name)), h("dd", {}, tree(item))),
        ),
      );
}
