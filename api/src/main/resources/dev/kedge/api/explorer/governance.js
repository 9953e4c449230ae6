/** @import {Child} from "./dom.js" */
/** @import {Proposal, Vote} from "./types.js" */
import { h } from "./dom.js";
import * as format from "./format.js";
import { jsonTree } from "./metadata.js";
import { anchor, link, scriptLink } from "./parts.js";

/** @type {Record<string, string>} */
const VOTERS = { drep: "DRep", pool: "Pool", committee: "Committee member" };

/**
 * @param {Vote} vote
 * @returns {Child}
 */
export function voteSentence(vote) {
  return [
    `${VOTERS[vote.role]} `,
    link("address", vote.voter),
    " ",
    h("strong", {}, vote.choice === "abstain" ? "abstains" : `votes ${vote.choice}`),
    " on proposal ",
    actionLink(vote.action),
  ];
}

/** @param {Proposal} proposal */
export function proposalSentence(proposal) {
  /** @type {Record<string, string>} */
  const sentences = {
    parameter_change: "Change protocol parameters",
    hard_fork: `Hard fork to protocol version ${proposal.protocolVersion}`,
    treasury_withdrawals: "Withdraw from the treasury",
    no_confidence: "Declare no confidence in the committee",
    update_committee: "Change the committee",
    new_constitution: "Adopt a new constitution",
    info: "Put a question to the vote, with no effect on the ledger",
  };
  return sentences[proposal.type] ?? proposal.type;
}

/**
 * What the sentence leaves out, by title.
 *
 * @param {Proposal} proposal
 * @returns {Record<string, Child>}
 */
export function proposalTerms(proposal) {
  const { committee, returnAddress } = proposal;
  return {
    Id: h("span", { class: "full" }, proposal.actionId),
    Deposit: [format.ada(proposal.deposit), returnAddress && [", back to ", link("address", returnAddress)]],
    Document: anchor(proposal.anchor),
    Follows: proposal.previousAction && actionLink(proposal.previousAction),
    Parameters: proposal.parameters !== undefined && jsonTree(proposal.parameters),
    Pays: proposal.withdrawals?.map((grant) =>
      h("div", {}, `${format.ada(grant.lovelace)} to `, link("address", grant.address)),
    ),
    Adds: Object.entries(committee?.added ?? {}).map(([member, epoch]) =>
      h("div", {}, link("address", member), ` until epoch ${epoch}`),
    ),
    Removes: committee?.removed.map((member) => h("div", {}, link("address", member))),
    Threshold: committee?.threshold,
    Constitution: anchor(proposal.constitution),
    "Guardrails script": proposal.guardrailsScript && scriptLink(proposal.guardrailsScript),
  };
}

/** @param {string} action the proposing transaction, # and an index */
export function actionLink(action) {
  return link("proposal", action);
}
