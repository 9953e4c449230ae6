/** @import {Parameters} from "./api.js" */
/** @import {Balance, BlockReference, Page, Tip, Transaction} from "./types.js" */
import { get, is } from "./api.js";
import { isForkFailure } from "./asof.js";

const FIRST_STEPS = 250;
const LATER_STEPS = 25;
/** A long history is read in about this many rounds, so that its cost stays the same. */
const ROUNDS = 24;

/**
 * A balance, which holds from its block until the next point.
 *
 * @typedef {object} Point
 * @property {BlockReference} block
 * @property {string} lovelace
 * @property {string} [unreadFrom] the time from which the balance moved in steps that were not read
 */

/** @type {{of: string, points: Point[]}} Each block and each tab draws the chart again, and old balances are costly. */
let lastRead = { of: "", points: [] };

/**
 * How a balance came to be. A short history gives every step of it. In a long one, busy stretches are skipped, and
 * each starts and ends where the balance moved, so the quiet times between them are exact.
 *
 * @param {Parameters} filter
 * @param {Balance} balance the last point
 * @param {AbortSignal} signal
 * @returns {Promise<Point[]>}
 */
export async function balanceOverTime(filter, balance, signal) {
  const of = JSON.stringify(filter);
  const known = lastRead.of === of ? lastRead.points.filter(({ block }) => block.slot <= balance.until.slot) : [];
  const history = new BalanceHistory(filter, balance, signal);
  const points = await history.continued(known).catch((failure) => {
    const isOutdated = known.length > 0 && (isForkFailure(failure) || is(failure, "pruned"));
    return isOutdated ? history.continued([]) : Promise.reject(failure);
  });
  lastRead = { of, points };
  return points.length > 0 ? [...points, { block: balance.until, lovelace: balance.lovelace }] : [];
}

class BalanceHistory {
  #filter;
  #balance;
  #signal;

  /**
   * @param {Parameters} filter
   * @param {Balance} balance
   * @param {AbortSignal} signal
   */
  constructor(filter, balance, signal) {
    this.#filter = { ...filter, until: balance.until.hash };
    this.#balance = balance;
    this.#signal = signal;
  }

  /** @param {Point[]} known the points up to some earlier block */
  async continued(known) {
    const points = known.length > 0 ? [...known] : await this.#start();
    const end = Date.parse(this.#balance.until.time);
    /** @type {?string} */
    let fromTime = null;
    let stretch = 0;
    for (let limit = FIRST_STEPS; ; limit = LATER_STEPS) {
      const page = await this.#transactions({ after: points.at(-1)?.block.hash, fromTime, limit });
      // A balance within a block is never the chain's state, and the page's last block may go on.
      const unread = page.nextCursor && (page.items.at(-1)?.block ?? page.searchedUntil);
      addSteps(points, unread ? page.items.filter((tx) => tx.block.slot < unread.slot) : page.items);
      if (!unread) {
        return this.#addsUp(points) ? points : this.#resampled(points, known.length);
      }
      stretch ||= (end - Date.parse(unread.time)) / ROUNDS;
      const skipTo = Math.min(end, Math.ceil(Date.parse(unread.time) + stretch));
      points.push({ ...(await this.#lastMoveBy(skipTo)), unreadFrom: unread.time });
      if (skipTo === end) {
        return points;
      }
      fromTime = new Date(skipTo + 1).toISOString();
    }
  }

  /**
   * On a pruned index, the steps that are left start from the balance at the last pruned block.
   *
   * @returns {Promise<Point[]>}
   */
  async #start() {
    /** @type {Tip} */
    const { prunedTo } = await get("tip", {}, this.#signal);
    const then = prunedTo && (await this.#balanceAt(prunedTo.time));
    return then && then.lovelace !== "0" ? [then] : [];
  }

  /** @param {Point[]} points */
  #addsUp(points) {
    return points.length === 0 || points[points.length - 1].lovelace === this.#balance.lovelace;
  }

  /**
   * Access rules can hide a transaction and still show its output. Then only balances can be believed.
   *
   * @param {Point[]} points
   * @param {number} sound how many of the first of them have added up before
   */
  async #resampled(points, sound) {
    const samples = points.slice(0, sound);
    const [start, end] = [points[0].block, this.#balance.until].map((block) => Date.parse(block.time));
    for (let round = 0; round <= ROUNDS; round++) {
      const moment = start + ((end - start) * round) / ROUNDS;
      const before = samples.at(-1)?.block;
      if (!before || moment > Date.parse(before.time)) {
        const sample = await this.#balanceAt(new Date(moment).toISOString());
        if (sample.block.hash !== before?.hash) {
          samples.push({ ...sample, unreadFrom: before?.time });
        }
      }
    }
    return samples;
  }

  /** @param {number} moment in milliseconds */
  async #lastMoveBy(moment) {
    const toTime = new Date(moment).toISOString();
    const page = await this.#transactions({ sort: "-chain", toTime, limit: 1 });
    return this.#balanceAt(page.items[0]?.block.time ?? toTime);
  }

  /**
   * @param {string} toTime
   * @returns {Promise<Point>}
   */
  async #balanceAt(toTime) {
    /** @type {Balance} */
    const then = await get("balance", { ...this.#filter, assets: false, toTime }, this.#signal);
    return { block: then.until, lovelace: then.lovelace };
  }

  /**
   * @param {Parameters} paging
   * @returns {Promise<Page<Transaction>>}
   */
  #transactions(paging) {
    const query = { ...this.#filter, relation: "input,output", include: "change", ...paging };
    return get("transactions", query, this.#signal);
  }
}

/**
 * Adds one point for each block.
 *
 * @param {Point[]} points
 * @param {Transaction[]} history which goes on from the last of them
 */
function addSteps(points, history) {
  for (const { block, change } of history) {
    const before = points.at(-1);
    if (before?.block.hash === block.hash) {
      points.pop();
    }
    points.push({ block, lovelace: String(BigInt(before?.lovelace ?? 0) + BigInt(change?.lovelace ?? 0)) });
  }
}
