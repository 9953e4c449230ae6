/** @import {AsOf, Move} from "./asof.js" */
/** @import {Child} from "./dom.js" */
/** @import {BlockReference} from "./types.js" */
import { is } from "./api.js";
import { isForkFailure, isPassing } from "./asof.js";
import { fill, h, refill } from "./dom.js";
import { failureBox } from "./parts.js";

/**
 * @template T
 * @typedef {{block: BlockReference, thing: T}} Reading
 */

/**
 * A part of a page that is read again whenever the page moves, and drawn again if it has changed.
 *
 * @template {object} T
 * @param {AsOf} asOf
 * @param {(until: BlockReference, earlier: ?Reading<T>) => Promise<T>} read which may build on an earlier reading of
 *   the same chain
 * @param {(thing: T) => Child} draw
 * @param {() => Child} [drawUndone] for a thing that was there and is gone, which only a fork can cause
 */
export function live(asOf, read, draw, drawUndone) {
  const holder = h("div", {});
  /** @type {?Reading<T>} */
  let last = null;
  let shown = "";

  /**
   * @param {string} version which is the same for the same content
   * @param {() => Child} make
   */
  function show(version, make) {
    if (version !== shown) {
      shown = version;
      refill(holder, make());
    }
  }

  /** @param {unknown} failure */
  function showFailure(failure) {
    // A matched index refuses what it does not have, since that could be a stranger's.
    const undone = last && is(failure, "not_found", "not_indexed") && drawUndone;
    show(String(failure), undone || (() => failureBox(failure, start)));
  }

  /**
   * @param {Omit<Move, "asked">} move
   * @param {(failure: unknown) => boolean} concernsThePage
   */
  async function prepare({ to, kept }, concernsThePage) {
    try {
      const thing = await read(to, kept && last?.block.hash === kept.hash ? last : null);
      return () => {
        last = { block: to, thing };
        // These two fields change with every block, and are shown through `derived`.
        show(JSON.stringify({ ...thing, until: null, confirmations: null }), () => draw(thing));
      };
    } catch (failure) {
      if (concernsThePage(failure)) {
        throw failure;
      }
      return () => showFailure(failure);
    }
  }

  function start() {
    shown = "";
    fill(holder, h("p", { class: "loading" }, "Loading…"));
    asOf.load(async (to) => (await prepare({ to, kept: null }, isForkFailure))()).catch(showFailure);
  }

  asOf.add({ prepare: (move) => prepare(move, isPassing) });
  start();
  return holder;
}
