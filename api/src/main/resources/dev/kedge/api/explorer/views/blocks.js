/** @import {Block} from "../types.js" */
import { get } from "../api.js";
import { h } from "../dom.js";
import * as format from "../format.js";
import { BLOCKS, TRANSACTIONS } from "../kinds.js";
import { list } from "../list.js";
import { live } from "../live.js";
import { facts, heading, link } from "../parts.js";

/**
 * @param {string} _id
 * @param {AbortSignal} signal
 */
export function blocks(_id, signal) {
  return [heading("", "Blocks"), list(BLOCKS, {}, signal)];
}

/**
 * @param {string} id a hash or a height
 * @param {AbortSignal} signal
 */
export async function block(id, signal) {
  /** @param {string} name */
  const load = (name) => get(`blocks/${encodeURIComponent(name)}`, {}, signal);
  /** @type {Block} */
  const { hash, height } = await load(id);
  /** @param {Block} found */
  const details = (found) =>
    facts({
      Time: format.time(found.time),
      Slot: height >= 0 && format.number(found.slot),
      Epoch: height >= 0 && `${format.number(found.epoch)} (${found.era})`,
      Size: height >= 0 && format.plural(found.size, "byte"),
      "Previous block": found.previous && link("block", found.previous),
    });
  return [
    heading("Block", height < 0 ? "Genesis" : format.number(height), hash),
    live(
      () => load(hash),
      (found) => found,
      details,
      signal,
    ),
    h("h2", {}, "Transactions"),
    list(TRANSACTIONS, { block: hash }, signal),
  ];
}
