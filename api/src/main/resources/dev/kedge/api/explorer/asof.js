/** @import {Child} from "./dom.js" */
/** @import {BlockReference, Count} from "./types.js" */
import { is, pause } from "./api.js";
import { forkOf, onChange, readTip, tip } from "./chain.js";
import { h, refill } from "./dom.js";
import { blockLink } from "./parts.js";

/**
 * @typedef {object} Move
 * @property {BlockReference} to
 * @property {?BlockReference} kept the last block that the old chain and the new one share, if that is known
 * @property {boolean} asked whether the reader took up an offer
 */

/** @typedef {{news: ?Count}} Offer what the reader would get by moving on, with the new rows if they could be counted */

/**
 * @typedef {object} Part
 * @property {(move: Move) => Promise<() => void>} prepare reads what it would show, and gives the step that shows it
 * @property {(kept: BlockReference, tip: BlockReference) => Promise<?Offer>} [objection] null unless going on from
 *   one block to the other would move rows under the reader
 */

/**
 * The one block that all parts of a page are as of. To move it, every part reads first and then all draw at once, so
 * the page never mixes two blocks. It follows the tip unless a part objects, and it always leaves an undone block.
 */
export class AsOf {
  /** @type {?BlockReference} */
  block = null;
  /** @type {?Offer} */
  offer = null;
  /** Whether a fork has taken `block`, which the page is about to leave. */
  undone = false;
  /** @type {?Error} Why the last move failed. */
  failure = null;
  signal;
  #changed;
  /** @type {Part[]} */
  #parts = [];
  /** @type {WeakMap<Element, (block: BlockReference) => Child>} */
  #derived = new WeakMap();
  /** @type {Set<Promise<unknown>>} */
  #loads = new Set();
  /** @type {?Promise<unknown>} Loads wait for this, and a move waits for them. */
  #moving;
  /** @type {(value?: unknown) => void} */
  #opened = () => {};
  #checksWanted = 0;
  #asked = false;
  #mustRead = false;

  /**
   * @param {AbortSignal} signal which ends it when the reader leaves the page
   * @param {() => void} changed called when its fields may have changed
   */
  constructor(signal, changed) {
    this.signal = signal;
    this.#changed = changed;
    this.#moving = new Promise((opened) => {
      this.#opened = opened;
    });
  }

  /** Starts at a tip that is read after the view's own look-ups, so that it includes whatever they found. */
  async open() {
    while (!this.block && !this.signal.aborted) {
      // The bar tells of a failure.
      this.block = await readTip().catch(() => pause(2).then(() => null));
    }
    this.#moving = null;
    this.#opened();
    this.#drawDerived();
    this.#changed();
    onChange(() => this.check(), this.signal);
  }

  /** The page's block, once it has one and is not about to move. */
  async settledBlock() {
    await this.#moving;
    this.signal.throwIfAborted();
    return /** @type {BlockReference} */ (this.block);
  }

  /** @param {Part} part */
  add(part) {
    this.#parts.push(part);
  }

  /**
   * Lets one part read by itself. The page stays at its block until that is done.
   *
   * @param {(block: BlockReference) => Promise<void>} task
   */
  async load(task) {
    while (this.#moving) {
      await this.#moving;
    }
    if (!this.block) {
      return;
    }
    const loading = task(this.block);
    this.#loads.add(loading);
    try {
      await loading;
    } catch (failure) {
      if (!isForkFailure(failure)) {
        throw failure;
      }
      this.#mustRead = true;
      this.check();
    } finally {
      this.#loads.delete(loading);
    }
  }

  /**
   * Text that follows from the block alone, and is kept up to date without drawing the part around it again.
   *
   * @param {(block: BlockReference) => Child} draw
   */
  derived(draw) {
    const holder = h("span", { class: "derived" }, this.block && draw(this.block));
    this.#derived.set(holder, draw);
    return holder;
  }

  blockLink() {
    return this.derived(blockLink);
  }

  /** Moves to the tip even if a part objects. */
  catchUp() {
    this.#asked = true;
    this.check();
  }

  /** Follows the tip as far as the parts allow. Checks never overlap: calls that come during one lead to one more. */
  async check() {
    if (this.#checksWanted++ > 0) {
      return;
    }
    while (this.#checksWanted > 0 && !this.signal.aborted) {
      this.#checksWanted = 1;
      try {
        await this.#follow();
        this.failure = null;
      } catch (failure) {
        // Another fork during the move is not shown as a failure, since the next try starts from the new tip.
        this.failure = is(failure, "rolled_back") ? null : /** @type {Error} */ (failure);
        this.#changed();
        await pause(this.failure ? 2 : 0.25);
        await Promise.allSettled([readTip()]);
        this.#checksWanted++;
      }
      this.#changed();
      this.#checksWanted--;
    }
  }

  async #follow() {
    const [block, latest] = [this.block, tip];
    if (!block || !latest || (block.hash === latest.hash && !this.#mustRead)) {
      [this.offer, this.undone, this.#asked] = [null, false, false];
      return;
    }
    const fork = await forkOf(block, this.signal);
    this.undone = fork !== null;
    this.#changed();
    while (this.#loads.size > 0) {
      await Promise.allSettled(this.#loads);
    }
    // Behind a load balancer, the tip can come from an instance that lags.
    const goal = !fork && latest.height < block.height ? block : latest;
    const moving = this.#approach(goal, fork ? fork.forkPoint : block);
    this.#moving = Promise.allSettled([moving]);
    await moving.finally(() => {
      this.#moving = null;
    });
  }

  /**
   * @param {BlockReference} goal
   * @param {?BlockReference} kept
   */
  async #approach(goal, kept) {
    const asked = this.#asked;
    const mayObject = kept && !asked && kept.hash !== goal.hash;
    const offers = mayObject ? await Promise.all(this.#parts.map((part) => part.objection?.(kept, goal))) : [];
    const offer = offers.find(Boolean) ?? null;
    const to = offer && kept ? kept : goal;
    if (to.hash !== this.block?.hash || this.#mustRead) {
      const steps = await Promise.all(this.#parts.map((part) => part.prepare({ to, kept, asked })));
      this.signal.throwIfAborted();
      [this.block, this.undone, this.#mustRead] = [to, false, false];
      for (const show of steps) {
        show();
      }
      this.#drawDerived();
    }
    this.offer = offer;
    this.#asked &&= !asked;
    this.#changed();
  }

  #drawDerived() {
    for (const holder of document.querySelectorAll(".derived")) {
      const draw = this.#derived.get(holder);
      if (draw && this.block) {
        refill(holder, draw(this.block));
      }
    }
  }
}

/**
 * Whether the server does not have the block that was asked about, so that the whole page must look again.
 *
 * @param {unknown} failure
 */
export function isForkFailure(failure) {
  return is(failure, "rolled_back", "unknown_anchor", "behind");
}

/**
 * Whether the same request should work in a moment. A page then keeps what it shows, and says that it is out of date.
 *
 * @param {unknown} failure
 */
export function isPassing(failure) {
  return isForkFailure(failure) || is(failure, "unreachable", "unavailable", "overloaded", "rate_limited");
}
