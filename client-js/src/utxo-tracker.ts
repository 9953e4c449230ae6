import { KedgeError, RolledBackError } from "./errors.js";
import type { MovementItem, UtxoItem, UtxosQuery } from "./generated.js";
import { atCursor, List, MAX_ROLLBACKS, type PageSource, WAITING } from "./list.js";
import { type OutageOptions, orToTheConsole } from "./outages.js";
import type { QueryOptions } from "./transport.js";
import { UndoableUtxos, type UtxoSet } from "./undoable-utxos.js";
import type { CallOptions } from "./values.js";
import { pause } from "./waiting.js";

/** These parameters mean the same on the lists of UTxOs and of movements. */
export const TRACKED_PARAMETERS = ["address", "part", "policy", "asset", "confirmations", "limit"] as const;

export type TrackedQuery = Pick<UtxosQuery, (typeof TRACKED_PARAMETERS)[number]>;

export interface TrackerOptions extends CallOptions, OutageOptions {
  /** How many movements it remembers, by default 10,000. After a fork that takes more, it reads the set again. */
  undoLimit?: number | undefined;
}

/** Keeps an instance that lags behind a load balancer from causing a storm of reads. */
const UNKNOWN_START_PAUSE_MILLIS = 1000;

/**
 * Keeps a UTxO set in step with the chain: it reads the set once, and from then on only its movements. It hands out the set
 * after a whole block and never in between. It may be used again after any error.
 */
export class UtxoTracker implements AsyncIterable<UtxoSet> {
  readonly #utxos: PageSource<UtxoItem>;
  readonly #movements: PageSource<MovementItem>;
  readonly #options: TrackerOptions;
  /** Null when the set must be read. */
  #copy: UndoableUtxos | null = null;
  #cursor: string | null = null;
  /** Two calls at once would apply the same movements twice, so each waits for the one before. */
  #lastCall: Promise<unknown> = Promise.resolve();
  /** Each rejects one `refresh` that is queued behind the loop, which would otherwise wait for as long as an outage lasts. */
  readonly #waitingRefreshes = new Set<(error: KedgeError) => void>();

  constructor(utxos: PageSource<UtxoItem>, movements: PageSource<MovementItem>, options: TrackerOptions) {
    this.#utxos = utxos;
    this.#movements = movements;
    this.#options = options;
  }

  /** Catches up with the chain, without waiting for news. If a fork comes meanwhile, the set can be as of its fork point. */
  refresh(): Promise<UtxoSet> {
    return new Promise((resolve, reject) => {
      this.#waitingRefreshes.add(reject);
      this.#inTurn(false, this.#options)
        .then(resolve, reject)
        .finally(() => this.#waitingRefreshes.delete(reject));
    });
  }

  /**
   * The set, and then again soon after each change, for ever. Blocks that change nothing are reported late. It rides out an
   * outage of any length.
   */
  async *[Symbol.asyncIterator](): AsyncGenerator<UtxoSet, void> {
    const onRetriesUsedUp = (error: KedgeError) => {
      for (const fail of this.#waitingRefreshes) fail(error);
    };
    const options = { signal: this.#options.signal, follower: { ...orToTheConsole(this.#options), onRetriesUsedUp } };
    for (let reported: string | null = null; ; ) {
      const set = await this.#inTurn(reported !== null, options);
      if (set.until.hash !== reported) yield set;
      reported = set.until.hash;
    }
  }

  #inTurn(waits: boolean, options: QueryOptions): Promise<UtxoSet> {
    const call = this.#lastCall.then(() => this.#catchUp(waits, options));
    this.#lastCall = call.catch(() => null);
    return call;
  }

  async #catchUp(waits: boolean, options: QueryOptions): Promise<UtxoSet> {
    const moved = this.#copy && (await this.#move(this.#copy, waits, options));
    if (moved) return moved;
    // The copy is dropped first, so that a read that fails is tried again.
    this.#copy = null;
    this.#cursor = null;
    const all = await new List(this.#utxos, false, options).collect();
    this.#copy = new UndoableUtxos(all, this.#options.undoLimit ?? 10_000);
    return this.#copy.asOf(all.until);
  }

  /** Null if movements cannot lead from the copy to the chain. */
  async #move(copy: UndoableUtxos, waits: boolean, options: QueryOptions): Promise<UtxoSet | null> {
    for (let rollbacks = 0, waiting = waits ? WAITING : {}; rollbacks <= MAX_ROLLBACKS; waiting = {}) {
      try {
        const asked = { after: [copy.start.hash], ...atCursor(this.#cursor), ...waiting };
        const page = await this.#movements(asked, options);
        copy.apply(page.items);
        this.#cursor = page.nextCursor ?? page.followCursor;
        // Only the last page is sure to end where a block does.
        if (page.nextCursor === null) return copy.asOf(page.until);
      } catch (error) {
        if (error instanceof RolledBackError) {
          if (error.resumeCursor === null || !copy.canUndoAbove(error.dropAbove)) return null;
          copy.undoAbove(error.dropAbove);
          this.#cursor = error.resumeCursor;
          rollbacks++;
        } else if (error instanceof KedgeError && error.code === "pruned") {
          return null;
        } else if (error instanceof KedgeError && error.code === "unknown_anchor") {
          // This instance never held the starting block, which may have died unseen.
          await pause(UNKNOWN_START_PAUSE_MILLIS, this.#options.signal);
          return null;
        } else {
          // This server will never take the cursor, so the next call must read the set again.
          if (error instanceof KedgeError && ["other_chain", "invalid_cursor"].includes(error.code)) this.#copy = null;
          throw error;
        }
      }
    }
    return null;
  }
}
