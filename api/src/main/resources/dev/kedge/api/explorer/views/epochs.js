/** @import {AsOf} from "../asof.js" */
/** @import {Epoch} from "../types.js" */
import { get } from "../api.js";
import { h } from "../dom.js";
import * as format from "../format.js";
import { BLOCKS } from "../kinds.js";
import { EPOCHS } from "../ledger.js";
import { list } from "../list.js";
import { live } from "../live.js";
import { epochLink, facts, heading, section } from "../parts.js";

/**
 * @param {string} _id
 * @param {AsOf} asOf
 */
export function epochs(_id, asOf) {
  return [heading("", "Epochs"), list(EPOCHS, {}, asOf)];
}

/**
 * @param {string} id its number
 * @param {AsOf} asOf
 */
export function epoch(id, asOf) {
  if (!/^\d+$/.test(id)) {
    throw new Error("The link names no epoch. Choose one under Epochs.");
  }
  return [
    heading("Epoch", format.number(id)),
    live(
      asOf,
      (until) => get(`epochs/${id}`, { until: until.hash }, asOf.signal),
      (/** @type {Epoch} */ found) => details(found, asOf),
      () => h("p", { class: "warning" }, "A fork has rolled back the block that began this epoch."),
    ),
    h("h2", {}, "Blocks"),
    list(BLOCKS, { epoch: id }, asOf),
  ];
}

/**
 * @param {Epoch} found
 * @param {AsOf} asOf
 */
function details(found, asOf) {
  const { pots } = found;
  return [
    facts({
      Blocks: h("span", { class: "large" }, format.number(found.blocks)),
      Transactions: format.number(found.transactions),
      Fees: format.ada(found.fees),
      "Active stake": format.adaIfKnown(found.activeStake),
      Era: found.era,
      Start: format.time(found.start),
      End: format.time(found.end),
      "Previous epoch": found.epoch > 0 && epochLink(found.epoch - 1),
      "Next epoch": asOf.derived(({ time }) =>
        Date.parse(time) < Date.parse(found.end) ? "not begun" : epochLink(found.epoch + 1),
      ),
    }),
    section(
      "Where the ada was at its start",
      facts(
        {
          "Unspent outputs": format.ada(pots.utxo),
          Rewards: format.ada(pots.rewards),
          Deposits: format.ada(pots.deposits),
          "Fee pot": format.ada(pots.fees),
          Treasury: format.ada(pots.treasury),
          Reserves: format.ada(pots.reserves),
        },
        "terms",
      ),
    ),
  ];
}
