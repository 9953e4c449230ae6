/** @import {Kind} from "./kinds.js" */
/** @import {Drep, Epoch, GovernanceAction, Pool, Reward} from "./types.js" */
import { drepLink } from "./certificates.js";
import { h } from "./dom.js";
import * as format from "./format.js";
import { actionLink, proposalSentence } from "./governance.js";
import { alongChain } from "./kinds.js";
import { epochLink, link } from "./parts.js";

/** @type {Record<string, string>} */
const TONES = { active: "good", ratified: "good", enacted: "good", retired: "bad", expired: "bad", dropped: "bad" };

/** @type {Record<string, string>} */
const REWARD_TYPES = {
  member: "For delegating",
  leader: "For running a pool",
  refund: "A deposit back",
  treasury: "From the treasury",
  reserves: "From the reserves",
};

/** @param {string} status of a pool, a DRep or a proposal */
export function statusBadge(status) {
  return h("span", { class: `badge ${TONES[status] ?? ""}` }, status);
}

/** @type {import("./table.js").Column<{status: string}>} */
const STATUS = { title: "Status", cell: ({ status }) => statusBadge(status) };

/** @type {Kind<Epoch>} */
export const EPOCHS = {
  list: "epochs",
  plural: "epochs",
  keyOf: ({ epoch }) => String(epoch),
  query: { sort: "-chain" },
  isState: true,
  columns: [
    { title: "Epoch", cell: ({ epoch }) => epochLink(epoch) },
    { title: "Start", style: "quiet", cell: ({ start }) => format.time(start) },
    { title: "Blocks", style: "figure", cell: ({ blocks }) => format.number(blocks) },
    { title: "Transactions", style: "figure", cell: ({ transactions }) => format.number(transactions) },
    { title: "Active stake", style: "figure", cell: ({ activeStake }) => format.adaIfKnown(activeStake) },
  ],
};

/** @type {Kind<Pool>} The largest first. */
export const POOLS = {
  list: "pools",
  plural: "pools",
  keyOf: ({ pool }) => pool,
  query: { sort: "-activeStake" },
  isState: true,
  columns: [
    { title: "Pool", cell: ({ pool }) => link("address", pool) },
    STATUS,
    { title: "Active stake", style: "figure", cell: ({ activeStake }) => format.ada(activeStake) },
    { title: "Delegators", style: "figure", cell: ({ delegators }) => format.number(delegators) },
    { title: "Blocks", style: "figure", cell: ({ blocks }) => format.number(blocks) },
  ],
};

/** @type {Kind<Drep>} The most powerful first. */
export const DREPS = {
  list: "dreps",
  plural: "DReps",
  keyOf: ({ drep }) => drep,
  query: { sort: "-votingPower" },
  isState: true,
  columns: [
    { title: "DRep", cell: ({ drep }) => drepLink(drep) },
    STATUS,
    { title: "Voting power", style: "figure", cell: ({ votingPower }) => format.ada(votingPower) },
  ],
};

/** @type {Kind<GovernanceAction>} */
export const PROPOSALS = alongChain(
  "proposals",
  "chain",
  (/** @type {GovernanceAction} */ proposal) => proposal.block,
  [
    { title: "Proposal", cell: ({ action }) => actionLink(action) },
    { title: "Action", cell: proposalSentence },
    STATUS,
  ],
  { keyOf: ({ action }) => action, isState: true },
);

/** @type {Kind<Reward>} Of one account. */
export const REWARDS = alongChain(
  "rewards",
  "chain",
  (/** @type {Reward} */ reward) => reward.block,
  [
    { title: "Earned in epoch", cell: ({ epoch }) => epochLink(epoch) },
    { title: "Reason", cell: ({ type, pool }) => [REWARD_TYPES[type], pool && h("div", {}, link("address", pool))] },
    { title: "Amount", style: "figure", cell: ({ lovelace }) => format.ada(lovelace) },
  ],
  { keyOf: ({ epoch, type, pool }) => `${epoch} ${type} ${pool}` },
);
