/**
 * What the v1 API answers, as far as the explorer reads it.
 *
 * @typedef {{hash: string, slot: number, height: number, time: string}} BlockReference
 * @typedef {BlockReference & {previous: ?string, era: string, epoch: number, size: number, transactionCount: number}} Block
 * @typedef {{tx: string, block: BlockReference}} FirstSeen
 * @typedef {Record<string, string>} Quantities
 * @typedef {{cbor: string, json: unknown}} Metadatum
 * @typedef {{index: number, address: string, lovelace: string, assets: Quantities, datumHash: ?string, datum: ?string}} Output
 * @typedef {{tx: string, index: number} & Partial<Output>} Input
 * @typedef {Output & {tx: string, block: BlockReference}} Utxo
 * @typedef {{hash: string, block: BlockReference, index: number, valid: boolean, fee: ?string, ttl: ?(number|string), relations: string[]}} Transaction
 * @typedef {{address: string, paymentCredential: ?string, stakeCredential: ?string, firstSeen: FirstSeen}} Address
 * @typedef {{policy: string, name: string, text: ?string, fingerprint: string, firstSeen: FirstSeen, supply?: ?string}} Asset
 * @typedef {{tx: string, block: BlockReference, policy: string, name: string, quantity: string}} Mint
 * @typedef {{lovelace: string, assets: Quantities, utxos: number, complete: boolean, until: BlockReference}} Balance
 * @typedef {{state: string, reason: ?string, tipAgeSeconds: number, blocksBehind: ?number}} Sync
 * @typedef {BlockReference & {network: string, indexedFrom: BlockReference, partial: boolean, matched: boolean, sync: Sync}} Tip
 * @typedef {{atLeast: number, exact: boolean}} Count
 */

/**
 * @typedef {Transaction & {
 *   cbor: ?string, validFrom: ?(number|string), mint: Quantities, metadata: Record<string, Metadatum>,
 *   inputs: Input[], outputs: Output[], referenceInputs: Input[], unusedInputs: Input[], unusedOutputs: Output[],
 *   certificates: {kind: number, credentials: Record<string, string[]>}[], withdrawals: {address: string, lovelace: string}[],
 *   votes: {role: string, credential: string, action: string, choice: string}[]
 * }} TransactionDetail
 */

/**
 * @template T
 * @typedef {{
 *   items: T[], nextCursor: ?string, followCursor: ?string, complete: boolean, until: BlockReference,
 *   searchedUntil: ?{slot: number, time: string}, count?: Count
 * }} Page
 */

export {};
