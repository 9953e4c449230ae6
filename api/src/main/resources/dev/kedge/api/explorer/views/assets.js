/** @import {Asset, BlockReference, Metadatum} from "../types.js" */
import { get } from "../api.js";
import { h } from "../dom.js";
import * as format from "../format.js";
import { ASSETS, MINTS, TRANSACTIONS, UTXOS } from "../kinds.js";
import { list } from "../list.js";
import { live } from "../live.js";
import { metadata } from "../metadata.js";
import { assetName, blockLink, facts, heading, link, section, tabs } from "../parts.js";

/** @typedef {Asset & {metadata: ?Metadatum, until: BlockReference}} AssetDetail */

/**
 * @param {string} _id
 * @param {AbortSignal} signal
 */
export function assets(_id, signal) {
  return [heading("", "Assets"), list(ASSETS, { include: "supply" }, signal)];
}

/**
 * @param {string} id
 * @param {AbortSignal} signal
 */
export function policy(id, signal) {
  if (!id) {
    throw new Error("The link names no policy. Search for one.");
  }
  return [
    heading("Policy", format.short(id), id),
    h("p", { class: "quiet" }, "The same hash as a credential: ", link("address", id)),
    tabs({
      Assets: () => list(ASSETS, { policy: id, include: "supply" }, signal),
      Mints: () => list(MINTS, { policy: id }, signal),
    }),
  ];
}

/**
 * @param {string} id
 * @param {AbortSignal} signal
 */
export async function asset(id, signal) {
  /** @type {() => Promise<AssetDetail>} */
  const load = () => get(`assets/${encodeURIComponent(id)}`, {}, signal);
  const { name, fingerprint } = await load();
  /** @param {AssetDetail} found */
  const details = (found) => [
    facts({
      Supply: found.supply
        ? [
            h("span", { class: "large" }, format.number(found.supply)),
            h("small", {}, "as of block ", blockLink(found.until)),
          ]
        : "unknown, since this index starts mid-chain",
      Policy: link("policy", found.policy),
      "Name in hex": h("span", { class: "full" }, found.name || "(empty)"),
      "First seen": [link("transaction", found.firstSeen.tx), h("small", {}, format.time(found.firstSeen.block.time))],
    }),
    found.metadata && section("Metadata (CIP-25)", metadata(found.metadata)),
  ];
  return [
    heading("Asset", assetName(name), fingerprint),
    live(load, (found) => found.until, details, signal),
    tabs({
      Mints: () => list(MINTS, { asset: fingerprint }, signal),
      UTxOs: () => list(UTXOS, { asset: fingerprint }, signal),
      Transactions: () => list(TRANSACTIONS, { asset: fingerprint }, signal),
    }),
  ];
}
