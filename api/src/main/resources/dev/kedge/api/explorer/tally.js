/** @import {Tally, VoteCount} from "./types.js" */
import { h, svg } from "./dom.js";
import * as format from "./format.js";
import { section } from "./parts.js";

/** Of a bar, in the drawing's own units. */
const WIDTH = 1000n;

/**
 * A bar for each body that votes, with a mark at the share of yes that it needs.
 *
 * @param {Tally} tally
 */
export function tallyBars({ committee, dreps, pools }) {
  return section(
    "Tally",
    h("p", { class: "quiet" }, "Those who have not voted count as no, unless the ledger has them abstain."),
    bar("Committee", committee, format.number),
    bar("DReps", dreps, format.ada),
    bar("Pools", pools, format.ada),
  );
}

/**
 * @param {string} body
 * @param {VoteCount} count
 * @param {(weight: string) => string} write
 */
function bar(body, { yes, no, abstain, threshold, hasSay, accepts }, write) {
  if (!hasSay) {
    return h("p", { class: "tally" }, h("strong", {}, body), ": no say on this kind of action");
  }
  const share = shareOf(BigInt(yes), BigInt(yes) + BigInt(no));
  const [above, below] = threshold?.split("/").map(BigInt) ?? [];
  const needed = below ? shareOf(above, below) : null;
  const verdict = `${Number(share) / 10}% yes; ${threshold ? `needs ${format.percent(threshold)}` : "no share is enough"}`;
  return h(
    "figure",
    { class: "tally" },
    h(
      "figcaption",
      {},
      h("strong", {}, body),
      `: ${verdict} `,
      threshold && h("span", { class: `badge ${accepts ? "good" : ""}` }, accepts ? "reached" : "not reached"),
    ),
    svg(
      "svg",
      { viewBox: `0 0 ${WIDTH} 10`, preserveAspectRatio: "none", role: "img", "aria-label": `${body}: ${verdict}` },
      svg("rect", { class: "track", y: "2", height: "6", width: String(WIDTH) }),
      svg("rect", { class: "yes", y: "2", height: "6", width: String(share) }),
      needed !== null && svg("path", { class: "needed", d: `M${needed} 0V10` }),
    ),
    h("small", {}, `Yes ${write(yes)} · No ${write(no)} · Abstain ${write(abstain)}`),
  );
}

/**
 * It is rounded down, so that a share that falls short never looks like enough.
 *
 * @param {bigint} part
 * @param {bigint} whole
 */
function shareOf(part, whole) {
  return whole > 0n ? (WIDTH * part) / whole : 0n;
}
