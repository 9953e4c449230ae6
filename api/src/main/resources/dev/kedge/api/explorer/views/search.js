/** @import {Parameters} from "../api.js" */
import { get, is } from "../api.js";
import { h } from "../dom.js";
import { heading } from "../parts.js";
import { go, urlOf } from "../place.js";

/**
 * Goes to the view of whatever the text is. The server knows the spellings, so each guess is put to it.
 *
 * @param {string} text
 * @param {AbortSignal} signal
 */
export async function search(text, signal) {
  const id = /^#?\d{1,3}(,\d{3})*$/.test(text)
    ? text.replace(/\D/g, "")
    : text.replace(/^((0x)?[0-9a-f]{64})#\d+$/i, "$1");
  const hex = id.replace(/^0x/i, "");
  const part = encodeURIComponent(id);
  const isHash = /^[0-9a-f]{64}$/i.test(hex);
  /** @type {[view: string, fits: boolean, path: string, parameters: Parameters][]} */
  const guesses = [
    ["transaction", isHash, `transactions/${part}`, {}],
    ["block", isHash || /^\d{1,15}$/.test(id), `blocks/${part}`, {}],
    ["policy", /^[0-9a-f]{56}$/i.test(hex), "assets", { policy: id, limit: 1 }],
    ["asset", /^(asset1\w+|[0-9a-f]{56}[.0-9a-f]+)$/i.test(hex), `assets/${part}`, {}],
    [
      "address",
      id !== "" && !id.includes(",") && (!isHash || /^820[01]581c/i.test(hex)),
      "transactions",
      { address: id, limit: 1 },
    ],
  ];
  let hint = "";
  for (const [view, , path, parameters] of guesses.filter((guess) => guess[1])) {
    try {
      const found = await get(path, parameters, signal);
      if (view !== "policy" || found.items.length > 0) {
        go(urlOf({ view, id }), true);
        return null;
      }
    } catch (failure) {
      if (!is(failure, "not_found", "invalid_parameter", "not_indexed")) {
        throw failure;
      }
      if (failure.code === "not_indexed") {
        hint = failure.message;
      } else if (is(failure, "invalid_parameter") && failure.message.includes("another network")) {
        hint = "That address is of another network than this index.";
      } else if (view === "block" && !isHash) {
        hint = "This index has no block at that height. It may be beyond the tip.";
      } else if (view === "block" && failure.message.includes("boundary")) {
        hint = failure.message;
      }
    }
  }
  return [
    heading("Search", "Nothing found", text),
    h(
      "p",
      { class: "card part" },
      hint ||
        "Search takes a whole address, stake address, credential, policy id, asset, transaction hash, block hash or height. What is very new, rolled back or of another network is not in this index.",
    ),
  ];
}
