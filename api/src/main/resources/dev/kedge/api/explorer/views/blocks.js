/** @import {AsOf} from "../asof.js" */
/** @import {Block, BlockReference, Page} from "../types.js" */
import { get } from "../api.js";
import { h } from "../dom.js";
import * as format from "../format.js";
import { BLOCKS, TRANSACTIONS } from "../kinds.js";
import { list } from "../list.js";
import { live } from "../live.js";
import { facts, heading, link } from "../parts.js";

/**
 * @param {string} _id
 * @param {AsOf} asOf
 */
export function blocks(_id, asOf) {
  return [heading("", "Blocks"), list(BLOCKS, {}, asOf)];
}

/**
 * @param {string} id a hash or a height
 * @param {AsOf} asOf
 */
export async function block(id, asOf) {
  /** @param {string} name */
  const load = (name) => get(`blocks/${encodeURIComponent(name)}`, {}, asOf.signal);
  /** @type {Block} */
  const { hash, height } = await load(id);
  /** @param {BlockReference} until */
  const withNext = async (until) => {
    /** @type {Block} */
    const found = await load(hash);
    /** @type {Page<Block>} */
    const later = await get("blocks", { after: hash, until: until.hash, limit: 1 }, asOf.signal);
    return { found, next: later.items.at(0) };
  };
  /** @param {{found: Block, next?: Block}} reading */
  const details = ({ found, next }) =>
    facts({
      "Total output": h("span", { class: "large" }, format.adaIfKnown(found.output)),
      Fees: format.adaIfKnown(found.fees),
      Transactions: format.number(found.transactionCount),
      Producer: found.producer && link("address", found.producer),
      Time: format.time(found.time),
      Slot: height >= 0 && format.number(found.slot),
      Epoch: height >= 0 && `${format.number(found.epoch)} (${found.era})`,
      Size: height >= 0 && format.plural(found.size, "byte"),
      "Previous block": found.previous && link("block", found.previous),
      "Next block": next ? link("block", next.hash) : h("span", { class: "quiet" }, "none yet"),
    });
  return [
    heading("Block", height < 0 ? "Genesis" : format.number(height), hash),
    live(asOf, withNext, details, () => h("p", { class: "warning" }, "A fork has rolled this block back.")),
    h("h2", {}, "Transactions"),
    list(TRANSACTIONS, { block: hash }, asOf),
  ];
}
