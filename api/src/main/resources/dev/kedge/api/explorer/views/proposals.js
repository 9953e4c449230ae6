/** @import {AsOf} from "../asof.js" */
/** @import {Choice} from "../filters.js" */
/** @import {BlockReference, GovernanceAction, InChain, Proposal, TransactionDetail} from "../types.js" */
import { get, is } from "../api.js";
import { h } from "../dom.js";
import * as format from "../format.js";
import { proposalSentence, proposalTerms } from "../governance.js";
import { VOTES } from "../kinds.js";
import { PROPOSALS, statusBadge } from "../ledger.js";
import { list } from "../list.js";
import { live } from "../live.js";
import { epochLink, facts, heading, link, section } from "../parts.js";
import { placeInTransaction } from "../spellings.js";
import { tallyBars } from "../tally.js";

/** @type {Choice} */
const STATUS = {
  name: "status",
  title: "Status",
  options: {
    "": "Any",
    open: "Open",
    ratified: "Ratified",
    enacted: "Enacted",
    expired: "Expired",
    dropped: "Dropped",
  },
};

/**
 * @param {string} _id
 * @param {AsOf} asOf
 */
export function proposals(_id, asOf) {
  return [heading("", "Proposals"), list(PROPOSALS, {}, asOf, [STATUS])];
}

/**
 * @param {string} id gov_action1…, or its transaction, # and an index
 * @param {AsOf} asOf
 */
export function proposal(id, asOf) {
  const place = placeInTransaction(id);
  if (!place) {
    throw new Error("The link names no proposal. Choose one under Proposals.");
  }
  const action = `${place.tx}#${place.index}`;
  return [
    heading("Proposal", `${format.short(place.tx)}#${place.index}`, action),
    live(
      asOf,
      (until) =>
        get(`proposals/${encodeURIComponent(action)}`, { until: until.hash }, asOf.signal).catch((failure) =>
          is(failure, "no_ledger") ? asProposed(place, until, asOf.signal) : Promise.reject(failure),
        ),
      details,
      () => h("p", { class: "warning" }, "A fork has rolled this proposal back."),
    ),
    h("h2", {}, "Votes"),
    list(VOTES, { action }, asOf),
  ];
}

/**
 * What an index with no ledger knows of a proposal.
 *
 * @param {{tx: string, index: number}} place
 * @param {BlockReference} until
 * @param {AbortSignal} signal
 * @returns {Promise<Proposal & InChain>}
 */
async function asProposed({ tx, index }, until, signal) {
  /** @type {TransactionDetail} */
  const { block, proposals, valid } = await get(`transactions/${tx}`, { until: until.hash }, signal);
  if (!valid || !proposals[index]) {
    throw new Error(`That transaction has made no proposal #${index}.`);
  }
  return { ...proposals[index], tx, block };
}

/** @param {GovernanceAction | (Proposal & InChain)} found */
function details(found) {
  return [
    facts({
      ...("tally" in found && standing(found)),
      "Proposed in": [link("transaction", found.tx), h("small", {}, format.time(found.block.time))],
    }),
    section(proposalSentence(found), facts(proposalTerms(found), "terms")),
    "tally" in found
      ? tallyBars(found.tally)
      : h("p", { class: "quiet" }, "This index has no ledger, so it cannot weigh the votes or tell the outcome."),
  ];
}

/** @param {GovernanceAction} found */
function standing(found) {
  /** @param {?number} epoch */
  const atTheStartOf = (epoch) => epoch !== null && ["at the start of epoch ", epochLink(epoch)];
  return {
    Status: statusBadge(found.status),
    "Open until": found.status === "open" && `the end of epoch ${format.number(found.expiresAfter)}`,
    Ratified: atTheStartOf(found.ratifiedEpoch),
    Enacted: atTheStartOf(found.enactedEpoch),
    Expired: atTheStartOf(found.expiredEpoch),
    Dropped: atTheStartOf(found.droppedEpoch),
  };
}
