/**
 * What the v1 API answers, as far as the explorer reads it.
 *
 * @typedef {{hash: string, slot: number, height: number, time: string}} BlockReference
 * @typedef {{tx: string, block: BlockReference}} InChain
 * @typedef {Record<string, string>} Quantities
 * @typedef {{cbor: string, json: unknown}} Metadatum
 * @typedef {{index: number, address: string, lovelace: string, assets: Quantities, datumHash: ?string, scriptHash: ?string, spent?: boolean, spentBy?: ?InChain}} Output
 * @typedef {{tx: string, index: number} & Partial<Output>} Input
 * @typedef {Output & {tx: string, block: BlockReference}} Utxo
 * @typedef {{lovelace: string, assets: Quantities}} Change
 * @typedef {{address: string, paymentCredential: ?string, stakeAddress: ?string, firstSeen: InChain}} Address
 * @typedef {{policy: string, name: string, label: ?number, fingerprint: string, firstSeen: InChain, supply?: ?string}} Asset
 * @typedef {{standard: string, name: ?string, image: ?string, description: ?string, ticker: ?string, decimals: ?number, cbor: string, json: unknown}} Token
 * @typedef {Asset & {token: ?Token, until: BlockReference}} AssetDetail
 * @typedef {{address: string, policy: string, name: string, quantity: string}} Holding
 * @typedef {{registered: ?boolean, pool: ?string, drep: ?string, rewards: ?string, complete: boolean}} Account
 * @typedef {{url: string}} Anchor
 * @typedef {{address: string, lovelace: string}} Withdrawal
 * @typedef {{port: ?number, ipv4: ?string, ipv6: ?string, dns: ?string, dnsSrv: ?string}} Relay
 * @typedef {InChain & {role: string, voter: string, action: string, choice: string, anchor: ?Anchor}} Vote
 * @typedef {{cbor: string, json: ?PlutusData}} Datum
 * @typedef {{tx: string, block: BlockReference, policy: string, name: string, quantity: string}} Mint
 * @typedef {{lovelace: string, assets: Quantities, utxos: number, complete: boolean, until: BlockReference}} Balance
 * @typedef {{state: string, reason: ?string, tipAgeSeconds: number}} Sync
 * @typedef {BlockReference & {network: string, indexedFrom: BlockReference, partial: boolean, matched: boolean, prunedTo: ?BlockReference, sync: Sync}} Tip
 * @typedef {{atLeast: number, exact: boolean}} Count
 * @typedef {{hash: string, arrived: string, change?: ?Change}} Pending
 * @typedef {{status: string, block: ?BlockReference, reason: ?string}} PendingStatus
 * @typedef {{epoch: number, type: string, pool: ?string, lovelace: string, block: BlockReference}} Reward
 * @typedef {{drep: string, status: string, votingPower: string, deposit: string, anchor: ?Anchor, expiresAfter: ?number}} Drep
 * @typedef {{pledge?: string, cost?: string, margin?: string, rewardAddress?: string, owners?: string[], relays?: Relay[], metadata?: ?Anchor}} PoolTerms
 * @typedef {{yes: string, no: string, abstain: string, threshold: ?string, hasSay: boolean, accepts: boolean}} VoteCount
 * @typedef {{committee: VoteCount, dreps: VoteCount, pools: VoteCount}} Tally
 */

/**
 * @typedef {{
 *   epoch: number, era: string, start: string, end: string, blocks: number, transactions: number, fees: string,
 *   activeStake: ?string, pots: Record<"treasury" | "reserves" | "fees" | "deposits" | "utxo" | "rewards", string>
 * }} Epoch
 */

/**
 * @typedef {PoolTerms & {
 *   pool: string, status: string, nextTerms: ?PoolTerms, retirementEpoch: ?number, activeStake: string,
 *   liveStake: string, delegators: number, blocks: number, epochBlocks: number
 * }} Pool
 */

/**
 * @typedef {Proposal & InChain & {
 *   status: string, expiresAfter: number, ratifiedEpoch: ?number, enactedEpoch: ?number, expiredEpoch: ?number,
 *   droppedEpoch: ?number, tally: Tally
 * }} GovernanceAction
 */

/**
 * @typedef {BlockReference & {
 *   previous: ?string, era: string, epoch: number, size: number, transactionCount: number,
 *   producer: ?string, fees: ?string, output: ?string
 * }} Block
 */

/**
 * @typedef {{
 *   hash: string, block: BlockReference, index: number, valid: boolean, fee: ?string, ttl: ?(number|string),
 *   relations: string[], outputs?: Output[], change?: ?Change
 * }} Transaction
 */

/**
 * @typedef {Omit<Transaction, "outputs"> & {
 *   cbor: ?string, validFrom: ?(number|string), confirmations: number, deposit: ?string, donation: string,
 *   inputs: Input[], outputs: Output[], referenceInputs: Input[], unusedInputs: Input[], unusedOutputs: Output[],
 *   mint: Quantities, metadata: Record<string, Metadatum>, withdrawals: Withdrawal[], certificates: Certificate[],
 *   votes: Vote[], proposals: Proposal[], redeemers: Redeemer[], datums: (Datum & {hash: string})[],
 *   update: ?{epoch: number|string, proposed: unknown}, until: BlockReference
 * }} TransactionDetail
 */

/**
 * @typedef {InChain & PoolTerms & {
 *   index: number, type: string, kind: number, stakeAddress?: string, pool?: string, drep?: string,
 *   committeeCold?: string, committeeHot?: string, deposit?: string, refund?: string, epoch?: number|string,
 *   anchor?: Anchor, instantRewards?: {from: string, rewards: Quantities, toOtherPot: ?string}
 * }} Certificate
 */

/**
 * @typedef {{
 *   action: string, actionId: string, type: string, deposit: string, returnAddress?: string, anchor: Anchor, previousAction?: string,
 *   guardrailsScript?: string, parameters?: unknown, protocolVersion?: string, withdrawals?: Withdrawal[],
 *   committee?: {removed: string[], added: Record<string, number|string>, threshold: string}, constitution?: Anchor
 * }} Proposal
 */

/**
 * @typedef {Datum & {
 *   purpose: string, index: number, input: ?string, scriptHash: ?string, memory: number|string, steps: number|string
 * }} Redeemer
 */

/**
 * @typedef {{constructor: number|string, fields: PlutusData[]} | {list: PlutusData[]} |
 *   {map: {k: PlutusData, v: PlutusData}[]} | {int: number|string} | {bytes: string}} PlutusData
 */

/**
 * @template T
 * @typedef {{
 *   items: T[], nextCursor: ?string, followCursor: ?string, complete: boolean, until: BlockReference,
 *   searchedUntil: ?{slot: number, time: string}, count?: Count
 * }} Page
 */

export {};
