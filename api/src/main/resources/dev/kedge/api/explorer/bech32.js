const LETTERS = "qpzry9x8gf2tvdw0s3jn54khce6mua7l";
const GENERATOR = [0x3b6a57b2, 0x26508e6d, 0x1ea119fa, 0x3d4233dd, 0x2a1462b3];
const CHECKSUM_LENGTH = 6;
const SHAPE = /^([a-z_]+)1([02-9ac-hj-np-z]{8,})$/;
const CARDANO_PREFIX = /^(addr|stake|pool|drep|cc_hot|cc_cold|script|asset|gov_action)[a-z_]*1\w{8,}$/i;

/**
 * The prefix and the payload. Like the server, it takes any case. Null if the checksum is wrong.
 *
 * @param {string} text
 * @returns {?{prefix: string, hex: string}}
 */
export function decode(text) {
  const [whole, prefix, letters] = SHAPE.exec(text.toLowerCase()) ?? [];
  if (!prefix) {
    return null;
  }
  const values = [...letters.slice(0, -CHECKSUM_LENGTH)].map((letter) => LETTERS.indexOf(letter));
  const bytes = bitsOf(values, 5).match(/.{8}/g) ?? [];
  const hex = bytes.map((byte) => Number.parseInt(byte, 2).toString(16).padStart(2, "0")).join("");
  return encode(prefix, hex) === whole ? { prefix, hex } : null;
}

/** @param {string} text */
export function hasWrongChecksum(text) {
  return CARDANO_PREFIX.test(text) && !decode(text);
}

/**
 * @param {string} prefix
 * @param {string} hex
 */
export function encode(prefix, hex) {
  const digits = [...hex].map((digit) => Number.parseInt(digit, 16));
  const values = (bitsOf(digits, 4).match(/.{1,5}/g) ?? []).map((bits) => Number.parseInt(bits.padEnd(5, "0"), 2));
  return `${prefix}1${[...values, ...checksum(prefix, values)].map((value) => LETTERS[value]).join("")}`;
}

/**
 * @param {number[]} values
 * @param {number} width of each, in bits
 */
function bitsOf(values, width) {
  return values.map((value) => value.toString(2).padStart(width, "0")).join("");
}

/**
 * As BIP-173 defines it.
 *
 * @param {string} prefix
 * @param {number[]} values
 */
function checksum(prefix, values) {
  const codes = [...prefix].map((letter) => letter.charCodeAt(0));
  const blank = Array.from({ length: CHECKSUM_LENGTH }, () => 0);
  let sum = 1;
  for (const value of [...codes.map((code) => code >> 5), 0, ...codes.map((code) => code & 31), ...values, ...blank]) {
    const top = sum >> 25;
    sum = GENERATOR.reduce((so, term, bit) => ((top >> bit) & 1 ? so ^ term : so), ((sum & 0x1ffffff) << 5) ^ value);
  }
  return blank.map((_, place) => ((sum ^ 1) >> (5 * (CHECKSUM_LENGTH - 1 - place))) & 31);
}
