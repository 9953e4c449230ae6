/** @import {AsOf} from "../asof.js" */
/** @import {Child} from "../dom.js" */
/** @import {Drep, Pool} from "../types.js" */
import { poolTerms } from "../certificates.js";
import { h } from "../dom.js";
import * as format from "../format.js";
import { DREPS, POOLS, statusBadge } from "../ledger.js";
import { list } from "../list.js";
import { anchor, facts, heading, section } from "../parts.js";

/**
 * @param {string} _id
 * @param {AsOf} asOf
 */
export function pools(_id, asOf) {
  return [heading("", "Stake pools"), list(POOLS, {}, asOf)];
}

/**
 * @param {string} _id
 * @param {AsOf} asOf
 */
export function dreps(_id, asOf) {
  return [heading("", "DReps"), list(DREPS, {}, asOf)];
}

/**
 * What the ledger holds of a pool or a DRep.
 *
 * @param {Pool | Drep} entry
 * @param {AsOf} asOf
 * @returns {Child}
 */
export function registerEntry(entry, asOf) {
  const status = [statusBadge(entry.status), h("small", {}, "as of block ", asOf.blockLink())];
  if ("drep" in entry) {
    return facts({
      "Voting power": h("span", { class: "large" }, format.ada(entry.votingPower)),
      Status: status,
      "Active through": entry.expiresAfter !== null && `epoch ${format.number(entry.expiresAfter)}`,
      Deposit: format.ada(entry.deposit),
      Document: anchor(entry.anchor),
    });
  }
  return [
    facts({
      "Active stake": h("span", { class: "large" }, format.ada(entry.activeStake)),
      Status: status,
      Retirement: entry.retirementEpoch !== null && `at the start of epoch ${format.number(entry.retirementEpoch)}`,
      "Live stake": format.ada(entry.liveStake),
      Delegators: format.number(entry.delegators),
      Blocks: [format.number(entry.blocks), h("small", {}, `${format.number(entry.epochBlocks)} in this epoch`)],
    }),
    section("Terms", facts(poolTerms(entry), "terms")),
    entry.nextTerms && section("Terms from the next epoch on", facts(poolTerms(entry.nextTerms), "terms")),
  ];
}
