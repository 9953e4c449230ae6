import type { KedgeError } from "./errors.js";

/** A run of requests that failed for a reason that passes: the server is away, busy, or behind the follower's position. */
export interface Outage {
  /** The latest failure. */
  error: KedgeError;
  /** When the first one came. */
  since: Date;
  /** How many requests have failed. */
  failures: number;
}

/** How a follower tells of the outages that it rides out. With neither function, it writes their start and end to the console. */
export interface OutageOptions {
  /** Called after each failed request of an outage. Throw from it to give up. */
  onOutage?: ((outage: Outage) => unknown) | undefined;
  /** Called when a request succeeds again or reports a rollback, before its updates. An error that ends the follower is no recovery. */
  onRecovery?: ((outage: Outage) => unknown) | undefined;
}

const TO_THE_CONSOLE: OutageOptions = {
  onOutage({ error, failures }) {
    if (failures === 1) console.warn(`Following Kedge is held up, and goes on by itself. ${error.message}`);
  },
  onRecovery({ since }) {
    console.warn(`Kedge answers again, after an outage since ${since.toISOString()}.`);
  },
};

const LONGEST_BACK_OFF_MILLIS = 10_000;

/** `Retry-After` is capped, because a timer that is set for much over three weeks fires at once. */
const LONGEST_RETRY_AFTER_MILLIS = 3_600_000;

export function orToTheConsole({ onOutage, onRecovery }: OutageOptions): OutageOptions {
  return onOutage || onRecovery ? { onOutage, onRecovery } : TO_THE_CONSOLE;
}

/** A server or a proxy uses the statuses from 502 on to say that it cannot answer for now. */
export function isOutage({ status }: KedgeError): boolean {
  return status === 0 || status === 429 || status >= 502;
}

/** The pause before the next try. It is partly random, so that a server's followers do not all come back at once. */
export function backOff({ failures }: Outage, retryAfterMillis = 0): number {
  const longest = Math.min(100 * 2 ** failures, LONGEST_BACK_OFF_MILLIS);
  return Math.max((longest * (1 + Math.random())) / 2, Math.min(retryAfterMillis, LONGEST_RETRY_AFTER_MILLIS));
}
