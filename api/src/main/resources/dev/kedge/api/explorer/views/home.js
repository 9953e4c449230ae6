/** @import {AsOf} from "../asof.js" */
/** @import {Block, BlockReference, Page, Transaction} from "../types.js" */
import { get } from "../api.js";
import { isPassing } from "../asof.js";
import { ageOf, onChange, silence, tip } from "../chain.js";
import { fill, h, write } from "../dom.js";
import * as format from "../format.js";
import { TRANSACTIONS } from "../kinds.js";
import { live } from "../live.js";
import { blockLink, epochLink, facts, heading, message, section } from "../parts.js";
import { urlOf } from "../place.js";
import { rememberLast } from "../remember.js";
import { row, table } from "../table.js";

const HEIGHTS_SHOWN = 12;
const TRANSACTIONS_SHOWN = 10;

/** @typedef {Block & {orphaned?: boolean}} SeenBlock */

/**
 * The newest of everything. It has no list to hold it back, so it always follows the chain.
 *
 * @param {string} _id
 * @param {AsOf} asOf
 */
export function home(_id, asOf) {
  /** @type {(list: string, until: BlockReference, limit: number, include?: string) => Promise<Page<any>>} */
  const newest = (list, until, limit, include) =>
    get(list, { sort: "-chain", until: until.hash, limit, include }, asOf.signal);
  /** @type {(until: BlockReference) => Promise<Page<Block>>} */
  const blocks = rememberLast((until) => newest("blocks", until, HEIGHTS_SHOWN));
  /** @param {BlockReference} until */
  const readEpoch = (until) =>
    blocks(until).then(
      (page) => ({ epoch: page.items.at(0)?.epoch }),
      // A first sync serves no lists yet, and its state must still show.
      (failure) => (isPassing(failure) ? Promise.reject(failure) : { epoch: undefined }),
    );
  const health = syncState(asOf);
  const strip = h("ol", { class: "strip" });
  /** @type {SeenBlock[]} */
  let seen = [];
  return [
    live(asOf, readEpoch, ({ epoch }) => network(epoch, health, asOf)),
    section(
      "Latest blocks",
      h("p", { class: "quiet" }, "Newest first. Blocks that a fork has orphaned drop below the chain."),
      live(asOf, blocks, ({ items, until }) => {
        seen = withOrphans(items, seen).filter((block) => block.height > until.height - HEIGHTS_SHOWN);
        drawStrip(strip, seen);
        return strip;
      }),
    ),
    h("h2", {}, "Latest transactions"),
    live(
      asOf,
      (until) => newest("transactions", until, TRANSACTIONS_SHOWN, "outputs").then(({ items }) => ({ items })),
      latestTransactions,
    ),
    h("h2", {}, "Paging that stays exact while the chain forks"),
    h(
      "p",
      { class: "lead" },
      "Every page here is as of one block. In the lists of other pages, new rows are offered and not pushed in. If a fork takes rows that you are looking at, they are marked, and the list goes on from what is left.",
    ),
  ];
}

/**
 * The tip's age and the index's state, which go on changing while no answer comes.
 *
 * @param {AsOf} asOf
 */
function syncState(asOf) {
  const [age, badge, warning] = [h("small", {}), h("span", {}), h("p", { class: "warning" })];
  const draw = () => {
    const sync = silence() ? null : tip?.sync;
    write(age, asOf.block ? `${format.duration(ageOf(asOf.block))} ago` : "");
    write(badge, sync?.state.replace("_", " ") ?? "no answer");
    badge.className = `badge ${sync && !sync.reason ? "good" : "bad"}`;
    warning.hidden = !sync?.reason;
    if (warning.dataset.reason !== sync?.reason) {
      warning.dataset.reason = sync?.reason ?? "";
      fill(warning, message(warning.dataset.reason));
    }
  };
  const timer = setInterval(draw, 250);
  asOf.signal.addEventListener("abort", () => clearInterval(timer));
  onChange(draw, asOf.signal);
  return { age, badge, warning, draw };
}

/**
 * @param {number | undefined} epoch
 * @param {ReturnType<typeof syncState>} health
 * @param {AsOf} asOf
 */
function network(epoch, health, asOf) {
  health.draw();
  return (
    tip && [
      heading("Network", tip.network),
      facts({
        Tip: [h("span", { class: "large" }, "block ", asOf.blockLink()), health.age],
        Epoch: epoch !== undefined && epochLink(epoch),
        Slot: asOf.derived(({ slot }) => (slot < 0 ? "none yet" : format.number(slot))),
        State: health.badge,
        "Indexed from": tip.partial ? ["block ", blockLink(tip.indexedFrom)] : "genesis",
        "Pruned up to": tip.prunedTo && ["block ", blockLink(tip.prunedTo)],
        Keeps: tip.matched && "the transactions of some addresses or tokens alone. Search for one of them.",
      }),
      health.warning,
    ]
  );
}

/** @param {{items: Transaction[]}} newest */
function latestTransactions({ items }) {
  const rows = items.map((tx) => row(TRANSACTIONS.columns, tx));
  return h(
    "section",
    { class: "card list" },
    rows.length > 0 && table(TRANSACTIONS.columns, h("tbody", {}, rows)),
    h("div", { class: "foot" }, h("a", { href: urlOf({ view: "transactions" }) }, "All transactions")),
  );
}

/**
 * @param {Block[]} chain the latest blocks, the newest first
 * @param {SeenBlock[]} seen those that were shown before
 * @returns {SeenBlock[]} with those that are no longer among the latest
 */
function withOrphans(chain, seen) {
  const left = seen.filter((block) => !chain.some(({ hash }) => hash === block.hash));
  return [...left.map((block) => ({ ...block, orphaned: true })), ...[...chain].reverse()];
}

/**
 * One column for each height. Blocks that are there already stay, so that the keyboard's focus does.
 *
 * @param {HTMLElement} strip
 * @param {SeenBlock[]} latest
 */
function drawStrip(strip, latest) {
  const top = Math.max(...latest.map((block) => block.height));
  const old = new Map([...strip.children].map((item) => [item.id, /** @type {HTMLElement} */ (item)]));
  latest.forEach((block, i) => {
    const id = `block-${block.hash}`;
    const item =
      old.get(id) ??
      h(
        "li",
        { id },
        h(
          "a",
          { href: urlOf({ view: "block", id: block.hash, height: String(block.height) }) },
          h("strong", {}, format.number(block.height)),
          h("span", { class: "hex" }, block.hash.slice(0, 8)),
          h("small", {}),
        ),
      );
    if (!old.delete(id)) {
      strip.prepend(item);
    }
    const earlierOrphans = latest.slice(0, i).filter((other) => other.orphaned && other.height === block.height);
    item.className = block.orphaned ? "orphaned" : "";
    item.style.gridArea = `${block.orphaned ? 2 + earlierOrphans.length : 1} / ${top - block.height + 1}`;
    item
      .querySelector("small")
      ?.replaceChildren(block.orphaned ? "orphaned" : format.plural(block.transactionCount, "tx"));
  });
  for (const gone of old.values()) {
    gone.remove();
  }
}
