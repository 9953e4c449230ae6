/** @import {AsOf} from "../asof.js" */
/** @import {Child} from "../dom.js" */
/** @import {Choice} from "../filters.js" */
/** @import {BlockReference, PendingStatus, Redeemer, TransactionDetail} from "../types.js" */

import { quantities, signed, total } from "../amounts.js";
import { get, is } from "../api.js";
import { certificateSentence, certificateTerms } from "../certificates.js";
import { h } from "../dom.js";
import * as format from "../format.js";
import { actionLink, proposalSentence, proposalTerms, voteSentence } from "../governance.js";
import { TRANSACTIONS } from "../kinds.js";
import { list } from "../list.js";
import { live } from "../live.js";
import { jsonTree, metadata } from "../metadata.js";
import { outputs } from "../outputs.js";
import { anchor, blockLink, copyButton, facts, heading, lines, link, scriptLink, section } from "../parts.js";
import { outcomeOf } from "../pending.js";
import { plutusTree } from "../plutus.js";

/** @type {Choice} */
const VALID = { name: "valid", title: "Outcome", options: { "": "Any", true: "Passed", false: "Scripts failed" } };

/**
 * @param {string} _id
 * @param {AsOf} asOf
 */
export function transactions(_id, asOf) {
  return [heading("", "Transactions"), list(TRANSACTIONS, {}, asOf, [VALID])];
}

/**
 * @param {string} id
 * @param {AsOf} asOf
 */
export function transaction(id, asOf) {
  return [
    heading("Transaction", format.short(id), id),
    live(
      asOf,
      (until) => read(encodeURIComponent(id), until, asOf.signal),
      (tx) =>
        "status" in tx
          ? outcomeOf(tx)
          : [overview(tx, asOf), money(tx, asOf), governance(tx), data(tx), unused(tx, asOf)],
      () => [
        h(
          "p",
          { class: "warning" },
          "A fork has rolled this transaction back. It may well come back in a later block, and this page will then show it.",
        ),
        facts({ Confirmations: ["rolled back", h("small", {}, "as of block ", asOf.blockLink())] }),
      ],
    ),
  ];
}

/**
 * @param {string} hash
 * @param {BlockReference} until
 * @param {AbortSignal} signal
 * @returns {Promise<TransactionDetail | PendingStatus>}
 */
function read(hash, until, signal) {
  return get(`transactions/${hash}`, { until: until.hash }, signal).catch((failure) =>
    is(failure, "not_found")
      ? get(`pending/${hash}`, {}, signal).catch(() => Promise.reject(failure))
      : Promise.reject(failure),
  );
}

/**
 * @param {TransactionDetail} tx
 * @param {AsOf} asOf
 */
function overview(tx, asOf) {
  const deposit = BigInt(tx.deposit ?? 0);
  return [
    !tx.valid && h("p", { class: "warning" }, "Its scripts failed, so only its collateral was taken."),
    facts({
      "Total output": h("span", { class: "large" }, total(tx.outputs)),
      Fee: format.adaIfKnown(tx.fee),
      Deposit: deposit > 0n && format.ada(deposit),
      "Deposit refunded": deposit < 0n && format.ada(-deposit),
      "To the treasury": tx.donation !== "0" && format.ada(tx.donation),
      Confirmations: asOf.derived((block) => format.number(block.height - tx.block.height)),
      Block: [blockLink(tx.block), h("small", {}, `transaction ${tx.index + 1} in it`)],
      Time: format.time(tx.block.time),
      "Valid from": tx.validFrom !== null && `slot ${format.number(tx.validFrom)}`,
      Expires: tx.ttl !== null && `slot ${format.number(tx.ttl)}`,
      CBOR: tx.cbor && [format.plural(tx.cbor.length / 2, "byte"), copyButton(tx.cbor)],
    }),
  ];
}

/**
 * @param {TransactionDetail} tx
 * @param {AsOf} asOf
 */
function money(tx, asOf) {
  return [
    h(
      "div",
      { class: "pair" },
      outputs(tx.valid ? "Inputs" : "Collateral, taken", tx.inputs, tx, asOf),
      outputs(tx.valid ? "Outputs" : "Collateral return", tx.outputs, tx, asOf),
    ),
    Object.keys(tx.mint).length > 0 && section("Minted and burnt", quantities(tx.mint, signed)),
    lines(
      declared(tx, "Rewards withdrawn"),
      tx.withdrawals.map((taken) => [
        link("address", taken.address),
        h("div", { class: "figure" }, format.ada(taken.lovelace)),
      ]),
    ),
  ];
}

/** @param {TransactionDetail} tx */
function governance(tx) {
  return [
    lines(
      declared(tx, "Certificates"),
      tx.certificates.map((each) => statement(certificateSentence(each), certificateTerms(each))),
    ),
    lines(
      declared(tx, "Votes"),
      tx.votes.map((each) => statement(voteSentence(each), { Reasons: anchor(each.anchor) })),
    ),
    lines(
      declared(tx, "Proposals"),
      tx.proposals.map((each) =>
        statement(h("strong", {}, proposalSentence(each)), {
          "Votes and outcome": tx.valid && actionLink(each.action),
          ...proposalTerms(each),
        }),
      ),
    ),
    tx.update &&
      section(`Genesis keys propose parameters for the end of epoch ${tx.update.epoch}`, jsonTree(tx.update.proposed)),
  ];
}

/** @param {TransactionDetail} tx */
function data(tx) {
  const named = [tx.inputs, tx.outputs, tx.referenceInputs, tx.unusedInputs, tx.unusedOutputs].flatMap((some) =>
    some.map((output) => output.datumHash),
  );
  const otherDatums = tx.datums.filter((datum) => !named.includes(datum.hash));
  return [
    lines(
      "Redeemers",
      tx.redeemers.map((redeemer) => [h("div", {}, redeemerSentence(redeemer)), plutusTree(redeemer)]),
    ),
    lines(
      "Other datums",
      otherDatums.map((datum) => [h("div", { class: "full" }, datum.hash), plutusTree(datum)]),
    ),
    Object.entries(tx.metadata).map(([label, value]) => section(`Metadata ${label}`, metadata(value))),
  ];
}

/**
 * @param {TransactionDetail} tx
 * @param {AsOf} asOf
 */
function unused(tx, asOf) {
  // One output can be both an input and the collateral, and then it is spent whether the scripts pass or fail.
  const spent = new Set(tx.inputs.map((input) => `${input.tx}#${input.index}`));
  const both = tx.unusedInputs.filter((input) => spent.has(`${input.tx}#${input.index}`));
  return Object.entries({
    "Reference inputs": tx.referenceInputs,
    [tx.valid ? "Collateral, not taken" : "Inputs, not spent"]: tx.unusedInputs.filter(
      (input) => !both.includes(input),
    ),
    [tx.valid ? "Collateral, spent as an input" : "Inputs, taken as collateral"]: both,
    [tx.valid ? "Collateral return, not made" : "Outputs, not made"]: tx.unusedOutputs,
  }).map(([title, some]) => some.length > 0 && outputs(title, some, tx, asOf));
}

/** @param {Redeemer} redeemer */
function redeemerSentence({ purpose, index, input, scriptHash, memory, steps }) {
  const [tx, output] = input?.split("#") ?? [];
  return [
    scriptHash ? ["Script ", purpose === "mint" ? link("policy", scriptHash) : scriptLink(scriptHash)] : "A script",
    tx ? [" runs to spend ", link("transaction", tx, `#${output}`)] : ` runs for ${purpose} #${index}`,
    h("small", {}, `with a budget of ${format.number(memory)} memory and ${format.number(steps)} steps`),
  ];
}

/**
 * @param {Child} sentence
 * @param {Record<string, Child>} terms
 */
function statement(sentence, terms) {
  return [h("div", {}, sentence), facts(terms, "terms")];
}

/**
 * @param {TransactionDetail} tx
 * @param {string} title of a part that takes no effect if the scripts fail
 */
function declared(tx, title) {
  return tx.valid ? title : `${title}, to no effect`;
}
