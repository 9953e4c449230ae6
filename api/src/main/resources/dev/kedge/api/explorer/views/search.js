/** @import {Parameters} from "../api.js" */
/** @import {AsOf} from "../asof.js" */
/** @import {TransactionDetail} from "../types.js" */
import { get, is } from "../api.js";
import { hasWrongChecksum } from "../bech32.js";
import { h } from "../dom.js";
import { live } from "../live.js";
import { heading } from "../parts.js";
import { go, urlOf } from "../place.js";
import { isOddHex, placeInTransaction, plainId } from "../spellings.js";

const ADVICE =
  "Search takes a whole address, $handle, stake key, pool, DRep, policy id, asset, proposal, transaction hash, block hash or height, or “epoch” and a number. What is very new, rolled back or of another network is not in this index.";

const UNKNOWN_HASH = "No policy, pool, key or script in this index has that hash. A policy shows once it has minted.";

/** @typedef {{view: string, id: string} | {hint: string}} Outcome where to go, or what to tell the reader */

/**
 * @typedef {object} Guess
 * @property {string} path
 * @property {Parameters} [parameters]
 * @property {(found: any) => ?Outcome} judge
 * @property {(detail: string) => string | false} [explain] the server's refusal
 */

/**
 * Goes to the view of whatever the text is, now or when the chain has it.
 *
 * @param {string} text
 * @param {AsOf} asOf
 */
export async function search(text, asOf) {
  const find = () => lookUp(plainId(text), asOf.signal);
  /** @param {Outcome} outcome */
  const show = (outcome) =>
    "hint" in outcome ? h("p", { class: "card part" }, outcome.hint) : void go(urlOf(outcome), true);
  const first = await find();
  return "hint" in first ? [heading("Search", "Nothing found", text), live(asOf, find, show)] : show(first);
}

/**
 * The server knows the spellings, so each guess is put to it.
 *
 * @param {string} id
 * @param {AbortSignal} signal
 * @returns {Promise<Outcome>}
 */
async function lookUp(id, signal) {
  if (/^[a-z_]+_x?sk1/i.test(id)) {
    return { hint: "That is a signing key. Keep it secret, and search for its address." };
  }
  if (hasWrongChecksum(id)) {
    return { hint: "Its checksum is wrong, so a character is mistyped or missing. Copy it again." };
  }
  let hint = "";
  for (const { path, parameters = {}, judge, explain } of guesses(id)) {
    try {
      const outcome = judge(await get(path, parameters, signal));
      if (outcome && "view" in outcome) {
        return outcome;
      }
      hint = outcome?.hint ?? hint;
    } catch (failure) {
      if (is(failure, "rolled_back")) {
        return { view: "block", id };
      }
      if (!is(failure, "not_found", "unknown_anchor", "invalid_parameter", "not_indexed", "pruned", "no_ledger")) {
        throw failure;
      }
      const lacking = ["not_indexed", "pruned"].includes(failure.code);
      hint = lacking ? failure.message : explain?.(failure.message) || hint;
    }
  }
  return { hint: hint || ADVICE };
}

/**
 * @param {string} id
 * @returns {Guess[]}
 */
function guesses(id) {
  const part = encodeURIComponent(id);
  const isHash = /^[0-9a-f]{64}$/i.test(id);
  const isHeight = /^\d{1,15}$/.test(id);
  const isKeyHash = /^[0-9a-f]{56}$/i.test(id);
  const epoch = /^epoch\s*#?([\d,.]+)$/i.exec(id)?.[1].replace(/\D/g, "");
  const place = placeInTransaction(id);
  if (epoch) {
    return [
      {
        path: "blocks/latest",
        judge: (latest) =>
          Number(epoch) > latest.epoch
            ? { hint: `That epoch has not begun. The chain is in epoch ${latest.epoch}.` }
            : { view: "epoch", id: epoch },
      },
    ];
  }
  /** @type {(Guess | false | null)[]} */
  const all = [
    /^\$./.test(id) && {
      path: `handles/${part}`,
      judge: (handle) => ({ view: "address", id: handle.address }),
      explain: () => "No address in this index holds that handle.",
    },
    isHash && { path: `transactions/${part}`, judge: (tx) => ({ view: "transaction", id: tx.hash }) },
    isHash && { path: `pending/${part}`, judge: () => ({ view: "transaction", id }) },
    place && { path: `transactions/${place.tx}`, judge: (tx) => judgePlace(tx, place.index, place.isProposal) },
    (isHash || isHeight) && {
      path: `blocks/${part}`,
      judge: () => ({ view: "block", id }),
      explain: (detail) =>
        isHeight
          ? "This index has no block at that height. It may be beyond the tip."
          : detail.includes("boundary") && detail,
    },
    isKeyHash && { path: `pools/${part}`, judge: (found) => ({ view: "address", id: found.pool }) },
    isKeyHash && {
      path: "assets",
      parameters: { policy: id, limit: 1 },
      judge: (page) => (page.items.length > 0 ? { view: "policy", id } : null),
    },
    isHash && { path: "blocks", parameters: { until: id, limit: 1 }, judge: () => null },
    /^(asset1\w+|[0-9a-f]{40}|[0-9a-f]{56}[.0-9a-f]*)$/i.test(id) && {
      path: `assets/${part}`,
      judge: () => ({ view: "asset", id }),
    },
    /^[^$,#]+$/.test(id) &&
      !isHeight &&
      !(isHash && isOddHex(id)) && {
        path: "transactions",
        parameters: { address: id, limit: 1 },
        judge: (page) =>
          page.items.length === 0 && isKeyHash
            ? { hint: UNKNOWN_HASH }
            : page.items.length > 0 || !isOddHex(id)
              ? { view: "address", id }
              : null,
        explain: (detail) =>
          !isOddHex(id) && detail.includes("another network") && "That address is of another network than this index.",
      },
  ];
  return all.flatMap((guess) => guess || []);
}

/**
 * @param {TransactionDetail} tx
 * @param {number} index
 * @param {boolean} isProposal whether it cannot be an output's
 * @returns {Outcome}
 */
function judgePlace(tx, index, isProposal) {
  const isOutput = !isProposal && [...tx.outputs, ...tx.unusedOutputs].some((output) => output.index === index);
  if (!isOutput && tx.valid && index < tx.proposals.length) {
    return { view: "proposal", id: `${tx.hash}#${index}` };
  }
  return isOutput || index < tx.proposals.length
    ? { view: "transaction", id: tx.hash }
    : { hint: `That transaction is in this index, and has no ${isProposal ? "" : "output or "}proposal #${index}.` };
}
