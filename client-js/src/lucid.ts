import { KedgeError } from "./errors.js";
import type { UnspentItem, UtxosQuery } from "./generated.js";
import type { Kedge } from "./kedge.js";
import { SCRIPT_FAILED, throughOutages } from "./payment.js";
import type { CallOptions } from "./values.js";

const SCRIPT_TYPES = ["Native", "PlutusV1", "PlutusV2", "PlutusV3"] as const;
const PAGE = 1000;
/** Lucid has no signal to give, so a request must end by itself. */
const LONGEST_OUTAGE_MILLIS = 120_000;

/** An address, or a payment credential. */
type Owner = string | { type: "Key" | "Script"; hash: string };

/** An unspent output, as Lucid has it. */
export interface LucidUtxo {
  txHash: string;
  outputIndex: number;
  address: string;
  assets: Record<string, bigint>;
  datumHash: string | null;
  datum: string | null;
  scriptRef: { type: (typeof SCRIPT_TYPES)[number]; script: string } | null;
}

/**
 * A provider for Lucid Evolution. Its UTxOs have the pending transactions applied, so a payment can follow another at once.
 *
 * ```ts
 * const lucid = await Lucid(new LucidProvider(new Kedge("http://127.0.0.1:3000")), "Preview");
 * ```
 */
export class LucidProvider {
  readonly #kedge: Kedge;

  constructor(kedge: Kedge) {
    this.#kedge = kedge;
  }

  async getProtocolParameters() {
    const all = await patiently((options) => this.#kedge.parameters(options));
    const costs = (language: string) => (all.costModels[language] ?? []).map(Number);
    return {
      protocolMajorVersion: all.protocolVersion.major,
      protocolMinorVersion: all.protocolVersion.minor,
      minFeeA: Number(all.txFeePerByte),
      minFeeB: Number(all.txFeeFixed),
      maxTxSize: all.maxTxSize,
      maxValSize: all.maxValueSize,
      keyDeposit: all.stakeAddressDeposit,
      poolDeposit: all.stakePoolDeposit,
      drepDeposit: all.dRepDeposit ?? 0n,
      govActionDeposit: all.govActionDeposit ?? 0n,
      priceMem: fraction(all.executionUnitPrices.priceMemory),
      priceStep: fraction(all.executionUnitPrices.priceSteps),
      maxTxExMem: all.maxTxExecutionUnits.memory,
      maxTxExSteps: all.maxTxExecutionUnits.steps,
      coinsPerUtxoByte: all.utxoCostPerByte,
      collateralPercentage: all.collateralPercentage,
      maxCollateralInputs: all.maxCollateralInputs,
      minFeeRefScriptCostPerByte: fraction(all.minFeeRefScriptCostPerByte ?? "0"),
      costModels: { PlutusV1: costs("PlutusV1"), PlutusV2: costs("PlutusV2"), PlutusV3: costs("PlutusV3") },
    };
  }

  getUtxos(owner: Owner): Promise<LucidUtxo[]> {
    return this.#utxos(ownedBy(owner));
  }

  getUtxosWithUnit(owner: Owner, unit: string): Promise<LucidUtxo[]> {
    return this.#utxos({ ...ownedBy(owner), ...(unit !== "lovelace" && { asset: unit }) });
  }

  getUtxosWithPolicy(owner: Owner, policy: string): Promise<LucidUtxo[]> {
    return this.#utxos({ ...ownedBy(owner), policy });
  }

  async getUtxoByUnit(unit: string): Promise<LucidUtxo> {
    const [only, other] = await this.#utxos({ asset: unit });
    if (!only || other) throw new Error(`${only ? "More than one" : "No"} unspent output has the unit ${unit}.`);
    return only;
  }

  async getUtxosByOutRef(refs: { txHash: string; outputIndex: number }[]): Promise<LucidUtxo[]> {
    if (refs.length === 0) return [];
    const wanted = new Set(refs.map((ref) => `${ref.txHash.toLowerCase()}#${ref.outputIndex}`));
    const all = await this.#utxos({ tx: [...new Set(refs.map((ref) => ref.txHash))] });
    return all.filter((utxo) => wanted.has(`${utxo.txHash}#${utxo.outputIndex}`));
  }

  async getTreasury(): Promise<bigint> {
    const epoch = await patiently((options) => this.#kedge.latestEpoch(options));
    if (!epoch) throw new Error("The index is still in Byron, which has no treasury.");
    return epoch.pots.treasury;
  }

  async getRewardAccount(address: string): Promise<{ registered: boolean; poolId: string | null; rewards: bigint }> {
    const { registered, pool, rewards } = await patiently((options) => this.#kedge.account(address, options));
    if (registered === null || rewards === null) {
      throw new KedgeError(
        501,
        "no_ledger",
        `This index cannot tell the rewards of ${address}. Use one that has a ledger.`,
      );
    }
    return { registered, poolId: pool, rewards };
  }

  async getDelegation(address: string): Promise<{ poolId: string | null; rewards: bigint }> {
    const { poolId, rewards } = await this.getRewardAccount(address);
    return { poolId, rewards };
  }

  async getDatum(hash: string): Promise<string> {
    const datum = await patiently((options) => this.#kedge.datum(hash, options));
    if (!datum) throw new Error(`No transaction on the chain has the datum ${hash}.`);
    return datum.cbor;
  }

  async getTransactionStatus(txHash: string, { signal }: CallOptions = {}) {
    const now = await this.#kedge.pendingStatus(txHash, { signal });
    if (!now) return { status: "not_found" as const, txHash };
    if (now.reason !== null) return { status: "failed" as const, txHash, reason: now.reason };
    if (now.valid === false) return { status: "failed" as const, txHash, reason: SCRIPT_FAILED };
    if (!now.block) return { status: "pending" as const, txHash };
    const { hash: blockHash, height: blockHeight, slot } = now.block;
    return { status: "confirmed" as const, txHash, confirmation: { txHash, blockHash, blockHeight, slot } };
  }

  /** It throws a `DroppedError` where other providers would wait for ever. */
  async awaitTx(hash: string): Promise<boolean> {
    await this.#kedge.waitFor(hash);
    return true;
  }

  submitTx(cbor: string): Promise<string> {
    return patiently((options) => this.#kedge.submit(cbor, options));
  }

  async evaluateTx(): Promise<never> {
    throw new Error("Kedge runs no Plutus script. Leave `localUPLCEval` on, and Lucid runs them itself.");
  }

  async #utxos(query: UtxosQuery): Promise<LucidUtxo[]> {
    const { items } = await patiently((options) =>
      this.#kedge.utxos({ ...query, pending: true, limit: PAGE }, options).collect(),
    );
    return items.map(forLucid);
  }
}

function patiently<T>(request: (options: CallOptions) => Promise<T>): Promise<T> {
  let failure: unknown;
  const options = { signal: AbortSignal.timeout(LONGEST_OUTAGE_MILLIS) };
  const noting = () =>
    request(options).catch((error) => {
      if (!options.signal.aborted) failure = error;
      throw error;
    });
  // The last failure says more than the timeout does.
  return throughOutages(noting, options).catch((error) => Promise.reject(failure ?? error));
}

function ownedBy(owner: Owner): UtxosQuery {
  if (typeof owner === "string") return { address: owner };
  return { address: `820${owner.type === "Key" ? 0 : 1}581c${owner.hash}`, part: "payment" };
}

function fraction(text: string): number {
  const [numerator, denominator = "1"] = text.split("/");
  return Number(numerator) / Number(denominator);
}

function forLucid({ tx, index, address, lovelace, assets, datumHash, datum, script }: UnspentItem): LucidUtxo {
  return {
    txHash: tx,
    outputIndex: index,
    address,
    assets: { lovelace, ...assets },
    datumHash: datum === null ? datumHash : null,
    datum,
    scriptRef: script === null ? null : referenceScript(script),
  };
}

/** On the chain it is an array of its language's number and the script, whose CBOR is what Lucid takes. */
function referenceScript(cbor: string): LucidUtxo["scriptRef"] {
  const [, language, script] = /^820(\d)(.+)$/.exec(cbor) ?? /^9f0(\d)(.+)ff$/.exec(cbor) ?? [];
  const type = SCRIPT_TYPES[Number(language)];
  if (!type || !script)
    throw new Error(`Lucid has no form for the reference script that starts with ${cbor.slice(0, 8)}.`);
  return { type, script };
}
