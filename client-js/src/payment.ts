import { DroppedError, KedgeError } from "./errors.js";
import type { PendingStatus } from "./generated.js";
import { isOutage } from "./outages.js";
import type { CallOptions } from "./values.js";
import { pause } from "./waiting.js";

/** How deep a transaction must be. */
export interface WaitOptions extends CallOptions {
  /** The blocks on top of its own. By default 0, which any fork can undo. */
  confirmations?: number | undefined;
}

export const SCRIPT_FAILED = "A Plutus script of it has failed, so a block took its collateral and nothing else.";

const BETWEEN_TRIES_MILLIS = 500;
/** A server that cannot write passes a transaction to its node without a record, so only the chain can tell of it. */
const LONGEST_UNKNOWN_MILLIS = 600_000;

export function requireDepth({ confirmations = 0 }: WaitOptions): number {
  if (!Number.isInteger(confirmations) || confirmations < 0) {
    throw new TypeError("`confirmations` must be a whole number, 0 or more.");
  }
  return confirmations;
}

/** Repeats a request for as long as the server is away or busy. */
export async function throughOutages<T>(request: () => Promise<T>, { signal }: CallOptions): Promise<T> {
  for (;;) {
    try {
      return await request();
    } catch (error) {
      if (!(error instanceof KedgeError && isOutage(error))) throw error;
    }
    await pause(BETWEEN_TRIES_MILLIS, signal);
  }
}

/** Asks for a transaction's status until it is deep enough. */
export async function awaitDepth(
  hash: string,
  status: () => Promise<PendingStatus | null>,
  options: WaitOptions,
): Promise<PendingStatus> {
  const depth = requireDepth(options);
  for (let lastKnown = Date.now(); ; await pause(BETWEEN_TRIES_MILLIS, options.signal)) {
    const now = await throughOutages(status, options);
    if (now === null) {
      if (Date.now() - lastKnown > LONGEST_UNKNOWN_MILLIS) {
        const message = `The server has known nothing of transaction ${hash} for ten minutes. It may still be confirmed: send the same bytes again.`;
        throw new KedgeError(404, "not_found", message);
      }
    } else if (now.reason !== null) {
      throw new DroppedError(hash, now.reason);
    } else if (now.confirmations !== null && now.confirmations >= depth) {
      if (now.valid === false) throw new DroppedError(hash, SCRIPT_FAILED);
      return now;
    } else {
      lastKnown = Date.now();
    }
  }
}
