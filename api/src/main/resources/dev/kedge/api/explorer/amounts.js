/** @import {Change, Quantities} from "./types.js" */

import { fill, h } from "./dom.js";
import * as format from "./format.js";
import { readAsset } from "./names.js";
import { folded } from "./parts.js";
import { urlOf } from "./place.js";
import { unitOf } from "./units.js";

const ASSETS_SHOWN = 4;
const REFERENCE_LABEL = 100;
const LIKE_ADA = /^\W*(t?ada|t?₳|lovelace)\W*$/i;

/** @param {string} asset policy and name in hex */
export function assetName(asset) {
  const { name, label, title } = readAsset(asset);
  if (title === null) {
    return h("span", { class: name ? "hex" : "quiet" }, name ? format.short(`0x${name}`) : "(no name)");
  }
  // A CIP-68 reference token has the title of the token that it describes.
  const note = label === REFERENCE_LABEL ? " (reference)" : LIKE_ADA.test(title) && " (a token, not ada)";
  return [h("bdi", {}, title), note && h("span", { class: "quiet" }, note)];
}

/** @param {string} asset policy and name in hex */
export function assetLink(asset) {
  const { policy, name } = readAsset(asset);
  const element = h(
    "a",
    { href: urlOf({ view: "asset", id: `${policy}.${name}` }), title: `Policy ${policy}` },
    assetName(asset),
  );
  unitOf(asset).then((unit) => unit?.ticker && fill(element, ticker(unit.ticker, unit.fingerprint)));
  return element;
}

/**
 * Any token can claim any ticker, so the fingerprint always stands beside it.
 *
 * @param {string} claimed
 * @param {string} fingerprint
 */
export function ticker(claimed, fingerprint) {
  const note = LIKE_ADA.test(claimed) && " (a token, not ada)";
  return [h("bdi", { class: "ticker" }, claimed), h("span", { class: "quiet" }, note, " ", format.short(fingerprint))];
}

/**
 * A quantity, which gets its point once the asset's decimals are known.
 *
 * @param {string} asset policy and name in hex
 * @param {string} quantity in its smallest units
 * @param {(quantity: string, write: (quantity: string) => string) => Node | string} [dress]
 */
export function tokenAmount(asset, quantity, dress = (plain, write) => write(plain)) {
  const element = h(
    "span",
    { class: "amount", title: `${format.number(quantity)} of its smallest unit` },
    dress(quantity, format.number),
  );
  unitOf(asset).then((unit) => {
    const decimals = unit?.decimals;
    if (decimals) {
      fill(
        element,
        dress(quantity, (plain) => format.decimal(plain, decimals)),
      );
    } else if (!unit) {
      element.classList.add("raw");
    }
  });
  return element;
}

/**
 * @param {Quantities} assets
 * @param {typeof signed} [dress]
 */
export function quantities(assets, dress) {
  const entries = Object.entries(assets);
  /** @param {[string, string][]} some */
  const items = (some) =>
    h(
      "ul",
      { class: "assets" },
      some.map(([asset, quantity]) => h("li", {}, tokenAmount(asset, quantity, dress), " ", assetLink(asset))),
    );
  if (entries.length <= ASSETS_SHOWN + 1) {
    return entries.length > 0 && items(entries);
  }
  return [
    items(entries.slice(0, ASSETS_SHOWN)),
    folded(`${format.number(entries.length - ASSETS_SHOWN)} more`, () => items(entries.slice(ASSETS_SHOWN))),
  ];
}

/**
 * A gain or a loss, with its sign and its colour.
 *
 * @param {string} quantity
 * @param {(quantity: string) => string} write
 */
export function signed(quantity, write = format.number) {
  const gain = BigInt(quantity) > 0n;
  return h("span", { class: gain ? "gain" : "loss" }, gain && "+", write(quantity));
}

/** @param {?Change} [moved] what a transaction did to a balance */
export function change(moved) {
  if (!moved) {
    return h("span", { class: "quiet", title: "It spends an output that is older than this index." }, "unknown");
  }
  const tokens = quantities(moved.assets, signed);
  if (moved.lovelace === "0") {
    return tokens || h("span", { class: "quiet" }, "nothing");
  }
  return [signed(moved.lovelace, format.ada), tokens];
}

/** @param {{lovelace?: string}[]} parts outputs or withdrawals */
export function total(parts) {
  return parts.every((part) => part.lovelace !== undefined)
    ? format.ada(parts.reduce((sum, part) => sum + BigInt(part.lovelace ?? 0), 0n))
    : "unknown";
}
