/** @import {Parameters} from "../api.js" */
/** @import {AsOf} from "../asof.js" */
/** @import {Child} from "../dom.js" */
/** @import {Reading} from "../live.js" */
/** @import {Subject} from "../subject.js" */
/** @import {Block, BlockReference, Certificate, Drep, Page, Pool} from "../types.js" */

import { get, is } from "../api.js";
import { certificateTerms } from "../certificates.js";
import { h } from "../dom.js";
import * as format from "../format.js";
import { BLOCKS, CERTIFICATES, TRANSACTIONS, VOTES } from "../kinds.js";
import { list } from "../list.js";
import { live } from "../live.js";
import { facts, link, tabs } from "../parts.js";
import { hashIn } from "../subject.js";
import { registerEntry } from "./registers.js";

/** Delegations lie between a pool's own certificates, and the server passes over only so many for one request. */
const MOST_PAGES = 20;

/** @type {Record<string, string>} By role, the types of certificate that give its standing. */
const OWN_TYPES = {
  pool: "pool_registration,pool_retirement",
  drep: "drep_registration,drep_update,drep_retirement",
  committee: "committee_hot_authorization,committee_resignation",
};

/**
 * @typedef {object} Standing
 * @property {Certificate[]} own its own certificates, the newest first
 * @property {Certificate[]} certificates the same, or for a hot credential those of its cold one
 * @property {number} epoch
 */

/**
 * A pool, a DRep or a committee member. These take part in the protocol, and hold no money.
 *
 * @param {Subject} subject
 * @param {AsOf} asOf
 * @returns {Child}
 */
export function participant(subject, asOf) {
  const { role, id } = subject;
  const certificates = { Certificates: () => list(CERTIFICATES, { credential: id }, asOf) };
  const votes = { Votes: () => list(VOTES, { voter: id }, asOf) };
  return [
    live(
      asOf,
      async (until, /** @type {?Reading<Standing | Pool | Drep>} */ earlier) =>
        (await entryOf(subject, until, asOf.signal)) ??
        standingOf(
          subject,
          until,
          earlier && "own" in earlier.thing ? { block: earlier.block, thing: earlier.thing } : null,
          asOf.signal,
        ),
      (found) => ("own" in found ? overview(id, found, asOf) : registerEntry(found, asOf)),
    ),
    tabs({
      // A member's cold credential never votes.
      ...(id.startsWith("cc_cold")
        ? certificates
        : role === "pool"
          ? { ...certificates, Blocks: () => list(BLOCKS, { producer: id }, asOf), ...votes }
          : { ...votes, ...certificates }),
      Transactions: () => list(TRANSACTIONS, { address: id }, asOf),
    }),
  ];
}

/**
 * Null where the ledger has no entry, or there is no ledger. The certificates then tell what they can.
 *
 * @param {Subject} subject
 * @param {BlockReference} until
 * @param {AbortSignal} signal
 * @returns {Promise<?(Pool | Drep)>}
 */
async function entryOf({ role, id }, until, signal) {
  if (role === "committee") {
    return null;
  }
  return get(`${role}s/${id}`, { until: until.hash }, signal).catch((failure) =>
    is(failure, "no_ledger", "not_found", "invalid_parameter") ? null : Promise.reject(failure),
  );
}

/**
 * @param {Subject} subject
 * @param {BlockReference} until
 * @param {?Reading<Standing>} earlier which spares going far back again at each block
 * @param {AbortSignal} signal
 * @returns {Promise<Standing>}
 */
async function standingOf({ role, id }, until, earlier, signal) {
  /** @type {Block} */
  const { epoch } = await get("blocks/latest", { until: until.hash }, signal);
  const query = { type: OWN_TYPES[role], sort: "-chain", until: until.hash, limit: 5 };
  const added = await ownCertificates(id, { ...query, after: earlier?.block.hash }, signal);
  const own = [...added, ...(earlier?.thing.own ?? [])];
  // What ends a hot credential's authority names only the cold one.
  const cold = id.startsWith("cc_hot") && own[0]?.committeeCold;
  return { own, certificates: cold ? await ownCertificates(cold, query, signal) : own, epoch };
}

/**
 * The newest first, back to the last that is not a retirement.
 *
 * @param {string} id
 * @param {Parameters} query
 * @param {AbortSignal} signal
 */
async function ownCertificates(id, query, signal) {
  const hash = hashIn(id);
  /** @param {Certificate} row which may name it only as another pool's owner */
  const isOwn = (row) => !hash || !row.pool || hashIn(row.pool) === hash;
  /** @type {Certificate[]} */
  const certificates = [];
  /** @type {?string} */
  let cursor = null;
  for (let pages = 0; pages < MOST_PAGES; pages++) {
    /** @type {Page<Certificate>} */
    const page = await get("certificates", { ...query, credential: id, cursor }, signal);
    certificates.push(...page.items.filter(isOwn));
    cursor = page.nextCursor;
    if (!cursor || certificates.some((row) => !ends(row))) {
      return certificates;
    }
  }
  throw new Error("Its registration lies too far back to find from here. Look under Certificates, oldest first.");
}

/** @param {Certificate} certificate */
function ends(certificate) {
  return /retirement|resignation/.test(certificate.type);
}

/**
 * @param {string} id
 * @param {Standing} standing
 * @param {AsOf} asOf
 */
function overview(id, { certificates, epoch }, asOf) {
  const [latest] = certificates;
  const terms = certificates.find((row) => !ends(row));
  return facts({
    Status: [status(id, latest, epoch), h("small", {}, "as of block ", asOf.blockLink())],
    "Last changed": latest && [link("transaction", latest.tx), h("small", {}, format.time(latest.block.time))],
    "Cold credential": terms?.committeeCold && link("address", terms.committeeCold),
    "Votes as": terms?.committeeHot && link("address", terms.committeeHot),
    ...(terms && certificateTerms(terms)),
  });
}

/**
 * @param {string} id
 * @param {Certificate | undefined} latest
 * @param {number} epoch the present one
 */
function status(id, latest, epoch) {
  if (!latest) {
    return h("span", { class: "badge" }, "no registration in this index");
  }
  if (id.startsWith("cc_hot") && latest.committeeHot && hashIn(id) && hashIn(latest.committeeHot) !== hashIn(id)) {
    return h("span", { class: "badge bad" }, "replaced");
  }
  if (!ends(latest)) {
    return h("span", { class: "badge good" }, latest.committeeHot ? "authorized" : "registered");
  }
  const ended = latest.committeeCold ? "resigned" : "retired";
  const dated = `${Number(latest.epoch) > epoch ? "retires" : "retired"} in epoch ${latest.epoch}`;
  return h("span", { class: "badge bad" }, latest.epoch === undefined ? ended : dated);
}
