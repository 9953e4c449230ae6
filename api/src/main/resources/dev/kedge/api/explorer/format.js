/** @import {Count} from "./types.js" */

const PREFIX = /^(addr|stake|asset|pool|drep|script|cc_hot|cc_cold)[a-z_]*1/;
const PERCENT_DECIMALS = 6;

/** @param {string | number | bigint} whole of any size, which is never rounded */
export function number(whole) {
  return BigInt(whole).toLocaleString("en-US");
}

/** @param {string | bigint} lovelace as a number of ada that any program can read */
export function plainAda(lovelace) {
  return String(lovelace).replace(/\d+/, (digits) => digits.padStart(7, "0").replace(/\d{6}$/, ".$&"));
}

/**
 * A token's quantity with its point in place. It is never rounded.
 *
 * @param {string} quantity in its smallest units
 * @param {number} decimals
 */
export function decimal(quantity, decimals) {
  return quantity.replace(/\d+/, (digits) => {
    const padded = digits.padStart(decimals + 1, "0");
    return `${number(padded.slice(0, -decimals))}.${padded.slice(-decimals)}`;
  });
}

/** @param {string | bigint} lovelace */
export function ada(lovelace) {
  return `${plainAda(lovelace).replace(/\d+/, number)}\u00a0ADA`;
}

/** @param {?string} lovelace */
export function adaIfKnown(lovelace) {
  return lovelace === null ? "unknown" : ada(lovelace);
}

/**
 * Exact, or else cut short with the fraction after it. Rounding would turn 99999/100000 into all.
 *
 * @param {string} fraction such as 3/100
 */
export function percent(fraction) {
  const [above, below] = fraction.split("/").map(BigInt);
  if (!below) {
    return fraction;
  }
  const scaled = above * 100n * 10n ** BigInt(PERCENT_DECIMALS);
  const digits = String(scaled / below).padStart(PERCENT_DECIMALS + 1, "0");
  const decimal = `${digits.slice(0, -PERCENT_DECIMALS)}.${digits.slice(-PERCENT_DECIMALS)}`;
  return scaled % below === 0n ? `${decimal.replace(/\.?0+$/, "")}%` : `${decimal}…% (${fraction})`;
}

/** @param {string} iso */
export function time(iso) {
  return `${iso.slice(0, 10)} ${iso.slice(11, 19)} UTC`;
}

/**
 * In its largest unit and the next, since 47 hours are not "1 day".
 *
 * @param {number} seconds
 */
export function duration(seconds) {
  /** @type {[number, string][]} */
  const parts = [
    [Math.floor(seconds / 86400), "day"],
    [Math.floor(seconds / 3600) % 24, "hour"],
    [Math.floor(seconds / 60) % 60, "minute"],
    [Math.floor(seconds) % 60, "second"],
  ];
  const largest = parts.findIndex(([amount]) => amount > 0);
  const named = parts.filter(([amount], place) => amount > 0 && place <= largest + 1);
  return named.map(([amount, unit]) => plural(amount, unit)).join(" ") || "0 seconds";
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
  const prefix = PREFIX.exec(identifier)?.[0].length ?? 0;
  return identifier.length > prefix + 18 ? `${identifier.slice(0, prefix + 8)}…${identifier.slice(-6)}` : identifier;
}
