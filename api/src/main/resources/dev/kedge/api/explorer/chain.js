/** @import {Block, BlockReference, Page, Tip} from "./types.js" */
import { get, is, pause } from "./api.js";

const WAIT_SECONDS = 10;
/** A waiting request is answered even if no block comes, so a longer silence means that the server is stuck. */
const SILENT_SECONDS = WAIT_SECONDS + 5;

/** @type {?Tip} The server's last word on its chain. */
export let tip = null;

let heardAt = Date.now();
/** @type {?Error} */
let lastFailure = null;
let requestsSent = 0;
let newestAnswered = 0;
const changes = new EventTarget();

/**
 * Calls back whenever the server has been asked for its tip, whether it answered or not.
 *
 * @param {() => void} listener
 * @param {AbortSignal} [signal]
 */
export function onChange(listener, signal) {
  changes.addEventListener("change", listener, { signal });
}

/** @returns {Promise<Tip>} */
export async function readTip() {
  const request = ++requestsSent;
  try {
    const answer = await get("tip", {});
    if (request > newestAnswered) {
      [tip, heardAt, lastFailure, newestAnswered] = [answer, Date.now(), null, request];
    }
    return answer;
  } catch (failure) {
    lastFailure = request > newestAnswered ? /** @type {Error} */ (failure) : lastFailure;
    throw failure;
  } finally {
    changes.dispatchEvent(new Event("change"));
  }
}

/** Null while `tip` can be believed. Otherwise how long ago it was read, and the refusal since then if there was one. */
export function silence() {
  const seconds = (Date.now() - heardAt) / 1000;
  return lastFailure || seconds > SILENT_SECONDS ? { seconds, failure: lastFailure } : null;
}

/**
 * In seconds. It counts on from the server's figure, since the browser's clock may be set wrong.
 *
 * @param {BlockReference} block
 */
export function ageOf(block) {
  const whenHeard = tip ? Date.parse(tip.time) + 1000 * tip.sync.tipAgeSeconds : heardAt;
  return Math.max(0, whenHeard + Date.now() - heardAt - Date.parse(block.time)) / 1000;
}

/** Keeps `tip` fresh for as long as the page is open, with one waiting request. */
export async function watchChain() {
  for (;;) {
    await visible();
    try {
      await Promise.all([readTip().then(nextChange), pause(0.25)]);
    } catch (failure) {
      await pause(is(failure, "rolled_back") ? 0.25 : 2);
    }
  }
}

/**
 * Ends at a later block, at a fork, or when the wait is over.
 *
 * @param {BlockReference} known
 */
async function nextChange(known) {
  const query = { after: known.hash, limit: 1 };
  /** @type {Page<Block>} */
  const later = await get("blocks", query);
  if (later.items.length === 0 && later.followCursor) {
    await get("blocks", { ...query, cursor: later.followCursor, wait: WAIT_SECONDS });
  }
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
 * @param {BlockReference} block
 * @param {AbortSignal} signal
 */
export async function forkOf(block, signal) {
  try {
    await get("blocks", { until: block.hash, limit: 1 }, signal);
    return null;
  } catch (failure) {
    // A server that has passed the block's slot without seeing it is on another fork, and not just behind.
    if (
      is(failure, "rolled_back") ||
      (is(failure, "unknown_anchor") && (await get("tip", {}, signal)).slot >= block.slot)
    ) {
      return failure;
    }
    throw failure;
  }
}

/**
 * The API's refusal, with the fork point, if this is the hash of a block that the server has held and lost to a fork.
 *
 * @param {string} hash
 * @param {AbortSignal} signal
 */
export async function undoingOf(hash, signal) {
  try {
    await get("blocks", { until: hash, limit: 1 }, signal);
    return null;
  } catch (failure) {
    return is(failure, "rolled_back") ? failure : null;
  }
}
