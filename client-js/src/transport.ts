import { KedgeError, RejectedError, RolledBackError } from "./errors.js";
import type { BlockReference, Submitted } from "./generated.js";
import { parseAnswer } from "./json.js";
import { backOff, isOutage, type Outage, type OutageOptions } from "./outages.js";
import type { Parameters } from "./parameters.js";
import type { CallOptions } from "./values.js";
import { pause, retryAfter, withTimeLimit } from "./waiting.js";

/** How a client reaches its server. */
export interface KedgeOptions {
  /** The API key, where the server wants one. */
  key?: string | undefined;
  /** How often a request is repeated after a 429, a 503 or a lost connection. By default 8. Followers never give up. */
  retries?: number | undefined;
  /** Used in place of the global `fetch`. */
  fetch?: typeof fetch | undefined;
}

/** A follower gives all its requests the same `follower`, which makes them ride out outages and report them. */
export interface QueryOptions extends CallOptions {
  follower?: OutageOptions & {
    /** Called after each failure at which any other call would have given up. */
    onRetriesUsedUp?: (error: KedgeError) => void;
    /** The outage that has not ended yet. It outlasts a request if the follower goes on after that request's error. */
    outage?: Outage | undefined;
  };
}

const DEFAULT_RETRIES = 8;
const LONGEST_PAUSE_MILLIS = 60_000;

/** This is longer than the server ever holds or runs a request. */
const TIME_LIMIT_MILLIS = 120_000;

/** A proxy's 502 and 504 mean what a lost connection does. */
const PASSING_STATUSES = [0, 429, 502, 503, 504];

interface Request {
  /** Where `path` starts: by default v1. */
  under?: string;
  path: string;
  method?: string;
  body?: { type: string; content: string };
  /** The name of the answer's type. */
  answer: string;
  repeatedAfter: number[];
}

interface Problem {
  code?: string;
  detail?: string;
  forkPoint?: BlockReference | null;
  resumeCursor?: string | null;
  rules?: string[];
  reason?: string | null;
}

type Outcome = { answer: unknown } | { failure: KedgeError; wait?: number | undefined };

/** Sends requests, and repeats those that only came at a bad time. */
export class Transport {
  readonly #server: string;
  readonly #authorization: Record<string, string>;
  readonly #retries: number;
  readonly #fetch: typeof fetch | undefined;

  constructor(url: string | URL, { key, retries = DEFAULT_RETRIES, fetch }: KedgeOptions) {
    // Neither message quotes what was given, which may hold a secret.
    if (!/^https?:\/\/[^/?#@\s]+(\/[^?#@\s]*)?$/i.test(String(url))) {
      throw new TypeError("Kedge's URL must be like http://127.0.0.1:3000, with no user, password or query.");
    }
    if (key !== undefined && !/^[!-~]+$/.test(key.trim())) {
      throw new TypeError("The API key is empty, or has a space or a character that no key has.");
    }
    if (!Number.isInteger(retries) || retries < 0) {
      throw new TypeError("`retries` must be a whole number, and 0 for none.");
    }
    this.#server = String(url).replace(/(\/v1)?\/*$/, "");
    this.#authorization = key === undefined ? {} : { Authorization: `Bearer ${key.trim()}` };
    this.#retries = retries;
    this.#fetch = fetch;
  }

  get<T>(path: string, parameters: Parameters, answer: string, options: CallOptions): Promise<T> {
    const pairs = Object.entries(parameters).flatMap(([name, values]) => values.map((value) => [name, value]));
    const search = pairs.length > 0 ? `?${new URLSearchParams(pairs)}` : "";
    return this.#send({ path: path + search, answer, repeatedAfter: PASSING_STATUSES }, options);
  }

  /** Sends the parameters by POST, which has room for any number of values. */
  query<T>(path: string, parameters: Parameters, answer: string, options: QueryOptions): Promise<T> {
    const asking = (asked: object): Request => {
      const body = { type: "application/json", content: JSON.stringify(asked) };
      return { path: `${path}/query`, body, answer, repeatedAfter: PASSING_STATUSES };
    };
    // A repeated request leaves out `wait`, so that the end of the outage shows at once.
    return options.follower
      ? this.#rideOut((again) => asking(again ? { ...parameters, wait: undefined } : parameters), options)
      : this.#send(asking(parameters), options);
  }

  /** Sends a change that is safe to repeat. */
  write<T>(method: string, path: string, fields: object, answer: string, options: CallOptions): Promise<T> {
    const body = { type: "application/json", content: JSON.stringify(fields) };
    return this.#send({ path, method, body, answer, repeatedAfter: PASSING_STATUSES }, options);
  }

  /** It is not repeated once it may have reached the node, which would then reject it as spent. */
  submit(hex: string, options: CallOptions): Promise<Submitted> {
    const body = { type: "text/plain", content: hex };
    return this.#send({ path: "transactions", body, answer: "Submitted", repeatedAfter: [429] }, options);
  }

  /** Calls one of the demo's controls. That is not repeated once it may have been done. */
  control<T>(path: string, fields: object, options: CallOptions): Promise<T> {
    const content = JSON.stringify(fields, (_key, value) => (typeof value === "bigint" ? String(value) : value));
    const body = { type: "application/json", content };
    return this.#send({ under: "demo", path, body, answer: "DemoState", repeatedAfter: [429] }, options);
  }

  async #send<T>(request: Request, { signal }: CallOptions): Promise<T> {
    for (let tried = 0; ; tried++) {
      const outcome = await this.#tryOnce(request, signal);
      if ("answer" in outcome) return outcome.answer as T;
      const wait = outcome.wait ?? 100 * 2 ** Math.min(tried, 7);
      const passes = request.repeatedAfter.includes(outcome.failure.status) && wait <= LONGEST_PAUSE_MILLIS;
      if (!passes || tried >= this.#retries) throw outcome.failure;
      await pause(wait, signal);
    }
  }

  async #rideOut<T>(request: (again: boolean) => Request, { signal, follower = {} }: QueryOptions): Promise<T> {
    for (;;) {
      let { outage } = follower;
      const outcome = await this.#tryOnce(request(outage !== undefined), signal);
      if ("answer" in outcome || !isOutage(outcome.failure)) {
        if (outage && ("answer" in outcome || outcome.failure instanceof RolledBackError)) {
          follower.outage = undefined;
          await follower.onRecovery?.(outage);
        }
        if ("answer" in outcome) return outcome.answer as T;
        throw outcome.failure;
      }
      outage = { error: outcome.failure, since: outage?.since ?? new Date(), failures: (outage?.failures ?? 0) + 1 };
      follower.outage = outage;
      await follower.onOutage?.(outage);
      if (outage.failures > this.#retries) follower.onRetriesUsedUp?.(outage.error);
      await pause(backOff(outage, outcome.wait), signal);
    }
  }

  async #tryOnce(request: Request, signal: AbortSignal | undefined): Promise<Outcome> {
    let response: Response;
    let text: string;
    try {
      [response, text] = await withTimeLimit(TIME_LIMIT_MILLIS, signal, (limited) => this.#exchange(request, limited));
    } catch (cause) {
      signal?.throwIfAborted();
      const message = `Kedge does not answer at ${this.#server}. Check the URL, and that it is running.`;
      return { failure: new KedgeError(0, "unreachable", message, { cause }) };
    }
    const wait = retryAfter(response.headers);
    try {
      if (response.ok) return { answer: parseAnswer(text, request.answer) };
      return { failure: this.#failure(response.status, JSON.parse(text)), wait };
    } catch (cause) {
      return { failure: this.#notKedge(response.status, cause), wait };
    }
  }

  async #exchange({ under = "v1", path, method, body }: Request, signal: AbortSignal): Promise<[Response, string]> {
    const send = this.#fetch ?? fetch;
    const response = await send(`${this.#server}/${under}/${path}`, {
      method: method ?? (body ? "POST" : "GET"),
      headers: { ...this.#authorization, ...(body && { "Content-Type": body.type }) },
      body: body?.content ?? null,
      // A redirect can turn a POST into a GET, whose page would pass for a transaction that was submitted.
      redirect: "manual",
      signal,
    });
    return [response, await response.text()];
  }

  #failure(status: number, problem: Problem): KedgeError {
    const { code, detail } = problem;
    // A route that is missing must never pass for a block that is.
    if (typeof code !== "string" || typeof detail !== "string" || detail.startsWith("There is no route")) {
      return this.#notKedge(status, problem);
    }
    if (code === "rolled_back") {
      return new RolledBackError(detail, problem.forkPoint ?? null, problem.resumeCursor ?? null);
    }
    if (code === "rejected") return new RejectedError(detail, problem.rules ?? [], problem.reason ?? null);
    return new KedgeError(status, code, detail);
  }

  #notKedge(status: number, cause: unknown): KedgeError {
    const message = `${this.#server} answered ${status} with something that this client does not expect. Check the URL, any proxy on the way, and that the server is not older than the client.`;
    return new KedgeError(status, "unexpected_answer", message, { cause });
  }
}
