import { Demo } from "./demo.js";
import { KedgeError } from "./errors.js";
import type * as Api from "./generated.js";
import { List, type PageSource, type Row } from "./list.js";
import { parametersOf } from "./parameters.js";
import { awaitDepth, requireDepth, throughOutages, type WaitOptions } from "./payment.js";
import { type KedgeOptions, Transport } from "./transport.js";
import { TRACKED_PARAMETERS, type TrackedQuery, type TrackerOptions, UtxoTracker } from "./utxo-tracker.js";
import type { CallOptions } from "./values.js";
import { Watchlist } from "./watchlist.js";

/** Names the block that a single thing is read as of, which is the tip by default. */
export type AsOfOptions = Pick<Api.BalanceQuery, "until" | "confirmations"> & CallOptions;

const STATE_LISTS = ["utxos", "holdings", "epochs", "pools", "dreps", "proposals"];

/**
 * A client of one Kedge, or of several behind one URL. A call that fails throws a {@link KedgeError}.
 *
 * ```ts
 * for await (const tx of new Kedge("http://127.0.0.1:3000").transactions({ address })) console.log(tx.hash, tx.fee);
 * ```
 */
export class Kedge {
  readonly #transport: Transport;

  constructor(url: string | URL, options: KedgeOptions = {}) {
    this.#transport = new Transport(url, options);
  }

  /** Blocks, by producer or epoch. */
  blocks(query: Api.BlocksQuery = {}, options: CallOptions = {}): List<Api.BlockItem> {
    return this.#list("blocks", "BlockItemPage", query, options);
  }

  /** Transactions, such as the history of some addresses. */
  transactions(query: Api.TransactionsQuery = {}, options: CallOptions = {}): List<Api.TransactionItem> {
    return this.#list("transactions", "TransactionItemPage", query, options);
  }

  /** Addresses, by credential. */
  addresses(query: Api.AddressesQuery = {}, options: CallOptions = {}): List<Api.AddressItem> {
    return this.#list("addresses", "AddressItemPage", query, options);
  }

  /** Key and script hashes. */
  credentials(query: Api.CredentialsQuery = {}, options: CallOptions = {}): List<Api.CredentialItem> {
    return this.#list("credentials", "CredentialItemPage", query, options);
  }

  /** Assets, by policy or asset. */
  assets(query: Api.AssetsQuery = {}, options: CallOptions = {}): List<Api.AssetItem> {
    return this.#list("assets", "AssetItemPage", query, options);
  }

  /** Mints and burns. */
  mints(query: Api.MintsQuery = {}, options: CallOptions = {}): List<Api.MintItem> {
    return this.#list("mints", "MintItemPage", query, options);
  }

  /** Unspent outputs. With `pending`, those that a pending transaction creates have no block. */
  utxos(query?: Api.UtxosQuery & { pending?: false }, options?: CallOptions): List<Api.UtxoItem>;
  utxos(query: Api.UtxosQuery, options?: CallOptions): List<Api.UnspentItem>;
  utxos(query: Api.UtxosQuery = {}, options: CallOptions = {}): List<Api.UtxoItem> | List<Api.UnspentItem> {
    return this.#list<Api.UnspentItem>("utxos", "UnspentItemPage", query, options);
  }

  /** Outputs created and spent. */
  movements(query: Api.MovementsQuery = {}, options: CallOptions = {}): List<Api.MovementItem> {
    return this.#list("movements", "MovementItemPage", query, options);
  }

  /** The assets of some addresses, or the holders of some assets or policies. */
  holdings(query: Api.HoldingsQuery, options: CallOptions = {}): List<Api.HoldingItem> {
    return this.#list("holdings", "HoldingItemPage", query, options);
  }

  /** Certificates, by credential or type. */
  certificates(query: Api.CertificatesQuery = {}, options: CallOptions = {}): List<Api.CertificateView> {
    return this.#list("certificates", "CertificateViewPage", query, options);
  }

  /** Votes, by voter or action. */
  votes(query: Api.VotesQuery = {}, options: CallOptions = {}): List<Api.VoteView> {
    return this.#list("votes", "VoteViewPage", query, options);
  }

  /** Epochs, with their totals, pots and nonces. */
  epochs(query: Api.EpochsQuery = {}, options: CallOptions = {}): List<Api.EpochItem> {
    return this.#list("epochs", "EpochItemPage", query, options);
  }

  /** Stake pools, by pool or status. */
  pools(query: Api.PoolsQuery = {}, options: CallOptions = {}): List<Api.PoolItem> {
    return this.#list("pools", "PoolItemPage", query, options);
  }

  /** The stake of each account in each epoch. */
  stakes(query: Api.StakesQuery = {}, options: CallOptions = {}): List<Api.StakeItem> {
    return this.#list("stakes", "StakeItemPage", query, options);
  }

  /** What accounts have been paid. */
  rewards(query: Api.RewardsQuery = {}, options: CallOptions = {}): List<Api.RewardItem> {
    return this.#list("rewards", "RewardItemPage", query, options);
  }

  /** DReps, by id or status. */
  dreps(query: Api.DrepsQuery = {}, options: CallOptions = {}): List<Api.DrepItem> {
    return this.#list("dreps", "DrepItemPage", query, options);
  }

  /** Proposals with their tallies, by action, type or status. */
  proposals(query: Api.ProposalsQuery = {}, options: CallOptions = {}): List<Api.ProposalItem> {
    return this.#list("proposals", "ProposalItemPage", query, options);
  }

  /** Keeps a set of unspent outputs in step with the chain. */
  trackUtxos(query: TrackedQuery, options: TrackerOptions = {}): UtxoTracker {
    const other = Object.keys(parametersOf(query)).find((name) => !TRACKED_PARAMETERS.some((known) => known === name));
    if (other) {
      throw new TypeError(`A UTxO set cannot be tracked with \`${other}\`. Use only ${TRACKED_PARAMETERS.join(", ")}.`);
    }
    return new UtxoTracker(
      this.#pages("utxos", "UnspentItemPage", query),
      this.#pages("movements", "MovementItemPage", query),
      options,
    );
  }

  /** What some addresses and credentials hold. */
  async balance(query: Api.BalanceQuery, options: CallOptions = {}): Promise<Api.Balance> {
    return this.#transport.query("balance", parametersOf(query), "Balance", options);
  }

  /** The last block indexed, and how the index stands. */
  tip(options: CallOptions = {}): Promise<Api.IndexStatus> {
    return this.#get(["tip"], "IndexStatus", options);
  }

  /** The tip's block. It is null until there is one after genesis. */
  latestBlock(options: AsOfOptions = {}): Promise<Api.BlockItem | null> {
    return this.#find(["blocks", "latest"], "BlockItem", options);
  }

  /** A block, by its hash or its height. */
  block(name: string | number, options: CallOptions = {}): Promise<Api.BlockItem | null> {
    return this.#find(["blocks", name], "BlockItem", options);
  }

  /** A transaction, decoded in full. */
  transaction(hash: string, options: AsOfOptions = {}): Promise<Api.TransactionDetail | null> {
    return this.#find(["transactions", hash], "TransactionDetail", options);
  }

  /** An output, spent or not. */
  output(tx: string, index: number, options: AsOfOptions = {}): Promise<Api.OutputDetail | null> {
    return this.#find(["outputs", tx, index], "OutputDetail", options);
  }

  /** An asset with its supply and token, by its fingerprint or by policy and name in hex. */
  asset(asset: string, options: AsOfOptions = {}): Promise<Api.AssetDetail | null> {
    return this.#find(["assets", asset], "AssetDetail", options);
  }

  /** A datum, by its hash. */
  datum(hash: string, options: CallOptions = {}): Promise<Api.DatumDetail | null> {
    return this.#find(["datums", hash], "DatumDetail", options);
  }

  /** A script, by its hash. */
  script(hash: string, options: CallOptions = {}): Promise<Api.ScriptDetail | null> {
    return this.#find(["scripts", hash], "ScriptDetail", options);
  }

  /** Who holds an ADA Handle, which is given with or without its $. */
  handle(name: string, options: AsOfOptions = {}): Promise<Api.HandleDetail | null> {
    return this.#find(["handles", name], "HandleDetail", options);
  }

  /** A stake address. One that the chain has never named is unregistered and empty. */
  account(stakeAddress: string, options: AsOfOptions = {}): Promise<Api.AccountDetail> {
    return this.#get(["accounts", stakeAddress], "AccountDetail", options);
  }

  /** An epoch. It is null for one of Byron, and for one that has not begun. */
  epoch(number: number, options: AsOfOptions = {}): Promise<Api.EpochDetail | null> {
    return this.#find(["epochs", number], "EpochDetail", options);
  }

  /** The tip's epoch. It is null in Byron. */
  latestEpoch(options: AsOfOptions = {}): Promise<Api.EpochDetail | null> {
    return this.#find(["epochs", "latest"], "EpochDetail", options);
  }

  /** A pool that is registered or once was, by its id in bech32 or hex. */
  pool(id: string, options: AsOfOptions = {}): Promise<Api.PoolDetail | null> {
    return this.#find(["pools", id], "PoolDetail", options);
  }

  /** A DRep that is registered or once was, by its id in bech32 or hex, or `abstain` or `no_confidence`. */
  drep(id: string, options: AsOfOptions = {}): Promise<Api.DrepDetail | null> {
    return this.#find(["dreps", id], "DrepDetail", options);
  }

  /** A proposal, by its CIP-129 id, or by its transaction, # and an index. */
  proposal(action: string, options: AsOfOptions = {}): Promise<Api.ProposalDetail | null> {
    return this.#find(["proposals", action], "ProposalDetail", options);
  }

  /** The constitutional committee, and the constitution. */
  committee(options: AsOfOptions = {}): Promise<Api.CommitteeDetail> {
    return this.#get(["committee"], "CommitteeDetail", options);
  }

  /** The protocol parameters: the present ones, or those of an epoch. */
  parameters(options: { epoch?: number } & CallOptions = {}): Promise<Api.ParametersView> {
    return this.#get(["parameters"], "ParametersView", options);
  }

  /**
   * Hands a signed transaction's CBOR, as bytes or in hex, to the server, and gives its hash. If it is refused,
   * that is a `RejectedError`. After any other failure it may or may not have been taken.
   */
  async submit(cbor: Uint8Array | string, options: CallOptions = {}): Promise<string> {
    const hex =
      typeof cbor === "string" ? cbor : Array.from(cbor, (byte) => byte.toString(16).padStart(2, "0")).join("");
    return (await this.#transport.submit(hex, options)).hash;
  }

  /** Submits a transaction, and then does as {@link waitFor} does. After an outage it sends the same bytes again, which is safe. */
  async submitAndWait(cbor: Uint8Array | string, options: WaitOptions = {}): Promise<Api.PendingStatus> {
    requireDepth(options);
    return this.waitFor(await throughOutages(() => this.submit(cbor, options), options), options);
  }

  /** Waits until a submitted transaction has its confirmations, through forks and outages. It throws `DroppedError` if that cannot be. */
  waitFor(hash: string, options: WaitOptions = {}): Promise<Api.PendingStatus> {
    return awaitDepth(hash, () => this.pendingStatus(hash, { signal: options.signal }), options);
  }

  /** What has become of a submitted transaction. It is null for one that is not on the chain and was not sent through this index. */
  pendingStatus(hash: string, options: CallOptions = {}): Promise<Api.PendingStatus | null> {
    return this.#find(["pending", hash], "PendingStatus", options);
  }

  /** The transactions that were sent through this index and are in no block yet. With `address`, each has its `change`. */
  async pending(query: Api.PendingQuery = {}, options: CallOptions = {}): Promise<Api.PendingList> {
    return this.#transport.query("pending", parametersOf(query), "PendingList", options);
  }

  /** The controls of a demo, for tests. */
  demo(): Demo {
    return new Demo(this.#transport);
  }

  /** One of the API key's watchlists. Nothing is sent until a method of it is called. */
  watchlist(name: string): Watchlist {
    return new Watchlist(this.#transport, name);
  }

  #list<T extends Row>(list: string, answer: string, query: object, options: CallOptions): List<T> {
    const { include, sort = [] } = parametersOf(query);
    const isState = STATE_LISTS.includes(list) || (list === "assets" && include !== undefined);
    const oldestFirst = sort.every((field) => field === "chain" || field === "firstSeen");
    return new List(this.#pages(list, answer, query), !isState && oldestFirst, options);
  }

  #pages<T>(list: string, answer: string, query: object): PageSource<T> {
    const parameters = parametersOf(query);
    return (more, options) => this.#transport.query(list, { ...parameters, ...more }, answer, options);
  }

  async #get<T>(segments: (string | number)[], answer: string, { signal, ...query }: CallOptions): Promise<T> {
    // A URL would drop these, and so name another route.
    if (segments.some((segment) => /^\.{0,2}$/.test(String(segment ?? "")))) {
      throw new TypeError(`Name one of the ${segments[0]}: the name given is missing, empty, or only dots.`);
    }
    // A single thing has no filters, so its `epoch` may be undefined.
    const parameters = parametersOf(query, []);
    return this.#transport.get(segments.map(encodeURIComponent).join("/"), parameters, answer, { signal });
  }

  /** Null if the chain has no such thing. */
  async #find<T>(segments: (string | number)[], answer: string, options: CallOptions): Promise<T | null> {
    try {
      return await this.#get<T>(segments, answer, options);
    } catch (error) {
      if (error instanceof KedgeError && error.code === "not_found") return null;
      throw error;
    }
  }
}
