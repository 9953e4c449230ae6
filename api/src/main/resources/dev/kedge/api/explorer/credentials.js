const BECH32 = "qpzry9x8gf2tvdw0s3jn54khce6mua7l";
const CHECKSUM_LENGTH = 6;
const HASH_DIGITS = 56;

/**
 * The parts of a whole address, as credential CBOR in hex (CIP-19). The server checks the checksum.
 *
 * @param {string} id
 * @returns {?{payment?: string, stake?: string}} null if it is a credential or a stake address
 */
export function partsOf(id) {
  const lower = id.toLowerCase().replace(/^0x/, "");
  const hex = /^addr(_test)?1/.test(lower) ? payload(lower) : lower;
  if (!/^[0-9a-f]+$/.test(hex)) {
    // Byron's base58 has both cases, and bech32 never has.
    return id !== lower && id !== id.toUpperCase() ? {} : null;
  }
  const type = Number.parseInt(hex[0], 16);
  if (hex.length === HASH_DIGITS || /^820[01]581c/.test(hex) || type >= 14) {
    return null;
  }
  /**
   * @param {number} script
   * @param {number} start
   */
  const part = (script, start) => `820${script ? 1 : 0}581c${hex.slice(start, start + HASH_DIGITS)}`;
  return {
    payment: type <= 7 ? part(type & 1, 2) : undefined,
    stake: type <= 3 ? part(type & 2, 2 + HASH_DIGITS) : undefined,
  };
}

/** @param {string} bech32 */
function payload(bech32) {
  const letters = [...bech32.slice(bech32.lastIndexOf("1") + 1, -CHECKSUM_LENGTH)];
  const bits = letters.map((letter) => BECH32.indexOf(letter).toString(2).padStart(5, "0")).join("");
  return (bits.match(/.{8}/g) ?? []).map((byte) => Number.parseInt(byte, 2).toString(16).padStart(2, "0")).join("");
}
