/** @import {Choice} from "../filters.js" */
/** @import {Balance} from "../types.js" */
import { get } from "../api.js";
import { partsOf } from "../credentials.js";
import { h } from "../dom.js";
import * as format from "../format.js";
import { ADDRESSES, TRANSACTIONS, UTXOS } from "../kinds.js";
import { list } from "../list.js";
import { live } from "../live.js";
import { blockLink, facts, heading, link, quantities, tabs } from "../parts.js";

/** @type {Choice} */
const RELATION = {
  name: "relation",
  title: "Relation",
  options: {
    "": "Any",
    input: "Spent from",
    output: "Paid to",
    reference: "Referenced",
    unused: "Named, to no effect",
    witness: "Witness",
    signer: "Required signer",
    certificate: "Certificate",
    withdrawal: "Withdrawal",
    vote: "Vote",
  },
};

/**
 * An address or a credential.
 *
 * @param {string} id
 * @param {AbortSignal} signal
 */
export function address(id, signal) {
  if (!id) {
    throw new Error("The link names no address. Search for one.");
  }
  const parts = partsOf(id);
  const credential = parts ? (parts.stake ?? parts.payment) : id;
  /** @param {Balance} balance */
  const holdings = (balance) => [
    facts({
      Balance: [
        h("span", { class: "large" }, format.ada(balance.lovelace)),
        h("small", {}, `in ${format.plural(balance.utxos, "output")}, as of block `, blockLink(balance.until)),
      ],
      Assets: quantities(balance.assets) || "none",
      "Payment credential": parts?.payment && link("address", parts.payment),
      "Stake credential": parts?.stake && link("address", parts.stake),
    }),
    !balance.complete &&
      h("p", { class: "warning" }, "This index starts mid-chain, so older outputs are missing from the balance."),
  ];
  return [
    heading(parts ? "Address" : "Credential", format.short(id), id),
    live(
      () => get("balance", { address: id }, signal),
      (balance) => balance.until,
      holdings,
      signal,
    ),
    tabs({
      History: () => list(TRANSACTIONS, { address: id }, signal, [RELATION]),
      UTxOs: () => list(UTXOS, { address: id }, signal),
      ...(credential && {
        Addresses: () => [
          parts && h("p", { class: "quiet" }, `Those with the same ${parts.stake ? "stake" : "payment"} credential.`),
          list(ADDRESSES, { credential }, signal),
        ],
      }),
    }),
  ];
}
