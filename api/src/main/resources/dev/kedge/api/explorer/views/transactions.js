/** @import {Choice} from "../filters.js" */
/** @import {Input, Output, TransactionDetail} from "../types.js" */
import { get } from "../api.js";
import { h } from "../dom.js";
import * as format from "../format.js";
import { TRANSACTIONS } from "../kinds.js";
import { list } from "../list.js";
import { live } from "../live.js";
import { metadata } from "../metadata.js";
import { blockLink, copyButton, facts, heading, link, quantities, section } from "../parts.js";

/** @type {Choice} */
const VALID = { name: "valid", title: "Outcome", options: { "": "Any", true: "Passed", false: "Scripts failed" } };

/**
 * @param {string} _id
 * @param {AbortSignal} signal
 */
export function transactions(_id, signal) {
  return [heading("", "Transactions"), list(TRANSACTIONS, {}, signal, [VALID])];
}

/**
 * @param {string} id
 * @param {AbortSignal} signal
 */
export function transaction(id, signal) {
  return [
    heading("Transaction", format.short(id), id),
    live(
      () => get(`transactions/${encodeURIComponent(id)}`, {}, signal),
      (tx) => tx.block,
      details,
      signal,
    ),
  ];
}

/** @param {TransactionDetail} tx */
function details(tx) {
  const labels = Object.entries(tx.metadata);
  return [
    !tx.valid && h("p", { class: "warning" }, "Its scripts failed, so only its collateral was taken."),
    facts({
      Block: [blockLink(tx.block), h("small", {}, `transaction ${tx.index + 1} in it`)],
      Time: format.time(tx.block.time),
      Fee: tx.fee === null ? "unknown" : format.ada(tx.fee),
      "Valid from": tx.validFrom !== null && `slot ${format.number(tx.validFrom)}`,
      Expires: tx.ttl !== null && `slot ${format.number(tx.ttl)}`,
      CBOR: tx.cbor && [format.plural(tx.cbor.length / 2, "byte"), copyButton(tx.cbor)],
    }),
    h("div", { class: "pair" }, outputs("Inputs", tx.inputs), outputs("Outputs", tx.outputs)),
    Object.keys(tx.mint).length > 0 && section("Minted and burnt", quantities(tx.mint)),
    lines(
      "Withdrawals",
      tx.withdrawals.map((taken) => [
        link("address", taken.address),
        h("div", { class: "figure" }, format.ada(taken.lovelace)),
      ]),
    ),
    lines(
      "Certificates",
      tx.certificates
        .flatMap((certificate) => Object.entries(certificate.credentials))
        .map(([role, named]) => [
          h("div", {}, role.replaceAll("_", " ")),
          h(
            "div",
            { class: "figure" },
            named.map((credential) => link("address", credential)),
          ),
        ]),
    ),
    lines(
      "Votes",
      tx.votes.map((vote) => [
        h("div", {}, `${vote.role} `, link("address", vote.credential)),
        h("div", {}, `${vote.choice} on `, link("transaction", vote.action.slice(0, 64), vote.action.slice(64))),
      ]),
    ),
    labels.map(([label, value]) => section(`Metadata ${label}`, metadata(value))),
    tx.referenceInputs.length > 0 && outputs("Reference inputs", tx.referenceInputs),
    tx.unusedInputs.length > 0 && outputs(tx.valid ? "Collateral, not taken" : "Inputs, not spent", tx.unusedInputs),
    tx.unusedOutputs.length > 0 &&
      outputs(tx.valid ? "Collateral return, not made" : "Outputs, not made", tx.unusedOutputs),
  ];
}

/**
 * @param {string} title
 * @param {(Input | Output)[]} all
 */
function outputs(title, all) {
  const drawn = all.map((output) => [
    h(
      "div",
      {},
      output.address === undefined ? "Not in this index" : link("address", output.address),
      h(
        "small",
        {},
        "tx" in output ? ["from ", link("transaction", output.tx, `#${output.index}`)] : `#${output.index} `,
        output.datumHash && h("span", { class: "badge", title: output.datumHash }, "datum"),
      ),
    ),
    h("div", { class: "figure" }, output.lovelace && format.ada(output.lovelace), quantities(output.assets ?? {})),
  ]);
  return lines(title, drawn) || section(title, h("p", { class: "quiet" }, "None"));
}

/**
 * @param {string} title
 * @param {HTMLElement[][]} rows
 */
function lines(title, rows) {
  return (
    rows.length > 0 &&
    section(
      title,
      h(
        "ul",
        { class: "lines" },
        rows.map((row) => h("li", {}, row)),
      ),
    )
  );
}
