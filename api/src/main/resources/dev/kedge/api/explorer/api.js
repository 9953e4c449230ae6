/** @import {BlockReference} from "./types.js" */
import { askForKey, storedKey } from "./key.js";

const RETRIES = 2;
/** A connection can die without a word, and a page waits for its requests before it moves on. */
const TIMEOUT_MILLISECONDS = 90_000;

/** @typedef {Record<string, string | number | boolean | null | undefined>} Parameters */

/** An answer that is not a result. */
export class Problem extends Error {
  /** @param {{code: string, detail: string, forkPoint?: ?BlockReference}} body */
  constructor(body) {
    super(body.detail);
    this.code = body.code;
    this.forkPoint = body.forkPoint ?? null;
  }
}

/**
 * @param {unknown} failure
 * @param {...string} codes
 * @returns {failure is Problem}
 */
export function is(failure, ...codes) {
  return failure instanceof Problem && codes.includes(failure.code);
}

/**
 * Calls the v1 API. It asks for a key when the server does, and waits out a short 429 or 503.
 *
 * @param {string} path below /v1
 * @param {Parameters} parameters those that are null or empty are left out
 * @param {AbortSignal} [signal]
 * @returns {Promise<any>}
 */
export async function get(path, parameters, signal) {
  const query = new URLSearchParams(
    Object.entries(parameters).flatMap(([name, value]) => ((value ?? "") === "" ? [] : [[name, String(value)]])),
  );
  for (let retries = 0; ; ) {
    const key = storedKey();
    const [response, body] = await send(`v1/${path}?${query}`, key, signal);
    if (response.ok) {
      return body;
    }
    const wait = Number(response.headers.get("Retry-After"));
    if (response.status === 401) {
      await askForKey(key);
    } else if (wait > 0 && wait <= 5 && body.code !== "not_ready" && retries++ < RETRIES) {
      await pause(wait);
    } else {
      throw new Problem(body);
    }
  }
}

/** @param {number} seconds */
export function pause(seconds) {
  return new Promise((wake) => setTimeout(wake, 1000 * seconds));
}

/**
 * @param {string} url
 * @param {?string} key
 * @param {AbortSignal} [signal]
 * @returns {Promise<[Response, any]>}
 */
async function send(url, key, signal) {
  try {
    const response = await fetch(url, {
      signal: AbortSignal.any([AbortSignal.timeout(TIMEOUT_MILLISECONDS), ...(signal ? [signal] : [])]),
      cache: "no-store",
      headers: key ? { Authorization: `Bearer ${key}` } : {},
    });
    // A number of 16 digits may not survive as a double, so it is read as a string.
    const text = (await response.text()).replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\d{16,}/g, (token) =>
      token[0] === '"' ? token : `"${token}"`,
    );
    return [response, JSON.parse(text)];
  } catch {
    signal?.throwIfAborted();
    throw new Problem({ code: "unreachable", detail: "Kedge does not answer. Check that it is running." });
  }
}
