import { KedgeError } from "./errors.js";
import type * as Api from "./generated.js";
import { parseUpdate } from "./json.js";
import type { Update } from "./list.js";

const LONGEST_SKEW_SECONDS = 300;

/** The rows of each list that can be followed. */
export interface FollowedRows {
  blocks: Api.BlockItem;
  transactions: Api.TransactionItem;
  addresses: Api.AddressItem;
  credentials: Api.CredentialItem;
  assets: Api.AssetItem;
  mints: Api.MintItem;
  movements: Api.MovementItem;
  certificates: Api.CertificateView;
  votes: Api.VoteView;
  stakes: Api.StakeItem;
  rewards: Api.RewardItem;
}

const ROW_TYPES: Record<keyof FollowedRows, string> = {
  blocks: "BlockItem",
  transactions: "TransactionItem",
  addresses: "AddressItem",
  credentials: "CredentialItem",
  assets: "AssetItem",
  mints: "MintItem",
  movements: "MovementItem",
  certificates: "CertificateView",
  votes: "VoteView",
  stakes: "StakeItem",
  rewards: "RewardItem",
};

/** A request as it came: the headers of `fetch` or of Node's server, and the body's text. */
export interface WebhookRequest {
  headers: { get(name: string): string | null } | Record<string, string | string[] | undefined>;
  body: string;
}

const fromBase64 = (text: string) => Uint8Array.from(atob(text), (character) => character.charCodeAt(0));

/**
 * Checks a webhook's signature and age, and reads it as an update of this list. Drop it if you have seen its `id` before.
 * It throws with the code `bad_signature` if it is not from a Kedge that has the secret, or is over five minutes old.
 */
export async function verifyWebhook<L extends keyof FollowedRows>(
  list: L,
  secret: string,
  { headers, body }: WebhookRequest,
): Promise<Update<FollowedRows[L]> & { id: string }> {
  if (typeof body !== "string") throw new TypeError("Give the body as the text that came, before any JSON is parsed.");
  if (!Object.hasOwn(ROW_TYPES, list)) throw new TypeError(`No webhook follows a list named ${list}.`);
  const header = (name: string) =>
    String(typeof headers.get === "function" ? headers.get(name) : (headers as Record<string, unknown>)[name]);
  const [id, time] = [header("webhook-id"), header("webhook-timestamp")];
  const keyBytes = fromBase64(secret.trim().replace(/^whsec_/, ""));
  const key = await crypto.subtle.importKey("raw", keyBytes, { name: "HMAC", hash: "SHA-256" }, false, ["verify"]);
  const signed = new TextEncoder().encode(`${id}.${time}.${body}`);
  const verdicts = [...header("webhook-signature").matchAll(/(?:^| )v1,([A-Za-z0-9+/]{43}=)/g)].map(([, given = ""]) =>
    crypto.subtle.verify("HMAC", key, fromBase64(given), signed),
  );
  if (!(await Promise.all(verdicts)).includes(true)) {
    throw new KedgeError(
      401,
      "bad_signature",
      "The webhook's signature is wrong. Check the secret, and pass the body as it came.",
    );
  }
  if (!(Math.abs(Date.now() / 1000 - Number(time)) <= LONGEST_SKEW_SECONDS)) {
    throw new KedgeError(
      401,
      "bad_signature",
      "The webhook's time is over five minutes from this machine's. Check both clocks.",
    );
  }
  return { ...(parseUpdate(body, ROW_TYPES[list]) as Update<FollowedRows[L]>), id };
}
