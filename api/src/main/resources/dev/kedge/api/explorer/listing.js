/** @import {Parameters} from "./api.js" */
/** @import {Move, Offer} from "./asof.js" */
/** @import {Kind} from "./kinds.js" */
/** @import {BlockReference} from "./types.js" */
import { rememberLast } from "./remember.js";
import { MOST_ROWS, Walk } from "./walk.js";

export const PAGE_SIZE = 25;

/**
 * @template T
 * @typedef {{item: T, forkPoint: BlockReference, rowsTaken: number}} Undone a row that a fork took, and how many it took in all
 */

/**
 * The rows that a reader has loaded, with those that forks took from among them, and how they go from block to block.
 *
 * @template T
 */
export class Listing {
  /** @type {Walk<T>} */
  walk;
  /** @type {Undone<T>[]} */
  undone = [];
  /** Whether there was a fork that the server could not trace, so that no row could be marked. */
  restarted = false;
  newestFirst;
  #kind;
  #query;
  #signal;
  /** Whether a state list is known to differ at the tip, which spares reading it again at each block. */
  #differs = false;

  /**
   * @param {Kind<T>} kind
   * @param {Parameters} query
   * @param {BlockReference} until
   * @param {AbortSignal} signal
   */
  constructor(kind, query, until, signal) {
    this.#kind = kind;
    this.#query = { ...kind.query, ...query };
    this.#signal = signal;
    this.newestFirst = query.sort !== kind.chainOrder;
    this.walk = new Walk(kind.list, this.#query, until, signal);
  }

  /**
   * Reads the first page, or as far as the reader had got. New rows may have pushed the reader's own further down.
   *
   * @param {?import("./bookmark.js").Bookmark} place
   */
  async open(place) {
    const size = Math.max(PAGE_SIZE, place?.loaded ?? 0);
    this.walk = await this.#readAgain(this.walk.until, size);
    const isThere = this.walk.items.some((item) => this.#kind.keyOf(item) === place?.key);
    if (place?.key && !isThere && !this.walk.ended) {
      await this.walk.more(MOST_ROWS);
    }
  }

  /** An undone row stays where it was. */
  get rows() {
    const rows = [
      ...this.undone.map(({ item }) => ({ item, undone: true })),
      ...this.walk.items.map((item) => ({ item, undone: false })),
    ];
    const direction = this.newestFirst ? -1 : 1;
    return rows.sort((one, other) => direction * (this.#slotOf(one.item) - this.#slotOf(other.item)));
  }

  /**
   * @param {BlockReference} kept
   * @param {BlockReference} tip
   * @returns {Promise<?Offer>}
   */
  async objection(kept, tip) {
    const undone = this.#undoneAbove(kept);
    const news = await this.#news(kept, tip, undone.length > 0);
    // A payment that has come back must not go on looking undone, even if that moves rows.
    if (this.#stillUndone(undone, news).length < undone.length) {
      return null;
    }
    if (hasAny(news) && (this.newestFirst || this.walk.ended)) {
      return { news: news?.count?.atLeast ? news.count : null };
    }
    if (this.#kind.isState && !this.#differs) {
      this.#differs =
        undone.length > 0 ||
        JSON.stringify((await this.#readAgain(tip, this.#sizeAt(kept))).items) !== JSON.stringify(this.walk.items);
    }
    return this.#differs ? { news: null } : null;
  }

  /**
   * Reads the rows as of another block, and gives the step that puts them in place.
   *
   * @param {Move} move
   */
  async prepare({ to, kept, asked }) {
    const undone = kept ? this.#undoneAbove(kept) : [];
    const news = kept && (await this.#news(kept, to, undone.length > 0));
    const { until } = this.walk;
    if (kept && (this.#kind.isState ? until.hash === to.hash : until.slot <= kept.slot && !hasAny(news))) {
      return () => {};
    }
    const fromTheTop = asked && this.newestFirst && hasAny(news);
    const added = this.newestFirst ? (news?.items.length ?? 0) : 0;
    const walk = await this.#readAgain(to, fromTheTop ? PAGE_SIZE : this.#sizeAt(kept) + added);
    // A row of a state list can come back and go again unseen, so its mark holds only at the fork point.
    const dropMarks = fromTheTop || (this.#kind.isState && to.hash !== kept?.hash);
    return () => {
      this.walk = walk;
      this.undone = dropMarks ? [] : this.#stillUndone(undone, news);
      this.restarted = kept === null;
      this.#differs = false;
    };
  }

  /** The rows that lie between two blocks: all of them if they may bring undone rows back, and otherwise the first. */
  #news = rememberLast(
    async (/** @type {BlockReference} */ after, /** @type {BlockReference} */ until, /** @type {boolean} */ all) => {
      if (!this.#kind.chainOrder || after.hash === until.hash) {
        return null;
      }
      /** @type {Walk<T>} */
      const news = new Walk(this.#kind.list, { ...this.#query, after: after.hash, include: null }, until, this.#signal);
      await news.more(all ? MOST_ROWS : 1);
      return news;
    },
  );

  /** It takes no more pages than the reader did, since a search can go through many that are empty. */
  #readAgain = rememberLast(async (/** @type {BlockReference} */ until, /** @type {number} */ size) => {
    /** @type {Walk<T>} */
    const walk = new Walk(this.#kind.list, this.#query, until, this.#signal);
    const pages = Math.max(this.walk.pages, Math.floor(size / PAGE_SIZE));
    do {
      await walk.more(Math.min(MOST_ROWS, size - walk.items.length));
    } while (!walk.ended && walk.items.length < size && walk.pages < pages);
    return walk;
  });

  /**
   * How many rows to read so that the reader's last row stays the last, and a finished list stays finished.
   *
   * @param {?BlockReference} kept
   */
  #sizeAt(kept) {
    const left = this.walk.items.filter((item) => !kept || this.#slotOf(item) <= kept.slot).length;
    return this.walk.ended || left === 0 ? left + PAGE_SIZE : left;
  }

  /**
   * @param {BlockReference} forkPoint
   * @returns {Undone<T>[]} with those of earlier forks first
   */
  #undoneAbove(forkPoint) {
    const taken = this.walk.items.filter((item) => this.#slotOf(item) > forkPoint.slot);
    return [...this.undone, ...taken.map((item) => ({ item, forkPoint, rowsTaken: taken.length }))];
  }

  /**
   * Where the news are too many to read, any row may be among them.
   *
   * @param {Undone<T>[]} undone
   * @param {?Walk<T>} news
   */
  #stillUndone(undone, news) {
    const { keyOf } = this.#kind;
    const back = new Set(news?.items.map(keyOf));
    return news && !news.ended ? [] : undone.filter(({ item }) => !back.has(keyOf(item)));
  }

  /**
   * A row that belongs to no one block lies below every fork point.
   *
   * @param {T} item
   */
  #slotOf(item) {
    return this.#kind.blockOf?.(item).slot ?? -1;
  }
}

/**
 * A search that has not ended may yet find one.
 *
 * @param {?{items: unknown[], ended: boolean}} news
 */
function hasAny(news) {
  return news !== null && (news.items.length > 0 || !news.ended);
}
