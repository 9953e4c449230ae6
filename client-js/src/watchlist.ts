import type { BlockReference, WatchlistChanged, WatchlistView } from "./generated.js";
import type { Transport } from "./transport.js";
import type { CallOptions } from "./values.js";

/** So many of the longest addresses fit into one request. */
const SUBJECTS_AT_ONCE = 5000;

/** `part` says in which part of an address each credential counts, whatever its spelling. */
export type SubjectOptions = CallOptions & { part?: "payment" | "stake" | "any" | undefined };

/** A named set of addresses and credentials that belongs to the client's API key. The filter `watchlist` reads its rows. */
export class Watchlist {
  readonly #transport: Transport;
  readonly #path: string;

  constructor(transport: Transport, name: string) {
    if (!/^[A-Za-z0-9]/.test(name ?? ""))
      throw new TypeError("A watchlist's name must start with a letter or a digit.");
    this.#transport = transport;
    this.#path = `watchlists/${encodeURIComponent(name)}`;
  }

  /** Makes the list, unless it is there. */
  async create(options: CallOptions = {}): Promise<this> {
    await this.#transport.write("PUT", this.#path, {}, "WatchlistView", options);
    return this;
  }

  async delete(options: CallOptions = {}): Promise<void> {
    await this.#transport.write("DELETE", this.#path, {}, "WatchlistView", options);
  }

  /** How many subjects it has. */
  async size(options: CallOptions = {}): Promise<number> {
    return (await this.#transport.get<WatchlistView>(this.#path, {}, "WatchlistView", options)).subjects;
  }

  /** The block after which a subject counts, which a fork can move down. It is null if the subject is not on the list. */
  async since(subject: string, { part, signal }: SubjectOptions = {}): Promise<BlockReference | null> {
    const asked = { address: [subject], ...(part && { part: [part] }) };
    const { since = {} } = await this.#transport.get<WatchlistView>(this.#path, asked, "WatchlistView", { signal });
    return Object.values(since)[0] ?? null;
  }

  /** Adds any number of subjects. It gives one change for each 5,000, in their order. */
  add(subjects: readonly string[], options: SubjectOptions = {}): Promise<WatchlistChanged[]> {
    return this.#change("add", subjects, options);
  }

  /** Removes any number of subjects. It gives one change for each 5,000, in their order. */
  remove(subjects: readonly string[], options: SubjectOptions = {}): Promise<WatchlistChanged[]> {
    return this.#change("remove", subjects, options);
  }

  async #change(field: string, subjects: readonly string[], { part, signal }: SubjectOptions) {
    if (!Array.isArray(subjects)) throw new TypeError("Give the subjects as an array.");
    const changes: WatchlistChanged[] = [];
    for (let from = 0; from < subjects.length; from += SUBJECTS_AT_ONCE) {
      const body = { [field]: subjects.slice(from, from + SUBJECTS_AT_ONCE), part };
      changes.push(await this.#transport.write("POST", `${this.#path}/subjects`, body, "WatchlistChanged", { signal }));
    }
    return changes;
  }
}
