/** @import {AsOf} from "./asof.js" */
/** @import {Child} from "./dom.js" */
/** @import {Input, Output, TransactionDetail} from "./types.js" */
import { quantities, total } from "./amounts.js";
import { get, is } from "./api.js";
import { h } from "./dom.js";
import * as format from "./format.js";
import { folded, later, lines, link, scriptLink, section } from "./parts.js";
import { plutusTree } from "./plutus.js";

/**
 * The inputs or the outputs of a transaction, each with where it came from or where it was spent.
 *
 * @param {string} title
 * @param {(Input | Output)[]} all
 * @param {TransactionDetail} tx
 * @param {AsOf} asOf
 */
export function outputs(title, all, tx, asOf) {
  /** @type {Child[]} */
  const rows = all.map((output) => [
    h(
      "div",
      {},
      output.address === undefined ? "Not in this index" : link("address", output.address),
      h("small", {}, "tx" in output ? ["from ", link("transaction", output.tx, `#${output.index}`)] : fate(output)),
      output.scriptHash && h("small", {}, "holds the script ", scriptLink(output.scriptHash)),
    ),
    h("div", { class: "figure" }, output.lovelace && format.ada(output.lovelace), quantities(output.assets ?? {})),
    output.datumHash && datum(output.datumHash, tx, asOf.signal),
  ]);
  if (rows.length > 1) {
    rows.push([h("strong", {}, "Total"), h("strong", { class: "figure" }, total(all))]);
  }
  if (all.some((output) => output.spent === false)) {
    rows.push(h("small", {}, "Unspent as of block ", asOf.blockLink()));
  }
  return lines(title, rows) || section(title, h("p", { class: "quiet" }, "None"));
}

/** @param {Output} output */
function fate({ index, spent, spentBy }) {
  return [
    `#${index} `,
    spentBy ? ["spent in ", link("transaction", spentBy.tx)] : spent && "spent",
    spent === false && h("span", { class: "badge good" }, "unspent"),
  ];
}

/**
 * @param {string} hash
 * @param {TransactionDetail} tx
 * @param {AbortSignal} signal
 */
function datum(hash, tx, signal) {
  const own = tx.datums.find((each) => each.hash === hash);
  const load = () =>
    get(`datums/${hash}`, {}, signal).then(plutusTree, (failure) => {
      if (is(failure, "not_found")) {
        return h("p", { class: "quiet" }, "This index has no datum with that hash.");
      }
      throw failure;
    });
  return folded("Datum", () => [h("p", { class: "full" }, hash), own ? plutusTree(own) : later(load)]);
}
