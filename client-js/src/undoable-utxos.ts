import type { BlockReference, MovementItem, UtxoItem } from "./generated.js";
import type { Collected } from "./list.js";

/** The unspent outputs after one whole block, and their sums. */
export interface UtxoSet {
  /** In chain order. */
  readonly utxos: readonly Readonly<UtxoItem>[];
  readonly lovelace: bigint;
  /** From policy and name in hex to a quantity. */
  readonly assets: Readonly<Record<string, bigint>>;
  /** That block. */
  readonly until: BlockReference;
  /** False on an index that starts mid-chain, which lacks the older outputs. */
  readonly complete: boolean;
}

/** The rank puts an output back in its place when its spending is undone. */
interface Ranked {
  rank: number;
  utxo: UtxoItem;
}

/** Remembers the output that a name stood for before a movement in this slot. */
interface Undo {
  slot: number;
  name: string;
  before: Ranked | undefined;
}

type Contents = Pick<UtxoSet, "utxos" | "lovelace" | "assets">;

const nameOf = (utxo: UtxoItem) => `${utxo.tx}#${utxo.index}`;

/** A tracker's working copy, which can be in the middle of a block, and which can undo its latest movements. */
export class UndoableUtxos {
  /** The block that it was read as of. */
  readonly start: BlockReference;
  readonly #complete: boolean;
  readonly #undoLimit: number;
  readonly #unspent = new Map<string, Ranked>();
  readonly #undos: Undo[] = [];
  #nextRank = 0;
  /** Every movement above this slot can be undone. */
  #floor: number;
  /** Null after a change, so that blocks which change nothing share one list. */
  #contents: Contents | null = null;

  constructor({ items, until, complete }: Collected<UtxoItem>, undoLimit: number) {
    this.start = until;
    this.#complete = complete;
    this.#undoLimit = undoLimit;
    this.#floor = until.slot;
    for (const utxo of items) this.#put(nameOf(utxo), { rank: this.#nextRank++, utxo });
  }

  apply(movements: MovementItem[]): void {
    for (const { kind, block, output } of movements) {
      const name = nameOf(output);
      this.#undos.push({ slot: block.slot, name, before: this.#unspent.get(name) });
      this.#put(name, kind === "spent" ? undefined : { rank: this.#nextRank++, utxo: output });
    }
    const forgotten = this.#undos.splice(0, this.#undos.length - this.#undoLimit);
    this.#floor = forgotten.at(-1)?.slot ?? this.#floor;
  }

  canUndoAbove(slot: number): boolean {
    return slot >= this.#floor;
  }

  undoAbove(slot: number): void {
    for (let undo = this.#undos.at(-1); undo && undo.slot > slot; undo = this.#undos.at(-1)) {
      this.#undos.pop();
      this.#put(undo.name, undo.before);
    }
  }

  /** The caller must have applied every movement up to this block, and no later one. */
  asOf(block: BlockReference): UtxoSet {
    this.#contents ??= this.#addUp();
    // Once the chain has grown shorter, the block some confirmations below its tip can be below the start.
    return { ...this.#contents, until: block.slot < this.start.slot ? this.start : block, complete: this.#complete };
  }

  #addUp(): Contents {
    const utxos = [...this.#unspent.values()].sort((one, other) => one.rank - other.rank).map(({ utxo }) => utxo);
    let lovelace = 0n;
    const assets: Record<string, bigint> = {};
    // Later sets share the rows, the list and the sums, so a caller must not be able to change them.
    for (const utxo of utxos) {
      Object.freeze(Object.freeze(utxo).assets);
      lovelace += utxo.lovelace;
      for (const [asset, quantity] of Object.entries(utxo.assets)) assets[asset] = (assets[asset] ?? 0n) + quantity;
    }
    return { utxos: Object.freeze(utxos), lovelace, assets: Object.freeze(assets) };
  }

  #put(name: string, output: Ranked | undefined): void {
    this.#contents = null;
    if (output) this.#unspent.set(name, output);
    else this.#unspent.delete(name);
  }
}
