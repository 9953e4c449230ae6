import { is, Problem } from "./api.js";

/** The same request would meet these again. */
const LASTING = [
  "invalid_parameter",
  "unknown_parameter",
  "forbidden",
  "not_found",
  "no_ledger",
  "sort_too_large",
  "too_costly",
];

/** @type {[code: string, detail: RegExp, words: string][]} The first that fits counts. */
const PLAIN_WORDS = [
  ["invalid_parameter", /is later than/, "The date under From is later than the one under To. Change one of them."],
  ["invalid_parameter", /another network/, "That address is of another network than this index."],
  ["invalid_parameter", /signing key/, "That is a signing key. Keep it secret, and search for its address."],
  ["invalid_parameter", /./, "A character of this link is mistyped or missing. Copy it again, or use the search box."],
  ["no_ledger", /./, "This index has no ledger, which epochs, pools, DReps, tallies and rewards come from."],
  ["sort_too_large", /./, "There are too many of these to put in order."],
  ["too_costly", /./, "This has more rows than the server reads for one page. Narrow it, if it has filters."],
];

/**
 * What went wrong, for a reader who has never seen the API.
 *
 * @param {unknown} failure
 */
export function inPlainWords(failure) {
  const detail = failure instanceof Error ? failure.message : String(failure);
  const words = PLAIN_WORDS.find(([code, pattern]) => is(failure, code) && pattern.test(detail))?.[2];
  return words ?? detail.replace(/; \/v1\/tip shows.*/, ".");
}

/** @param {unknown} failure */
export function mayPass(failure) {
  return failure instanceof Problem && !LASTING.includes(failure.code);
}
