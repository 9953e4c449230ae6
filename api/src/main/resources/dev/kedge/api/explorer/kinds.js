/** @import {Child} from "./dom.js" */
/** @import {Address, Asset, Block, BlockReference, Mint, Transaction, Utxo} from "./types.js" */
import { h } from "./dom.js";
import * as format from "./format.js";
import { assetLink, blockLink, link, quantities } from "./parts.js";

/**
 * One of the API's lists, and how its rows look.
 *
 * @template T
 * @typedef {{
 *   list: string, plural: string, chainOrder: string, blockOf: (item: T) => BlockReference,
 *   columns: {title: string, style?: string, cell: (item: T) => Child}[]
 * }} Kind
 */

/**
 * Every kind ends with its block and its time.
 *
 * @template T
 * @param {string} list
 * @param {string} chainOrder
 * @param {Kind<T>["blockOf"]} blockOf
 * @param {Kind<T>["columns"]} columns
 * @returns {Kind<T>}
 */
function kind(list, chainOrder, blockOf, columns) {
  const firstSeen = chainOrder === "firstSeen";
  return {
    list,
    plural: list === "utxos" ? "unspent outputs" : list,
    chainOrder,
    blockOf,
    columns: [
      ...columns,
      { title: list === "blocks" ? "Height" : "Block", style: "figure", cell: (item) => blockLink(blockOf(item)) },
      {
        title: firstSeen ? "First seen" : "Time",
        style: "figure quiet",
        cell: (item) => format.time(blockOf(item).time),
      },
    ],
  };
}

/** @type {Kind<Block>} */
export const BLOCKS = kind("blocks", "chain", (block) => block, [
  { title: "Block", cell: (block) => link("block", block.hash) },
  { title: "Transactions", style: "figure", cell: (block) => format.number(block.transactionCount) },
  { title: "Bytes", style: "figure", cell: (block) => format.number(block.size) },
  { title: "Slot", style: "figure", cell: (block) => format.number(block.slot) },
]);

/** @type {Kind<Transaction>} */
export const TRANSACTIONS = kind("transactions", "chain", (tx) => tx.block, [
  {
    title: "Transaction",
    cell: (tx) => [
      link("transaction", tx.hash),
      !tx.valid && h("span", { class: "badge bad" }, "failed"),
      tx.relations.map((relation) => h("span", { class: "badge" }, relation)),
    ],
  },
  { title: "Fee", style: "figure", cell: (tx) => (tx.fee === null ? "unknown" : format.ada(tx.fee)) },
]);

/** @type {Kind<Utxo>} */
export const UTXOS = kind("utxos", "chain", (utxo) => utxo.block, [
  { title: "Output", cell: (utxo) => link("transaction", utxo.tx, `#${utxo.index}`) },
  { title: "Address", cell: (utxo) => link("address", utxo.address) },
  { title: "Value", style: "figure", cell: (utxo) => [format.ada(utxo.lovelace), quantities(utxo.assets)] },
]);

/** @type {Kind<Address>} */
export const ADDRESSES = kind("addresses", "firstSeen", (address) => address.firstSeen.block, [
  { title: "Address", cell: (row) => link("address", row.address) },
  { title: "Stake part", cell: (row) => (row.stakeCredential ? link("address", row.stakeCredential) : "none") },
]);

/** @type {Kind<Asset>} */
export const ASSETS = kind("assets", "firstSeen", (asset) => asset.firstSeen.block, [
  { title: "Name", cell: (asset) => assetLink(asset.policy + asset.name) },
  { title: "Policy", cell: (asset) => link("policy", asset.policy) },
  { title: "Supply", style: "figure", cell: (asset) => (asset.supply ? format.number(asset.supply) : "unknown") },
]);

/** @type {Kind<Mint>} */
export const MINTS = kind("mints", "chain", (mint) => mint.block, [
  { title: "Transaction", cell: (mint) => link("transaction", mint.tx) },
  { title: "Asset", cell: (mint) => assetLink(mint.policy + mint.name) },
  {
    title: "Quantity",
    style: "figure",
    cell: (mint) => (mint.quantity.startsWith("-") ? "" : "+") + format.number(mint.quantity),
  },
]);
