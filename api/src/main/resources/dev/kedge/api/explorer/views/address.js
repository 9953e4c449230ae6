/** @import {AsOf} from "../asof.js" */
/** @import {Role} from "../subject.js" */
import * as format from "../format.js";
import { heading } from "../parts.js";
import { identify } from "../subject.js";
import { participant } from "./participant.js";
import { wallet } from "./wallet.js";

/** @type {Record<Role, [title: string, view: typeof wallet]>} */
const PAGES = {
  address: ["Address", wallet],
  stake: ["Stake key", wallet],
  payment: ["Payment key", wallet],
  script: ["Script", wallet],
  hash: ["Key or script hash", wallet],
  pool: ["Stake pool", participant],
  drep: ["DRep", participant],
  committee: ["Committee member", participant],
};

/**
 * An address or a credential, on the page for what it is.
 *
 * @param {string} id
 * @param {AsOf} asOf
 */
export async function address(id, asOf) {
  if (!id) {
    throw new Error("The link names no address. Search for one.");
  }
  const subject = await identify(id, asOf.signal);
  const [title, view] = PAGES[subject.role];
  return [heading(title, format.short(subject.id), subject.id), view(subject, asOf)];
}
