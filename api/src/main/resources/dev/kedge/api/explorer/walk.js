/** @import {BlockReference, Count, Page} from "./types.js" */
/** @import {Parameters} from "./api.js" */
import { get } from "./api.js";

/** The API's largest page. */
export const MOST_ROWS = 1000;

/**
 * The rows so far of one list as of one block.
 *
 * @template T
 */
export class Walk {
  /** @type {T[]} */
  items = [];
  /** @type {?Count} */
  count = null;
  /** @type {?string} The time at which the scan budget ended the last page. */
  searchedUntil = null;
  pages = 0;
  ended = false;
  complete = true;
  until;
  /** @type {?string} */
  #cursor = null;
  #list;
  #query;
  #signal;

  /**
   * @param {string} list
   * @param {Parameters} query
   * @param {BlockReference} until
   * @param {AbortSignal} signal
   */
  constructor(list, query, until, signal) {
    this.until = until;
    this.#list = list;
    this.#query = query;
    this.#signal = signal;
  }

  /**
   * Adds the next page.
   *
   * @param {number} limit
   */
  async more(limit) {
    const paging = { until: this.until.hash, limit, cursor: this.#cursor, count: this.pages === 0 || null };
    /** @type {Page<T>} */
    const page = await get(this.#list, { ...this.#query, ...paging }, this.#signal);
    this.items.push(...page.items);
    this.pages++;
    this.ended = page.nextCursor === null;
    this.complete = page.complete;
    this.#cursor = page.nextCursor;
    this.count = page.count ?? this.count;
    this.searchedUntil = !this.ended && page.items.length < limit ? (page.searchedUntil?.time ?? null) : null;
  }
}
