/** @import {Parameters} from "../api.js" */
/** @import {AsOf} from "../asof.js" */
/** @import {Child} from "../dom.js" */
/** @import {Choice} from "../filters.js" */
/** @import {Subject} from "../subject.js" */
/** @import {Account, Balance, BlockReference} from "../types.js" */

import { get } from "../api.js";
import { balanceOverTime } from "../balances.js";
import { drepLink } from "../certificates.js";
import { chart } from "../chart.js";
import { h } from "../dom.js";
import { historyDownload } from "../download.js";
import { chosenFilters } from "../filters.js";
import * as format from "../format.js";
import { ADDRESSES, CERTIFICATES, HISTORY, UTXOS } from "../kinds.js";
import { REWARDS } from "../ledger.js";
import { list } from "../list.js";
import { live } from "../live.js";
import { facts, link, section, tabs } from "../parts.js";
import { pendingOf } from "../pending.js";
import { portfolio } from "../portfolio.js";
import { rememberLast } from "../remember.js";

/** @type {Choice} An address has only the relations of its outputs. */
const ADDRESS_RELATION = {
  name: "relation",
  title: "Relation",
  options: {
    "": "Any",
    input: "Spent from",
    output: "Paid to",
    reference: "Referenced",
    unused: "Named, to no effect",
  },
};

/** @type {Choice} */
const CREDENTIAL_RELATION = {
  ...ADDRESS_RELATION,
  options: {
    ...ADDRESS_RELATION.options,
    witness: "Witness",
    signer: "Required signer",
    certificate: "Certificate",
    withdrawal: "Withdrawal",
    vote: "Vote",
  },
};

const PART_COUNTED = {
  payment: "Counts the outputs with this payment part.",
  stake:
    "Counts the outputs with this stake part. Anyone can put it in an address, so they may not all be its owner's.",
};

/**
 * Whatever can hold money: an address, or a part of one.
 *
 * @param {Subject} subject
 * @param {AsOf} asOf
 * @returns {Child}
 */
export function wallet(subject, asOf) {
  const { role, id, filter, stake, payment } = subject;
  if (subject.isAmbiguous) {
    return [
      h("p", { class: "warning" }, "Both a key and a script have this hash, and each has its own balance. Choose one."),
      facts({ "Used as": aliasLinks(subject) }),
    ];
  }
  const credential = role === "address" ? (stake ?? payment) : filter.address;
  const relation = role === "address" ? ADDRESS_RELATION : CREDENTIAL_RELATION;
  /** @type {(until: BlockReference) => Promise<Balance>} */
  const balance = rememberLast((until) => get("balance", { ...filter, until: until.hash }, asOf.signal));
  const tokensShown = { rows: 0 };
  const named = role !== "address" ? "this credential" : `this address's ${stake ? "stake key" : "payment part"}`;
  return [
    h(
      "div",
      { class: "card joined" },
      live(asOf, balance, (found) => overview(subject, found, asOf)),
      stake &&
        live(
          asOf,
          (until) => get(`accounts/${encodeURIComponent(stake)}`, { until: until.hash }, asOf.signal),
          staking,
        ),
    ),
    pendingOf(filter, asOf),
    overTime(filter, balance, asOf),
    tabs({
      History: () => [
        historyDownload(id.slice(0, 24), () => ({ ...filter, ...chosenFilters("chain", [relation]) }), asOf),
        list(HISTORY, filter, asOf, [relation]),
      ],
      Portfolio: () => live(asOf, balance, (found) => portfolio(found, tokensShown, asOf)),
      UTxOs: () => list(UTXOS, filter, asOf),
      ...(credential && {
        Addresses: () => [
          h("p", { class: "quiet" }, `Those with ${named} in either part. Anyone can make such an address.`),
          list(ADDRESSES, { credential }, asOf),
        ],
      }),
      ...(stake && {
        Staking: () => list(CERTIFICATES, { credential: stake }, asOf),
        Rewards: () => list(REWARDS, { account: stake }, asOf),
      }),
    }),
  ];
}

/**
 * @param {Subject} subject
 * @param {Balance} balance
 * @param {AsOf} asOf
 */
function overview(subject, balance, asOf) {
  const { role, filter, stake, payment } = subject;
  return facts(
    {
      [role === "stake" ? "Balance of its addresses" : "Balance"]: [
        h("span", { class: "large" }, format.ada(balance.lovelace)),
        h("small", {}, `in ${format.plural(balance.utxos, "output")}, as of block `, asOf.blockLink()),
        filter.part && h("small", { class: "counted" }, PART_COUNTED[filter.part]),
      ],
      Tokens: format.number(Object.keys(balance.assets).length),
      "Payment part": payment && link("address", payment),
      "Stake key": role === "address" && stake && link("address", stake),
      "Used as": aliasLinks(subject),
    },
    "",
  );
}

/** @param {Subject} subject */
function aliasLinks({ aliases }) {
  return aliases?.map((alias) => h("div", {}, link("address", alias)));
}

/**
 * @param {Parameters} filter
 * @param {(until: BlockReference) => Promise<Balance>} balanceAt
 * @param {AsOf} asOf
 */
function overTime(filter, balanceAt, asOf) {
  const chosen = { place: null };
  return live(
    asOf,
    async (until) => {
      const balance = await balanceAt(until);
      return { points: balance.complete ? await balanceOverTime(filter, balance, asOf.signal) : null };
    },
    ({ points }) =>
      points
        ? points.length > 0 && section("Balance over time", chart(points, chosen))
        : h("p", { class: "warning" }, "This index starts mid-chain, so older outputs are missing from the balance."),
  );
}

/**
 * The facts of a stake key. They are a part of their own, since an index with no ledger asks a node for its rewards.
 *
 * @param {Account} account
 */
function staking(account) {
  const lacking = account.complete ? "none" : "none since this index starts";
  return facts(
    account.registered === false
      ? { Staking: "not registered" }
      : {
          Pool: account.pool ? link("address", account.pool) : lacking,
          DRep: account.drep ? drepLink(account.drep) : lacking,
          "Rewards to withdraw": account.rewards && format.ada(account.rewards),
        },
    "",
  );
}
