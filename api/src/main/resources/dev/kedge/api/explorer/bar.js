/** @import {AsOf} from "./asof.js" */
/** @import {BlockReference} from "./types.js" */
import { ageOf, onChange, silence, tip } from "./chain.js";
import { h, refill, write } from "./dom.js";
import * as format from "./format.js";
import { blockLink } from "./parts.js";

/** Every move takes a moment, which is not worth a warning. */
const MOVE_MILLISECONDS = 3000;

/** The bar above every page, which names the page's block and says whether the page is out of date. */
export class AsOfBar {
  #block = h("span", {});
  #verdict = h("strong", { role: "status" });
  #reason = h("span", {});
  #offer = h("button", { class: "offer", hidden: true, onclick: () => this.#asOf?.catchUp() });
  element = h("div", { class: "as-of" }, h("div", {}, this.#block, this.#verdict, this.#reason), this.#offer);
  /** @type {?AsOf} */
  #asOf = null;
  /** @type {?BlockReference} */
  #named = null;
  /** When the page last moved, or was last seen at the tip. */
  #keptUpAt = 0;

  constructor() {
    onChange(() => this.draw());
    setInterval(() => this.draw(), 1000);
  }

  /** @param {?AsOf} asOf null while no page is shown */
  describe(asOf) {
    this.#asOf = asOf;
    this.draw();
  }

  draw() {
    const { block = null, offer = null, undone = false } = this.#asOf ?? {};
    if (block?.hash !== this.#named?.hash) {
      refill(this.#block, block && ["As of block ", blockLink(block), ". "]);
      this.#keptUpAt = Date.now();
    }
    this.#named = block;
    const trouble = this.#trouble();
    this.element.classList.toggle("outdated", trouble !== null);
    this.element.classList.toggle("undone", undone);
    write(this.#verdict, block && trouble ? "Out of date. " : "");
    write(this.#reason, trouble ?? (block ? "Following the chain." : ""));
    this.#offer.hidden = !offer;
    write(this.#offer, offer ? (offer.news ? `Show ${format.count(offer.news)} new` : "Update") : "");
  }

  /** Null if what the page shows is the chain's present state. */
  #trouble() {
    const silent = silence();
    if (silent) {
      return silent.failure?.message ?? `Nothing has been heard from Kedge for ${format.duration(silent.seconds)}.`;
    }
    if (!this.#asOf?.block || !tip) {
      return null;
    }
    const { block, offer, undone, failure } = this.#asOf;
    if (undone) {
      return "A fork has rolled this block back.";
    }
    if (failure) {
      return failure.message;
    }
    if (block.hash === tip.hash || block.height > tip.height) {
      this.#keptUpAt = Date.now();
    } else if (offer || Date.now() - this.#keptUpAt > MOVE_MILLISECONDS) {
      return `The chain is at block ${format.number(tip.height)}.`;
    }
    const { state, reason } = tip.sync;
    return reason && `The index is ${state.replace("_", " ")}: this block is ${format.duration(ageOf(block))} old.`;
  }
}
