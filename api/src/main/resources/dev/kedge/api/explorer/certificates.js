/** @import {Child} from "./dom.js" */
/** @import {Certificate, PoolTerms, Relay} from "./types.js" */
import { h } from "./dom.js";
import * as format from "./format.js";
import { anchor, link } from "./parts.js";

/** @type {Record<string, string>} The two that a stake key can follow without naming a DRep. */
const STANCES = { abstain: "Always abstain", no_confidence: "Always no confidence" };

/** @param {string} drep an id, or the API's word for a stance */
export function drepLink(drep) {
  return STANCES[drep] ?? link("address", drep);
}

/**
 * Who does what.
 *
 * @param {Certificate} certificate
 * @returns {Child}
 */
export function certificateSentence(certificate) {
  const [stake, pool, drep, cold, hot] = [
    certificate.stakeAddress,
    certificate.pool,
    certificate.drep,
    certificate.committeeCold,
    certificate.committeeHot,
  ].map((id) => id && drepLink(id));
  /** @type {Record<string, Child>} */
  const sentences = {
    stake_registration: [stake, " registers"],
    stake_deregistration: [stake, " deregisters"],
    stake_delegation: [stake, " delegates to pool ", pool],
    vote_delegation: [stake, " gives its vote to ", drep],
    stake_vote_delegation: [stake, " delegates to pool ", pool, " and gives its vote to ", drep],
    stake_registration_delegation: [stake, " registers and delegates to pool ", pool],
    vote_registration_delegation: [stake, " registers and gives its vote to ", drep],
    stake_vote_registration_delegation: [
      stake,
      " registers, delegates to pool ",
      pool,
      " and gives its vote to ",
      drep,
    ],
    pool_registration: ["Pool ", pool, " registers its terms"],
    pool_retirement: ["Pool ", pool, ` retires at the start of epoch ${certificate.epoch}`],
    drep_registration: ["DRep ", drep, " registers"],
    drep_update: ["DRep ", drep, " updates its profile"],
    drep_retirement: ["DRep ", drep, " retires"],
    committee_hot_authorization: ["Committee member ", cold, " authorizes ", hot, " to vote"],
    committee_resignation: ["Committee member ", cold, " resigns"],
    genesis_delegation: "A genesis key hands its duties to another key",
    instant_rewards: `Ada is moved out of the ${certificate.instantRewards?.from}`,
  };
  return sentences[certificate.type] ?? `A certificate of kind ${certificate.kind}`;
}

/**
 * What the sentence leaves out, by title.
 *
 * @param {Certificate} certificate
 * @returns {Record<string, Child>}
 */
export function certificateTerms(certificate) {
  const { deposit, refund, instantRewards } = certificate;
  return {
    Deposit: deposit && format.ada(deposit),
    Refund: refund && format.ada(refund),
    ...poolTerms(certificate),
    Document: anchor(certificate.anchor),
    "To the other pot": instantRewards?.toOtherPot && format.ada(instantRewards.toOtherPot),
    Paid: Object.entries(instantRewards?.rewards ?? {}).map(([stake, lovelace]) =>
      h("div", {}, `${format.ada(lovelace)} to `, link("address", stake)),
    ),
  };
}

/**
 * @param {PoolTerms} terms
 * @returns {Record<string, Child>}
 */
export function poolTerms({ pledge, cost, margin, rewardAddress, owners, relays, metadata }) {
  return {
    Pledge: pledge && format.ada(pledge),
    "Fixed cost": cost && format.ada(cost),
    Margin: margin && format.percent(margin),
    "Rewards go to": rewardAddress && link("address", rewardAddress),
    Owners: owners?.map((owner) => h("div", {}, link("address", owner))),
    Relays: relays?.map((relay) => h("div", {}, h("bdi", {}, relayName(relay)))),
    Metadata: anchor(metadata),
  };
}

/** @param {Relay} relay */
function relayName({ dns, dnsSrv, ipv4, ipv6, port }) {
  return (dns ?? dnsSrv ?? ipv4 ?? (ipv6 ? `[${ipv6}]` : "no host")) + (port === null ? "" : `:${port}`);
}
