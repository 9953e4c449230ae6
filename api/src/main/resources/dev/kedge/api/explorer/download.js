/** @import {Parameters} from "./api.js" */
/** @import {AsOf} from "./asof.js" */
/** @import {BlockReference, Transaction} from "./types.js" */
import { is } from "./api.js";
import { historyCsv } from "./csv.js";
import { fill, h } from "./dom.js";
import * as format from "./format.js";
import { HISTORY } from "./kinds.js";
import { failureBox } from "./parts.js";
import { MOST_ROWS, Walk } from "./walk.js";

const MOST_TRANSACTIONS = 100_000;

/**
 * A button that saves a whole history, as of the page's block. The file's name says if it is only a part of one.
 *
 * @param {string} name of the file, before its block
 * @param {() => Parameters} query the list's filters at the time
 * @param {AsOf} asOf
 */
export function historyDownload(name, query, asOf) {
  const button = h("button", { onclick: () => (running ? running.abort() : run()) }, "Download CSV");
  const progress = h("div", { class: "quiet", role: "status" });
  /** @type {?AbortController} */
  let running = null;

  async function run() {
    running = new AbortController();
    const stopped = AbortSignal.any([asOf.signal, running.signal]);
    button.textContent = "Stop";
    try {
      const filters = query();
      const until = await asOf.settledBlock();
      const { history, walk } = await readAll({ ...HISTORY.query, ...filters, sort: "chain" }, until, stopped);
      const parts = [
        name,
        filters.relation,
        filters.fromTime && `from-${filters.fromTime}`,
        filters.toTime && `to-${filters.toTime}`,
        `block-${walk.until.height}`,
        !walk.complete && "incomplete",
      ];
      save(historyCsv(history), `${parts.filter(Boolean).join("-")}.csv`);
      const gap = walk.complete ? "" : " The index does not cover all of this range.";
      fill(
        progress,
        `Saved ${format.plural(history.length, "transaction")}, as of block ${format.number(walk.until.height)}.${gap}`,
      );
    } catch (failure) {
      fill(progress, !stopped.aborted && failureBox(failure, run));
    }
    running = null;
    button.textContent = "Download CSV";
  }

  /**
   * If a fork undoes the block meanwhile, it goes on as of the fork point.
   *
   * @param {Parameters} filters
   * @param {BlockReference} until
   * @param {AbortSignal} signal
   */
  async function readAll(filters, until, signal) {
    /** @type {Transaction[]} */
    let earlier = [];
    /** @type {Walk<Transaction>} */
    let walk = new Walk(HISTORY.list, filters, until, signal);
    while (!walk.ended) {
      fill(progress, `Read ${format.plural(earlier.length + walk.items.length, "transaction")}…`);
      try {
        await walk.more(MOST_ROWS);
      } catch (failure) {
        if (!is(failure, "rolled_back") || !failure.forkPoint) {
          throw failure;
        }
        const { forkPoint } = failure;
        earlier = [...earlier, ...walk.items].filter((tx) => tx.block.slot <= forkPoint.slot);
        const last = earlier.at(-1);
        walk = new Walk(
          HISTORY.list,
          { ...filters, after: last && `${last.block.hash}:${last.hash}` },
          forkPoint,
          signal,
        );
      }
      if (earlier.length + walk.items.length > MOST_TRANSACTIONS) {
        throw new Error(
          `A file holds at most ${format.number(MOST_TRANSACTIONS)} transactions. Set From and To, and save one period at a time.`,
        );
      }
    }
    return { history: [...earlier, ...walk.items], walk };
  }

  return h("div", { class: "download" }, progress, button);
}

/**
 * @param {Blob} content
 * @param {string} name
 */
function save(content, name) {
  const href = URL.createObjectURL(content);
  h("a", { href, download: name }).click();
  // Some browsers read it only once the user has chosen a folder.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
