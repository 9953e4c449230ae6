/** @import {Parameters} from "./api.js" */
/** @import {AsOf} from "./asof.js" */
/** @import {Child} from "./dom.js" */
/** @import {Pending, PendingStatus} from "./types.js" */
import { change } from "./amounts.js";
import { get } from "./api.js";
import { onChange } from "./chain.js";
import { h, refill } from "./dom.js";
import * as format from "./format.js";
import { blockLink, failureBox, heading, lines, link } from "./parts.js";

/** A transaction arrives without a block, which nothing announces. */
const BETWEEN_LOOKS_MILLISECONDS = 5000;

/**
 * @param {string} _id
 * @param {AsOf} asOf
 */
export function pending(_id, asOf) {
  return [
    heading("", "Pending transactions"),
    h("p", { class: "lead" }, "Those that were sent through this index, and that no block has yet."),
    watched(
      {},
      asOf,
      (items) => rows("Waiting", items) || h("p", { class: "card part" }, "None is waiting."),
      failureBox,
    ),
  ];
}

/**
 * A wallet's pending transactions. It shows nothing while there are none, and leaves a failure to the page's other parts.
 *
 * @param {Parameters} filter
 * @param {AsOf} asOf
 */
export function pendingOf(filter, asOf) {
  return watched(
    filter,
    asOf,
    (items) => rows("Pending, and not in the balance yet", items),
    () => null,
  );
}

/**
 * What has become of a transaction that is not in the page's chain.
 *
 * @param {PendingStatus} sent
 */
export function outcomeOf({ status, block, reason }) {
  if (status === "dropped") {
    return h("p", { class: "warning" }, "It was dropped. ", reason);
  }
  return h(
    "p",
    { class: "card part" },
    block
      ? ["It has just got into block ", blockLink(block), "."]
      : "It is pending: it was sent through this index, and waits for a block. This page will then show it.",
  );
}

/**
 * @param {string} title
 * @param {Pending[]} items
 */
function rows(title, items) {
  return lines(
    title,
    items.map((tx) => [
      h("div", {}, link("transaction", tx.hash), h("small", {}, `sent ${format.time(tx.arrived)}`)),
      tx.change !== undefined && h("div", { class: "figure" }, change(tx.change)),
    ]),
  );
}

/**
 * @param {Parameters} filter
 * @param {AsOf} asOf
 * @param {(items: Pending[]) => Child} draw
 * @param {(failure: unknown, retry: () => void) => Child} drawFailure
 */
function watched(filter, asOf, draw, drawFailure) {
  const holder = h("div", { class: "pending" });
  let shown = "";
  let looks = 0;
  async function look() {
    const own = ++looks;
    /** @type {[string, () => Child]} */
    const [version, make] = await get("pending", filter, asOf.signal).then(
      ({ items }) => [JSON.stringify(items), () => draw(items)],
      (failure) => [String(failure), () => drawFailure(failure, look)],
    );
    if (own === looks && version !== shown) {
      shown = version;
      refill(holder, make());
    }
  }
  const timer = setInterval(() => document.hidden || look(), BETWEEN_LOOKS_MILLISECONDS);
  asOf.signal.addEventListener("abort", () => clearInterval(timer));
  onChange(look, asOf.signal);
  return holder;
}
