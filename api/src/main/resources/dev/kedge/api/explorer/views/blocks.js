/** @import {AsOf} from "../asof.js" */
/** @import {Block, BlockReference, Page} from "../types.js" */

import { get, is } from "../api.js";
import { undoingOf } from "../chain.js";
import { h } from "../dom.js";
import * as format from "../format.js";
import { BLOCKS, TRANSACTIONS } from "../kinds.js";
import { list } from "../list.js";
import { live } from "../live.js";
import { blockLink, epochLink, facts, heading, link } from "../parts.js";
import { here } from "../place.js";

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
  /** @type {(name: string) => Promise<Block>} */
  const load = (name) => get(`blocks/${encodeURIComponent(name)}`, {}, asOf.signal);
  // The server forgets an undone block's height, so a link to one carries it.
  const linkedHeight = /^\d{1,15}$/.test(here().height ?? "") ? Number(here().height) : null;
  const { hash, height } = await load(id).catch(async (failure) => {
    await requireUndone(id, failure, asOf.signal);
    return { hash: id, height: linkedHeight };
  });
  /** @param {BlockReference} until */
  const read = (until) =>
    load(hash).then(
      async (found) => ({ found, next: await firstAfter(hash, until, asOf.signal) }),
      async (failure) => aftermath(await requireUndone(hash, failure, asOf.signal), height, until, asOf.signal),
    );
  /** @param {{found: Block, next?: Block}} reading */
  const details = ({ found, next }) =>
    facts({
      "Total output": h("span", { class: "large" }, format.adaIfKnown(found.output)),
      Fees: format.adaIfKnown(found.fees),
      Transactions: format.number(found.transactionCount),
      Producer: found.producer && link("address", found.producer),
      Time: format.time(found.time),
      Slot: found.height >= 0 && format.number(found.slot),
      Epoch: found.height >= 0 && [epochLink(found.epoch), ` (${found.era})`],
      Size: found.height >= 0 && format.plural(found.size, "byte"),
      "Previous block": found.previous && link("block", found.previous),
      "Next block": next ? link("block", next.hash) : h("span", { class: "quiet" }, "none yet"),
    });
  return [
    heading("Block", height === null ? "Rolled back" : height < 0 ? "Genesis" : format.number(height), hash),
    live(
      asOf,
      read,
      (reading) => ("found" in reading ? details(reading) : undone(reading)),
      () => undone({}),
    ),
    h("h2", {}, "Transactions"),
    list(TRANSACTIONS, { block: hash }, asOf),
  ];
}

/**
 * Gives the fork point of a block that is missing because a fork undid it. Otherwise it throws the failure on.
 *
 * @param {string} name
 * @param {unknown} failure
 * @param {AbortSignal} signal
 */
async function requireUndone(name, failure, signal) {
  const fork = is(failure, "not_found") && (await undoingOf(name, signal));
  if (!fork) {
    throw failure;
  }
  return fork.forkPoint;
}

/**
 * @param {string} hash
 * @param {BlockReference} until
 * @param {AbortSignal} signal
 */
async function firstAfter(hash, until, signal) {
  /** @type {Page<Block>} */
  const later = await get("blocks", { after: hash, until: until.hash, limit: 1 }, signal);
  return later.items.at(0);
}

/** @typedef {{forkPoint?: ?BlockReference, replacement?: Block}} Aftermath */

/**
 * The replacement is the block at the same height, or where that is not known the first of the new branch.
 *
 * @param {?BlockReference} forkPoint
 * @param {?number} height
 * @param {BlockReference} until
 * @param {AbortSignal} signal
 * @returns {Promise<Aftermath>}
 */
async function aftermath(forkPoint, height, until, signal) {
  const wanted = height ?? (forkPoint && forkPoint.height + 1);
  const isThere = wanted !== null && wanted <= until.height;
  return { forkPoint, replacement: isThere ? await get(`blocks/${wanted}`, {}, signal) : undefined };
}

/** @param {Aftermath} aftermath */
function undone({ forkPoint, replacement }) {
  return [
    h("p", { class: "warning" }, "A fork has rolled this block back. Its transactions may be in later blocks."),
    facts({
      "The chain forked after": forkPoint && ["block ", blockLink(forkPoint)],
      "It went on with": replacement ? ["block ", blockLink(replacement)] : forkPoint && "no block yet",
    }),
  ];
}
