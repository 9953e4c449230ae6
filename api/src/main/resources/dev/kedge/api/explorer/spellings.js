import { decode } from "./bech32.js";

const QUOTES = "\\s\"'`‘’‚“”„«»‹›";
const WRAPPING = new RegExp(`^[${QUOTES}(<[]+|[${QUOTES})>\\],;]+$`, "g");
/** Groups of three digits with the same mark between them, as each language writes a number. */
const HEIGHT = /^(?:block\s*)?#?(\d{1,15}|\d{1,3}([\s,.'’_])\d{3}(?:\2\d{3}){0,3})\.?$/i;
/** CIP-19's addresses by their type and network, CIP-129's credentials, credential CBOR, and a bare hash. */
const OWNER_IN_HEX = /^([0-3][01].{112}|([67ef][01]|[012][23]|820[01]581c)?.{56})$/;

/**
 * An identifier without what pasting adds to it: quotes, line breaks, invisible characters, a link around it, or the
 * marks between a height's digits.
 *
 * @param {string} text
 */
export function plainId(text) {
  const bare = text.replace(/\p{Cf}/gu, "").replace(WRAPPING, "");
  const height = HEIGHT.exec(bare)?.[1];
  if (height || bare.startsWith("$")) {
    return height?.replace(/\D/g, "") ?? bare;
  }
  const linked = /^(?:web\+cardano:|https?:\/\/[^?#]*\/)(\w{40,})/i.exec(bare)?.[1] ?? bare;
  const id = linked.replace(new RegExp(`[${QUOTES}.]+$`), "").replace(/^[0\\]x(?=[0-9a-f])/i, "");
  // Only a long identifier is broken over lines. "10 02" is no height.
  return id.length > 40 ? id.replace(/\s/g, "") : id;
}

/**
 * The transaction and the index in an output's name or a proposal's id.
 *
 * @param {string} id
 * @returns {?{tx: string, index: number, isProposal: boolean}}
 */
export function placeInTransaction(id) {
  const [, tx, index] = /^([0-9a-f]{64})#(\d+)$/i.exec(id) ?? [];
  if (tx) {
    return { tx, index: Number(index), isProposal: false };
  }
  const decoded = decode(id);
  const action = /^([0-9a-f]{64})((?:[0-9a-f]{2}){1,2})$/i.exec(decoded?.prefix === "gov_action" ? decoded.hex : id);
  return action && { tx: action[1], index: Number.parseInt(action[2], 16), isProposal: true };
}

/**
 * Whether it is hex without the usual shape of an address or a credential. The server still takes it as an address,
 * since the chain has addresses of almost any length.
 *
 * @param {string} id
 */
export function isOddHex(id) {
  return /^[0-9a-f]+$/i.test(id) && !OWNER_IN_HEX.test(id.toLowerCase());
}
