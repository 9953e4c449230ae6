/** @import {Count} from "./types.js" */

const UNPRINTABLE = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/u;

/** @param {string | number | bigint} whole of any size, which is never rounded */
export function number(whole) {
  return BigInt(whole).toLocaleString("en-US");
}

/** @param {string} lovelace */
export function ada(lovelace) {
  const digits = lovelace.padStart(7, "0");
  return `${number(digits.slice(0, -6))}.${digits.slice(-6)}\u00a0ADA`;
}

/** @param {string} iso */
export function time(iso) {
  return `${iso.slice(0, 10)} ${iso.slice(11, 19)} UTC`;
}

/** @param {number} seconds */
export function age(seconds) {
  /** @type {[number, string][]} */
  const units = [
    [86400, "day"],
    [3600, "hour"],
    [60, "minute"],
  ];
  const [size, unit] = units.find(([length]) => seconds >= length) ?? [1, "second"];
  return `${plural(Math.floor(seconds / size), unit)} ago`;
}

/**
 * @param {number} amount
 * @param {string} noun
 */
export function plural(amount, noun) {
  return `${number(amount)} ${noun}${amount === 1 ? "" : "s"}`;
}

/** @param {Count} counted */
export function count(counted) {
  return number(counted.atLeast) + (counted.exact ? "" : "+");
}

/** @param {string} identifier */
export function short(identifier) {
  const prefix = /^(addr|stake|asset)(_test)?1|^820[01]581c/.exec(identifier)?.[0].length ?? 0;
  return identifier.length > prefix + 18 ? `${identifier.slice(0, prefix + 8)}…${identifier.slice(-6)}` : identifier;
}

/**
 * An asset's name as text; null unless it is printable UTF-8, by the same rule as the API's.
 *
 * @param {string} hex
 */
export function nameText(hex) {
  try {
    const bytes = Uint8Array.from(hex.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16));
    const text = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
    return UNPRINTABLE.test(text) ? null : text;
  } catch {
    return null;
  }
}
