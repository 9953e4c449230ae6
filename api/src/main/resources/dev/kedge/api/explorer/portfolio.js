/** @import {AsOf} from "./asof.js" */
/** @import {Balance} from "./types.js" */
import { assetLink, tokenAmount } from "./amounts.js";
import { fill, h, hideButton } from "./dom.js";
import * as format from "./format.js";
import { readAsset } from "./names.js";
import { link } from "./parts.js";
import { row, table } from "./table.js";

const ROWS_AT_ONCE = 100;

/** @type {import("./table.js").Column<[string, string]>[]} */
const COLUMNS = [
  { title: "Token", cell: ([asset]) => assetLink(asset) },
  { title: "Policy", cell: ([asset]) => link("policy", readAsset(asset).policy) },
  { title: "Quantity", style: "figure", cell: ([asset, quantity]) => tokenAmount(asset, quantity) },
];

/**
 * The tokens of a balance, the largest quantity first.
 *
 * @param {Balance} balance
 * @param {{rows: number}} shown how many the reader has asked for, which outlasts this drawing
 * @param {AsOf} asOf
 */
export function portfolio({ assets }, shown, asOf) {
  const tokens = Object.entries(assets).sort(([, one], [, other]) => Number(BigInt(other) - BigInt(one)));
  const body = h("tbody", {});
  const progress = h("span", { role: "status" });
  const summary = h("p", { class: "summary" }, progress, ", as of block ", asOf.blockLink(), ".");
  const button = h("button", { class: "more", onclick: () => showUpTo(shown.rows + ROWS_AT_ONCE) }, "Show more");
  /** @param {number} rows */
  function showUpTo(rows) {
    shown.rows = rows;
    const added = tokens.slice(body.children.length, rows).map((token) => row(COLUMNS, token));
    body.append(...added);
    hideButton(button, body.children.length === tokens.length, added[0] ?? summary);
    const count = `${format.number(body.children.length)} of ${format.plural(tokens.length, "token")}`;
    fill(progress, tokens.length > 0 ? count : "No tokens");
  }
  showUpTo(Math.max(shown.rows, ROWS_AT_ONCE));
  return h(
    "section",
    { class: "card list" },
    tokens.length > 0 && table(COLUMNS, body),
    h("div", { class: "foot" }, summary, button),
  );
}
