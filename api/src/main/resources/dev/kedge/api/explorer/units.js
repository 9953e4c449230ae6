/** @import {Asset, Page, Token} from "./types.js" */
import { get } from "./api.js";

const ASKED_AT_ONCE = 50;

/** @typedef {{fingerprint: string, ticker: ?string, decimals: ?number}} Unit how an asset's quantities are read */
/** @typedef {{assets: string[], answer: Promise<Map<string, Unit>>}} Batch */

/** @type {Map<string, Promise<Unit | undefined>>} */
const known = new Map();
/** @type {?Batch} The one that has not been sent yet. */
let open = null;

/** A datum can change, so each view asks anew. */
export function forgetUnits() {
  known.clear();
}

/**
 * The assets that one drawing names share a request. It is undefined if the server does not tell.
 *
 * @param {string} asset policy and name in hex
 */
export function unitOf(asset) {
  let unit = known.get(asset);
  if (!unit) {
    if (!open || open.assets.length === ASKED_AT_ONCE) {
      open = batch();
    }
    open.assets.push(asset);
    unit = open.answer.then(
      (units) => units.get(asset),
      () => void known.delete(asset),
    );
    known.set(asset, unit);
  }
  return unit;
}

/** @returns {Batch} */
function batch() {
  /** @type {string[]} */
  const assets = [];
  return {
    assets,
    answer: Promise.resolve().then(() => {
      open = null;
      return read(assets);
    }),
  };
}

/** @param {string[]} assets */
async function read(assets) {
  /** @type {Map<string, Unit>} */
  const units = new Map();
  /** @type {?string} */
  let cursor = null;
  do {
    /** @type {Page<Asset & {token: ?Token}>} */
    const page = await get("assets", { asset: assets.join(","), include: "token", limit: ASKED_AT_ONCE, cursor });
    for (const { policy, name, fingerprint, token } of page.items) {
      units.set(policy + name, { fingerprint, ticker: token?.ticker ?? null, decimals: token?.decimals ?? null });
    }
    cursor = page.nextCursor;
  } while (cursor);
  return units;
}
