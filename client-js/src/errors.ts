import type { BlockReference } from "./generated.js";

/** A call failed. The message names the cause and the remedy. */
export class KedgeError extends Error {
  override readonly name: string = "KedgeError";

  constructor(
    /** The HTTP status; 0 if no answer came. */
    readonly status: number,
    /** The API's stable code, or `unreachable` or `unexpected_answer`. */
    readonly code: string,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** The chain has rolled back under a walk: rows that were handed out are dead, or the query's own block is. */
export class RolledBackError extends KedgeError {
  override readonly name: string = "RolledBackError";

  constructor(
    message: string,
    /** The last block whose rows stand; null if none can be kept. */
    readonly forkPoint: BlockReference | null,
    /** Goes on once the dead rows are dropped. Null if the query's own `until` or `after` has died. */
    readonly resumeCursor: string | null,
  ) {
    super(409, "rolled_back", message);
  }

  /** Drop the rows whose slot is above this. If none can be kept it is -2, which is below genesis. */
  get dropAbove(): number {
    return this.forkPoint?.slot ?? -2;
  }
}

/** The node, or the ledger's rules, have refused a transaction. */
export class RejectedError extends KedgeError {
  override readonly name: string = "RejectedError";

  constructor(
    message: string,
    /** The ledger's names of the rules that it broke. */
    readonly rules: string[],
    /** The node's own answer, as CBOR in hex. */
    readonly reason: string | null,
  ) {
    super(400, "rejected", message);
  }
}

/** A submitted transaction will not take effect, and is not offered again. */
export class DroppedError extends KedgeError {
  override readonly name: string = "DroppedError";

  constructor(
    readonly hash: string,
    readonly reason: string,
  ) {
    super(0, "dropped", `Transaction ${hash} was dropped. ${reason}`);
  }
}
