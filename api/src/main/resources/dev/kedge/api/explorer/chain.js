/** @import {Block, BlockReference, Page} from "./types.js" */
import { get, is, pause } from "./api.js";

const HEIGHTS_KEPT = 12;

/** @type {(Block & {orphaned?: boolean})[]} The latest blocks, with those that forks have taken. */
export let latest = [];

const changes = new EventTarget();

/**
 * Calls back after each block, fork or loss of the server. Calls never overlap, and a burst of changes gives one more.
 *
 * @param {() => unknown} listener
 * @param {AbortSignal} signal
 */
export function onChange(listener, signal) {
  let pending = 0;
  const call = async () => {
    if (pending++ > 0) {
      return;
    }
    while (pending > 0 && !signal.aborted) {
      pending = 1;
      // A failure here is tried again at the next change.
      await Promise.allSettled([listener(), pause(0.25)]);
      pending--;
    }
  };
  changes.addEventListener("change", call, { signal });
}

/** Follows the list of blocks for as long as the page is open, with one waiting request. */
export async function watchChain() {
  for (;;) {
    try {
      await followFromTip();
    } catch {
      changes.dispatchEvent(new Event("change"));
    }
    await pause(2);
  }
}

/** Returns when it has fallen behind, as during a first sync. */
async function followFromTip() {
  /** @type {Page<Block>} */
  const newest = await get("blocks", { sort: "-chain", limit: HEIGHTS_KEPT });
  const query = { fromSlot: newest.items.at(-1)?.slot ?? 0, wait: 25 };
  latest = [];
  /** @type {?string} */
  let cursor = null;
  do {
    await visible();
    try {
      /** @type {Page<Block>} */
      const page = await get("blocks", { ...query, cursor });
      const added = new Set(page.items.map((block) => block.hash));
      latest = [...latest.filter((block) => !added.has(block.hash)), ...page.items].filter(
        (block) => block.height > page.until.height - HEIGHTS_KEPT,
      );
      cursor = page.followCursor;
    } catch (failure) {
      if (!is(failure, "rolled_back") || !failure.forkPoint) {
        throw failure;
      }
      const fork = failure.forkPoint.slot;
      latest = latest.map((block) => (block.slot > fork ? { ...block, orphaned: true } : block));
      cursor = failure.resumeCursor;
    }
    changes.dispatchEvent(new Event("change"));
  } while (cursor);
}

// A browser has six connections to a server, which tabs in the background must not use up.
async function visible() {
  while (document.hidden) {
    await new Promise((changed) => document.addEventListener("visibilitychange", changed, { once: true }));
  }
}

/**
 * Null while the block is on the chain. Otherwise the API's refusal, with the fork point if this server knows it.
 *
 * @param {?BlockReference} block
 * @param {AbortSignal} signal
 */
export async function forkOf(block, signal) {
  try {
    await (block && get("blocks", { until: block.hash, limit: 1 }, signal));
    return null;
  } catch (failure) {
    // A server that has passed the block's slot without seeing it is on another fork, and not just behind.
    if (
      is(failure, "rolled_back") ||
      (is(failure, "unknown_anchor") && block && (await get("tip", {}, signal)).slot >= block.slot)
    ) {
      return failure;
    }
    throw failure;
  }
}
