/** @import {Parameters} from "./api.js" */
/** @import {Column} from "./table.js" */
/** @import {Address, Asset, Block, BlockReference, Certificate, Holding, Mint, Transaction, Utxo, Vote} from "./types.js" */
import { assetLink, change, quantities, signed, tokenAmount, total } from "./amounts.js";
import { certificateSentence } from "./certificates.js";
import { h } from "./dom.js";
import * as format from "./format.js";
import { voteSentence } from "./governance.js";
import { blockLink, link } from "./parts.js";

/**
 * One of the API's lists, and how its rows look.
 *
 * @template T
 * @typedef {object} Kind
 * @property {string} list
 * @property {string} plural
 * @property {Column<T>[]} columns
 * @property {(item: T) => string} keyOf what stays the same when a fork puts the row into another block
 * @property {Parameters} [query] what every request for it has
 * @property {boolean} [isState] whether a new block can change its earlier rows
 * @property {string} [chainOrder] the API's name for that sort, if the list is shown in it
 * @property {(item: T) => BlockReference} [blockOf]
 */

/** @type {Record<string, string>} The relations that an amount does not tell of. */
const RELATIONS = {
  reference: "referenced",
  signer: "required signer",
  certificate: "certificate",
  withdrawal: "reward withdrawal",
  vote: "vote",
  proposal: "proposal",
};

/**
 * A list in chain order ends with its block and its time.
 *
 * @template T
 * @param {string} list
 * @param {string} chainOrder
 * @param {(item: T) => BlockReference} blockOf
 * @param {Column<T>[]} columns
 * @param {Partial<Kind<T>> & Pick<Kind<T>, "keyOf">} rest
 * @returns {Kind<T>}
 */
export function alongChain(list, chainOrder, blockOf, columns, rest) {
  return {
    list,
    plural: list,
    chainOrder,
    blockOf,
    columns: [
      ...columns,
      { title: list === "blocks" ? "Height" : "Block", style: "figure", cell: (item) => blockLink(blockOf(item)) },
      {
        title: chainOrder === "firstSeen" ? "First seen" : "Time",
        style: "figure quiet",
        cell: (item) => format.time(blockOf(item).time),
      },
    ],
    ...rest,
  };
}

/** @param {{block: BlockReference}} item */
const ownBlock = (item) => item.block;

/** @param {{firstSeen: {block: BlockReference}}} item */
const firstBlock = (item) => item.firstSeen.block;

/** @param {{hash: string}} item */
const ownHash = (item) => item.hash;

/** @param {{tx: string, index: number}} item */
const placeInTransaction = (item) => `${item.tx}#${item.index}`;

/** @type {Column<Transaction>} */
const TRANSACTION = {
  title: "Transaction",
  cell: (tx) => [
    link("transaction", tx.hash),
    !tx.valid && h("span", { class: "badge bad" }, "failed"),
    tx.relations.map((relation) => RELATIONS[relation] && h("span", { class: "badge" }, RELATIONS[relation])),
  ],
};

/** @type {Column<Transaction>} */
const FEE = { title: "Fee", style: "figure", cell: (tx) => format.adaIfKnown(tx.fee) };

/** @type {Column<{tx: string}>} */
const IN_TRANSACTION = { title: "Transaction", cell: (item) => link("transaction", item.tx) };

/** @type {Kind<Block>} */
export const BLOCKS = alongChain(
  "blocks",
  "chain",
  (/** @type {Block} */ block) => block,
  [
    { title: "Block", cell: (block) => link("block", block.hash) },
    {
      title: "Producer",
      cell: (block) => (block.producer ? link("address", block.producer) : h("span", { class: "quiet" }, "none known")),
    },
    { title: "Transactions", style: "figure", cell: (block) => format.number(block.transactionCount) },
    { title: "Output", style: "figure", cell: (block) => format.adaIfKnown(block.output) },
  ],
  { keyOf: ownHash },
);

/** @type {Kind<Transaction>} */
export const TRANSACTIONS = alongChain(
  "transactions",
  "chain",
  ownBlock,
  [TRANSACTION, { title: "Output", style: "figure", cell: (tx) => total(tx.outputs ?? []) }, FEE],
  { keyOf: ownHash, query: { include: "outputs" } },
);

/** @type {Kind<Transaction>} Of an address or a credential. */
export const HISTORY = alongChain(
  "transactions",
  "chain",
  ownBlock,
  [TRANSACTION, { title: "Received or sent", style: "figure", cell: (tx) => change(tx.change) }, FEE],
  { keyOf: ownHash, query: { include: "change" } },
);

/** @type {Kind<Utxo>} */
export const UTXOS = alongChain(
  "utxos",
  "chain",
  (/** @type {Utxo} */ utxo) => utxo.block,
  [
    { title: "Output", cell: (utxo) => link("transaction", utxo.tx, `#${utxo.index}`) },
    { title: "Address", cell: (utxo) => link("address", utxo.address) },
    { title: "Value", style: "figure", cell: (utxo) => [format.ada(utxo.lovelace), quantities(utxo.assets)] },
  ],
  { keyOf: placeInTransaction, plural: "unspent outputs", isState: true },
);

/** @type {Kind<Address>} */
export const ADDRESSES = alongChain(
  "addresses",
  "firstSeen",
  firstBlock,
  [
    { title: "Address", cell: (/** @type {Address} */ row) => link("address", row.address) },
    { title: "Stake key", cell: (row) => (row.stakeAddress ? link("address", row.stakeAddress) : "none") },
  ],
  { keyOf: (row) => row.address },
);

/** @type {Kind<Asset>} */
export const ASSETS = alongChain(
  "assets",
  "firstSeen",
  firstBlock,
  [
    { title: "Name", cell: (/** @type {Asset} */ asset) => assetLink(asset.policy + asset.name) },
    { title: "Policy", cell: (asset) => link("policy", asset.policy) },
    {
      title: "Supply",
      style: "figure",
      cell: (asset) => (asset.supply ? tokenAmount(asset.policy + asset.name, asset.supply) : "unknown"),
    },
  ],
  { keyOf: (asset) => asset.policy + asset.name, query: { include: "supply" }, isState: true },
);

/** @type {Kind<Mint>} */
export const MINTS = alongChain(
  "mints",
  "chain",
  ownBlock,
  [
    IN_TRANSACTION,
    { title: "Asset", cell: (/** @type {Mint} */ mint) => assetLink(mint.policy + mint.name) },
    { title: "Quantity", style: "figure", cell: (mint) => tokenAmount(mint.policy + mint.name, mint.quantity, signed) },
  ],
  { keyOf: (mint) => mint.tx + mint.policy + mint.name },
);

/** @type {Kind<Certificate>} */
export const CERTIFICATES = alongChain(
  "certificates",
  "chain",
  ownBlock,
  [IN_TRANSACTION, { title: "Certificate", cell: certificateSentence }],
  { keyOf: placeInTransaction },
);

/** @type {Kind<Vote>} */
export const VOTES = alongChain("votes", "chain", ownBlock, [IN_TRANSACTION, { title: "Vote", cell: voteSentence }], {
  keyOf: (vote) => vote.tx + vote.voter + vote.action,
});

/** @type {Kind<Holding>} Of one asset, the largest first. */
export const HOLDERS = {
  list: "holdings",
  plural: "holders",
  keyOf: (holding) => holding.address,
  query: { sort: "-quantity" },
  isState: true,
  columns: [
    { title: "Address", cell: (holding) => link("address", holding.address) },
    {
      title: "Quantity",
      style: "figure",
      cell: (holding) => tokenAmount(holding.policy + holding.name, holding.quantity),
    },
  ],
};
