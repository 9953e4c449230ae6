import { RolledBackError } from "./errors.js";
import type { BlockItemPage, BlockReference, HoldingItem } from "./generated.js";
import { type OutageOptions, orToTheConsole } from "./outages.js";
import type { Parameters } from "./parameters.js";
import type { QueryOptions } from "./transport.js";

/** An item of any list. */
export type Row =
  { slot: number } | { block: BlockReference | null } | { firstSeen: { block: BlockReference } } | HoldingItem;

/** One page of a list. A walk ends when `nextCursor` is null, never on an empty page. */
export interface Page<T> extends Omit<BlockItemPage, "items"> {
  items: T[];
}

/** A whole list. */
export interface Collected<T> {
  items: T[];
  /** The block that it is as of. */
  until: BlockReference;
  /** False if the index does not cover all that was asked for, as when it starts mid-chain. */
  complete: boolean;
}

/** What keeps a copy of a list in step. Store it together with its `position`, in one transaction of your own. */
export type Update<T> =
  | { type: "add"; rows: T[]; position: string }
  | { type: "dropAbove"; slot: number; position: string }
  | { type: "caughtUp"; until: BlockReference; position: string };

/** Asks for one page, with these parameters beside the list's own. */
export type PageSource<T> = (more: Parameters, options: QueryOptions) => Promise<Page<T>>;

/** A list that never stays still for long enough must end in an error. */
export const MAX_ROLLBACKS = 1000;

/** Makes the server hold a request until there is news. */
export const WAITING: Parameters = { wait: ["25"] };

/** The slot of a row's block, which decides whether a rollback takes it. A holding has none, and counts as of genesis. A pending output comes after every block. */
export function slotOf(row: Row): number {
  if ("slot" in row) return row.slot;
  if ("block" in row) return row.block?.slot ?? Infinity;
  return "firstSeen" in row ? row.firstSeen.block.slot : -1;
}

export function atCursor(cursor: string | null): Parameters {
  return cursor === null ? {} : { cursor: [cursor] };
}

function cannotFollow(): TypeError {
  return new TypeError("This list cannot be followed. Follow an event list that is oldest first, or use `trackUtxos`.");
}

/** A list with its filters. Nothing is fetched until it is read, and each reading starts anew. */
export class List<T extends Row> implements AsyncIterable<T> {
  readonly #source: PageSource<T>;
  readonly #growsAtItsEnd: boolean;
  readonly #options: QueryOptions;

  constructor(source: PageSource<T>, growsAtItsEnd: boolean, options: QueryOptions) {
    this.#source = source;
    this.#growsAtItsEnd = growsAtItsEnd;
    this.#options = options;
  }

  /** Its rows. It throws {@link RolledBackError} if a fork takes one that it has given. */
  async *[Symbol.asyncIterator](): AsyncGenerator<T, void> {
    for await (const page of this.pages()) {
      for (const row of page.items) {
        this.#options.signal?.throwIfAborted();
        yield row;
      }
    }
  }

  /** One page: the first, or the one at a cursor. */
  page(cursor: string | null = null): Promise<Page<T>> {
    return this.#source(atCursor(cursor), this.#options);
  }

  /** Its pages, from the first or from a cursor. It throws {@link RolledBackError} if a fork takes a row of one. */
  async *pages(cursor: string | null = null): AsyncGenerator<Page<T>, void> {
    // The slots of the rows before a cursor are unknown, so any rollback may have taken some.
    let highestSlot = cursor === null ? -Infinity : Infinity;
    for await (const step of this.#walk(cursor)) {
      if (!(step instanceof RolledBackError)) {
        highestSlot = Math.max(highestSlot, ...step.items.map(slotOf));
        yield step;
      } else if (highestSlot > step.dropAbove) {
        throw step;
      }
    }
  }

  /** All its rows as of one block. Those that a fork takes meanwhile are dropped. */
  async collect(): Promise<Collected<T>> {
    let items: T[] = [];
    for (const walk = this.#walk(null); ; ) {
      const { done, value: step } = await walk.next();
      if (done) return { items, until: step.until, complete: step.complete };
      if (step instanceof RolledBackError) items = items.filter((row) => slotOf(row) <= step.dropAbove);
      else items.push(...step.items);
    }
  }

  /**
   * The list from its start or from a stored position, and then each change, for ever. It takes a list that only grows at
   * its end, oldest first: so not `utxos`, `holdings`, or `assets` with `include`. It rides out an outage of any length, and
   * throws what no retry can mend, such as a position from another chain.
   */
  async *follow(stored: string | null = null, outages: OutageOptions = {}): AsyncGenerator<Update<T>, void> {
    if (!this.#growsAtItsEnd) throw cannotFollow();
    const options = { ...this.#options, follower: { ...orToTheConsole(outages) } };
    // Until it has caught up it does not wait, so that the caller hears of that at once.
    let waiting: Parameters = {};
    for (let cursor = stored; ; ) {
      const step = await this.#step(cursor, waiting, options);
      cursor = step instanceof RolledBackError ? step.resumeCursor : (step.nextCursor ?? step.followCursor);
      if (cursor === null) throw cannotFollow();
      if (step instanceof RolledBackError) {
        waiting = {};
        yield { type: "dropAbove", slot: step.dropAbove, position: cursor };
        continue;
      }
      if (step.items.length > 0) yield { type: "add", rows: step.items, position: cursor };
      if (step.nextCursor === null) {
        waiting = WAITING;
        yield { type: "caughtUp", until: step.until, position: cursor };
      }
    }
  }

  /** Each page up to the last, which it also returns, and each rollback that it goes on after. */
  async *#walk(from: string | null): AsyncGenerator<Page<T> | RolledBackError, Page<T>> {
    for (let cursor = from, rollbacks = 0; ; ) {
      const step = await this.#step(cursor, {}, this.#options);
      yield step;
      if (step instanceof RolledBackError) {
        if (++rollbacks > MAX_ROLLBACKS) throw step;
        cursor = step.resumeCursor;
      } else if (step.nextCursor === null) {
        return step;
      } else {
        cursor = step.nextCursor;
      }
    }
  }

  /** A rollback is returned if the walk can go on after it, and else thrown. */
  async #step(cursor: string | null, more: Parameters, options: QueryOptions): Promise<Page<T> | RolledBackError> {
    try {
      return await this.#source({ ...atCursor(cursor), ...more }, options);
    } catch (error) {
      if (error instanceof RolledBackError && error.resumeCursor !== null) return error;
      throw error;
    }
  }
}
