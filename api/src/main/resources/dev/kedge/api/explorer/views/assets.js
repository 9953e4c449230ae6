/** @import {AsOf} from "../asof.js" */
/** @import {AssetDetail, BlockReference} from "../types.js" */
import { assetName, ticker, tokenAmount } from "../amounts.js";
import { get } from "../api.js";
import { h } from "../dom.js";
import * as format from "../format.js";
import { ASSETS, HOLDERS, MINTS, TRANSACTIONS, UTXOS } from "../kinds.js";
import { list } from "../list.js";
import { live } from "../live.js";
import { facts, heading, link, scriptLink, tabs } from "../parts.js";
import { tokenMetadata } from "../token.js";

/**
 * @param {string} _id
 * @param {AsOf} asOf
 */
export function assets(_id, asOf) {
  return [heading("", "Assets"), list(ASSETS, {}, asOf)];
}

/**
 * @param {string} id
 * @param {AsOf} asOf
 */
export function policy(id, asOf) {
  if (!id) {
    throw new Error("The link names no policy. Search for one.");
  }
  return [
    heading("Policy", format.short(id), id),
    h(
      "p",
      { class: "quiet" },
      "What its script holds and does: ",
      /^[0-9a-f]{56}$/i.test(id) ? scriptLink(id) : link("address", id),
    ),
    tabs({
      Assets: () => list(ASSETS, { policy: id }, asOf),
      Mints: () => list(MINTS, { policy: id }, asOf),
    }),
  ];
}

/**
 * @param {string} id
 * @param {AsOf} asOf
 */
export async function asset(id, asOf) {
  /** @type {(until?: BlockReference) => Promise<AssetDetail>} */
  const load = (until) => get(`assets/${encodeURIComponent(id)}`, { until: until?.hash }, asOf.signal);
  const { policy: policyId, name, fingerprint } = await load();
  /** @param {AssetDetail} found */
  const details = (found) => [
    facts({
      Supply: found.supply
        ? [
            h("span", { class: "large" }, tokenAmount(found.policy + found.name, found.supply)),
            h("small", {}, "as of block ", asOf.blockLink()),
          ]
        : "unknown, since this index starts mid-chain",
      Ticker: found.token?.ticker && ticker(found.token.ticker, found.fingerprint),
      Decimals: found.token?.decimals?.toString(),
      Policy: link("policy", found.policy),
      "Name in hex": h("span", { class: "full" }, found.name || "(empty)"),
      "Label (CIP-67)": found.label !== null && String(found.label),
      "First seen": [link("transaction", found.firstSeen.tx), h("small", {}, format.time(found.firstSeen.block.time))],
    }),
    found.supply === null &&
      h("p", { class: "warning" }, "This index starts mid-chain, so older outputs are missing from the holders."),
    found.token && tokenMetadata(found.token),
  ];
  return [
    heading("Asset", assetName(policyId + name), fingerprint),
    live(asOf, load, details, () =>
      h("p", { class: "warning" }, "A fork has rolled back the mint that made this asset."),
    ),
    tabs({
      Holders: () => list(HOLDERS, { asset: fingerprint }, asOf),
      Mints: () => list(MINTS, { asset: fingerprint }, asOf),
      UTxOs: () => list(UTXOS, { asset: fingerprint }, asOf),
      Transactions: () => list(TRANSACTIONS, { asset: fingerprint }, asOf),
    }),
  ];
}
