import type { BlockReference } from "./generated.js";
import type { Transport } from "./transport.js";
import type { CallOptions } from "./values.js";

/** Where a control has left the chain. */
export interface DemoState {
  tip: BlockReference;
}

/** A payment from the demo's faucet. The assets, each named by policy and name in hex, are minted for it. */
export interface Funding {
  address: string;
  lovelace: bigint | number;
  assets?: Record<string, bigint | number> | undefined;
}

/** The controls of `kedge demo --manual`. Each resolves once the index shows what it did. The ordinary demo takes `fund` alone. */
export class Demo {
  readonly #transport: Transport;

  constructor(transport: Transport) {
    this.#transport = transport;
  }

  /** Pays an address, in a new block. */
  fund(funding: Funding, options: CallOptions = {}): Promise<DemoState & { tx: string }> {
    return this.#transport.control("fund", funding, options);
  }

  /** Adds blocks. The first takes what is pending. */
  blocks(blocks: { count?: number } = {}, options: CallOptions = {}): Promise<DemoState> {
    return this.#transport.control("blocks", blocks, options);
  }

  /** Replaces the last blocks with empty ones. Their transactions are pending again, or with `drop` gone for good. */
  fork(fork: { depth?: number; drop?: boolean } = {}, options: CallOptions = {}): Promise<DemoState> {
    return this.#transport.control("fork", fork, options);
  }

  /** Moves the chain's clock. Over whole epochs, the blocks, votes and rewards on the way come with it. */
  advance(by: { slots: number } | { epochs: number }, options: CallOptions = {}): Promise<DemoState> {
    return this.#transport.control("advance", by, options);
  }

  /** Goes back to the start. */
  reset(options: CallOptions = {}): Promise<DemoState> {
    return this.#transport.control("reset", {}, options);
  }
}
