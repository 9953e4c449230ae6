/** @import {Address, Certificate, Page} from "./types.js" */
import { get, Problem } from "./api.js";
import { decode, encode } from "./bech32.js";

const HASH_DIGITS = 56;

/** @typedef {"address" | "stake" | "payment" | "script" | "hash" | "pool" | "drep" | "committee"} Role */

/**
 * An address or a credential, and what it is to a person.
 *
 * @typedef {object} Subject
 * @property {Role} role
 * @property {string} id its usual spelling
 * @property {{address: string, part?: "payment" | "stake"}} filter what selects its transactions and outputs
 * @property {boolean} [isAmbiguous] whether a key and a script with this hash are both the payment part of an address
 * @property {string} [payment] an address's payment part
 * @property {string} [stake] its stake address
 * @property {string[]} [aliases] a hash's spelling in each role that it has
 */

/** @type {[RegExp, Role][]} By the start of a bech32 prefix. The first that fits counts. */
const ROLES = [
  [/^addr(_test)?$/, "address"],
  [/^addr_/, "payment"],
  [/^stake/, "stake"],
  [/^script$/, "script"],
  [/^pool/, "pool"],
  [/^drep/, "drep"],
  [/^cc_/, "committee"],
];

/**
 * Where the text is only a hash, the chain is asked what it is the hash of.
 *
 * @param {string} text
 * @param {AbortSignal} signal
 * @returns {Promise<Subject>}
 */
export async function identify(text, signal) {
  const hash = /^(?:0x)?(?:820[01]581c)?([0-9a-f]{56})$/.exec(text.toLowerCase())?.[1];
  if (!hash) {
    return read(inBech32(text));
  }
  const aliases = (await namesAround(text, signal)).filter((name) => hashIn(name) === hash);
  const uses = aliases.map(read);
  // Anyone can give a hash as the stake part of their own address, which does not make their money its balance.
  if (uses.length === 1 && uses[0].role !== "stake") {
    return uses[0];
  }
  const payers = uses.filter((use) => use.role === "payment" || use.role === "script");
  return payers.length === 1
    ? { ...payers[0], aliases }
    : { role: "hash", id: hash, filter: { address: text, part: "payment" }, aliases, isAmbiguous: payers.length > 1 };
}

/**
 * The key hash or script hash in a credential's bech32. Null for a whole verification key.
 *
 * @param {string} id
 */
export function hashIn(id) {
  const hex = decode(id)?.hex ?? "";
  return hex.length === HASH_DIGITS || hex.length === HASH_DIGITS + 2 ? hex.slice(-HASH_DIGITS) : null;
}

/** @param {string} credential its CBOR in hex */
function paymentId(credential) {
  return encode(credential.startsWith("8201") ? "script" : "addr_vkh", credential.slice(-HASH_DIGITS));
}

/**
 * @param {string} id
 * @returns {Subject}
 */
function read(id) {
  const decoded = decode(id);
  // What is not bech32 can only be one of Byron's addresses.
  const role = decoded ? (ROLES.find(([prefix]) => prefix.test(decoded.prefix))?.[1] ?? "hash") : "address";
  const part = role === "address" ? undefined : role === "stake" ? "stake" : "payment";
  return {
    role,
    id,
    filter: { address: id, part },
    ...(role === "stake" && { stake: id }),
    ...(role === "address" && decoded && partsOf(decoded.hex)),
  };
}

/**
 * An address in hex (CIP-19), or a governance credential (CIP-129), as wallets write it. Anything else stays as it is.
 *
 * @param {string} text
 */
function inBech32(text) {
  const hex = text.toLowerCase().replace(/^0x/, "");
  const test = hex[1] === "1" ? "" : "_test";
  if (/^[012][23][0-9a-f]{56}$/.test(hex)) {
    return encode(["cc_hot", "cc_cold", "drep"][Number(hex[0])], hex);
  }
  if (/^[0-7ef][0-9a-f]([0-9a-f]{2}){28,}$/.test(hex)) {
    return encode((hex[0] > "7" ? "stake" : "addr") + test, hex);
  }
  return decode(text) ? text.toLowerCase() : text;
}

/** @param {string} hex an address, whose first digit is its type and whose second is its network */
function partsOf(hex) {
  const type = Number.parseInt(hex[0], 16);
  const [payment, stake] = [0, 1].map((place) => hex.slice(2 + place * HASH_DIGITS, 2 + (place + 1) * HASH_DIGITS));
  return {
    payment: type <= 7 ? paymentId(`820${type & 1}581c${payment}`) : undefined,
    stake: type <= 3 ? inBech32((type & 2 ? "f" : "e") + hex[1] + stake) : undefined,
  };
}

/**
 * All that is named in the first certificates and addresses that have this credential.
 *
 * @param {string} credential
 * @param {AbortSignal} signal
 */
async function namesAround(credential, signal) {
  try {
    /** @type {[Page<Certificate>, Page<Address>]} */
    const [certificates, addresses] = await Promise.all([
      get("certificates", { credential }, signal),
      get("addresses", { credential }, signal),
    ]);
    const names = [
      ...certificates.items.flatMap((row) => [
        row.stakeAddress,
        row.pool,
        row.drep,
        row.committeeCold,
        row.committeeHot,
      ]),
      ...addresses.items.flatMap((row) => [
        row.stakeAddress,
        row.paymentCredential && paymentId(row.paymentCredential),
      ]),
    ];
    return [...new Set(names.flatMap((name) => name || []))];
  } catch (failure) {
    // The parts of the page meet the same refusal, and show it.
    if (failure instanceof Problem) {
      return [];
    }
    throw failure;
  }
}
