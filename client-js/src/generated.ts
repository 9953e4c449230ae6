// Generated from /openapi.json by scripts/generate.mjs. Do not edit.
import type { Json, OneOrMore, Shape } from "./values.js";

/** Blocks */
export interface BlocksQuery {
  /** The pool that made the block. Give pool1…, or its hash in hex. */
  producer?: OneOrMore<string | number | bigint>;
  /** The block's epoch. */
  epoch?: OneOrMore<number>;
  /** Fields to sort by, with - for descending. Chain position breaks ties. Nulls come last ascending, first descending. */
  sort?: OneOrMore<"chain" | "-chain">;
  /** Rows to a page; 100 by default. It may change from page to page. */
  limit?: number;
  /** A block's hash or height: answer as of that block. By default, the tip when the walk starts. */
  until?: string | number | bigint;
  /** Without `until`: stay this many blocks below the tip. A cursor carries it; a value beside a cursor replaces the cursor's. */
  confirmations?: number;
  /** BLOCK or BLOCK:TX: only what comes later on the chain, whatever the sort. */
  after?: string | number | bigint;
  /** The first slot to include. */
  fromSlot?: number;
  /** The last slot to include. */
  toSlot?: number;
  /** The first moment to include: ISO 8601 (2024-05-01T12:00:00Z, or a date for that whole UTC day), Unix seconds in 9 to 11 digits, or milliseconds in 12 or 13. */
  fromTime?: string | number | Date;
  /** The last moment to include: ISO 8601 (2024-05-01T12:00:00Z, or a date for that whole UTC day), Unix seconds in 9 to 11 digits, or milliseconds in 12 or 13. */
  toTime?: string | number | Date;
  /** Offset paging from 1, within the first 1000 rows. Go on from there with its cursors. */
  page?: number;
  /** Adds `count`, which counts no further than 1,000 rows or the scan budget. */
  count?: boolean;
}

/** Transactions, such as the history of some addresses */
export interface TransactionsQuery {
  /** An address (bech32, base58 or hex) or a credential: a stake address, a bech32 credential, credential CBOR in hex, or a 56-digit hash. */
  address?: OneOrMore<string | number | bigint>;
  /** With `address`: the part of an address in which each credential must be, whatever its spelling. By default, outputs, balances and `change` go by the spelling: addr_vkh1…, addr_vk1… and script1… mean payment, and a stake address, stake_vkh1… and stake_vk1… mean stake. Any other credential needs it there. A history lists the transactions of any part by default. */
  part?: "payment" | "stake" | "any";
  /** In place of `address`: one of your API key's watchlists. */
  watchlist?: string | number | bigint;
  /** With `address`: how the transaction must touch it. By default all but `proposal`, which matches only when it is named. */
  relation?: OneOrMore<"input" | "output" | "reference" | "unused" | "witness" | "signer" | "certificate" | "withdrawal" | "vote" | "proposal">;
  /** Only the transaction with this hash. */
  hash?: OneOrMore<string | number | bigint>;
  /** A block's hash or height. */
  block?: OneOrMore<string | number | bigint>;
  /** A policy id. */
  policy?: OneOrMore<string | number | bigint>;
  /** Policy and name in hex, with or without a dot between them, or a CIP-14 fingerprint. */
  asset?: OneOrMore<string | number | bigint>;
  /** Only those whose scripts passed, or only those whose scripts failed. */
  valid?: boolean;
  /** Only those with metadata under this label. */
  metadataLabel?: OneOrMore<string | number | bigint>;
  /** Fields to add. `change` needs `address`, and goes by its spelling or by `part`. */
  include?: OneOrMore<"cbor" | "inputs" | "outputs" | "metadata" | "change">;
  /** Fields to sort by, with - for descending. Chain position breaks ties. Nulls come last ascending, first descending. */
  sort?: OneOrMore<"chain" | "-chain" | "fee" | "-fee" | "ttl" | "-ttl">;
  /** Rows to a page; 100 by default. It may change from page to page. */
  limit?: number;
  /** A block's hash or height: answer as of that block. By default, the tip when the walk starts. */
  until?: string | number | bigint;
  /** Without `until`: stay this many blocks below the tip. A cursor carries it; a value beside a cursor replaces the cursor's. */
  confirmations?: number;
  /** BLOCK or BLOCK:TX: only what comes later on the chain, whatever the sort. */
  after?: string | number | bigint;
  /** The first slot to include. */
  fromSlot?: number;
  /** The last slot to include. */
  toSlot?: number;
  /** The first moment to include: ISO 8601 (2024-05-01T12:00:00Z, or a date for that whole UTC day), Unix seconds in 9 to 11 digits, or milliseconds in 12 or 13. */
  fromTime?: string | number | Date;
  /** The last moment to include: ISO 8601 (2024-05-01T12:00:00Z, or a date for that whole UTC day), Unix seconds in 9 to 11 digits, or milliseconds in 12 or 13. */
  toTime?: string | number | Date;
  /** Offset paging from 1, within the first 1000 rows. Go on from there with its cursors. */
  page?: number;
  /** Adds `count`, which counts no further than 1,000 rows or the scan budget. */
  count?: boolean;
}

/** Addresses, such as those of a stake key */
export interface AddressesQuery {
  /** The address's payment or stake part. Give a stake address, a bech32 credential, credential CBOR in hex, or a 56-digit hash. */
  credential?: OneOrMore<string | number | bigint>;
  /** Fields to sort by, with - for descending. Chain position breaks ties. Nulls come last ascending, first descending. */
  sort?: OneOrMore<"firstSeen" | "-firstSeen">;
  /** Rows to a page; 100 by default. It may change from page to page. */
  limit?: number;
  /** A block's hash or height: answer as of that block. By default, the tip when the walk starts. */
  until?: string | number | bigint;
  /** Without `until`: stay this many blocks below the tip. A cursor carries it; a value beside a cursor replaces the cursor's. */
  confirmations?: number;
  /** BLOCK or BLOCK:TX: only what comes later on the chain, whatever the sort. */
  after?: string | number | bigint;
  /** The first slot to include. */
  fromSlot?: number;
  /** The last slot to include. */
  toSlot?: number;
  /** The first moment to include: ISO 8601 (2024-05-01T12:00:00Z, or a date for that whole UTC day), Unix seconds in 9 to 11 digits, or milliseconds in 12 or 13. */
  fromTime?: string | number | Date;
  /** The last moment to include: ISO 8601 (2024-05-01T12:00:00Z, or a date for that whole UTC day), Unix seconds in 9 to 11 digits, or milliseconds in 12 or 13. */
  toTime?: string | number | Date;
  /** Offset paging from 1, within the first 1000 rows. Go on from there with its cursors. */
  page?: number;
  /** Adds `count`, which counts no further than 1,000 rows or the scan budget. */
  count?: boolean;
}

/** Key and script hashes */
export interface CredentialsQuery {
  /** Only keys, or only scripts. */
  type?: OneOrMore<"key" | "script">;
  /** Only those that share an address with this credential. `firstSeen` is then the first transaction to name such an address. Give a stake address, a bech32 credential, credential CBOR in hex, or a 56-digit hash. */
  pairedWith?: OneOrMore<string | number | bigint>;
  /** Fields to sort by, with - for descending. Chain position breaks ties. Nulls come last ascending, first descending. */
  sort?: OneOrMore<"firstSeen" | "-firstSeen">;
  /** Rows to a page; 100 by default. It may change from page to page. */
  limit?: number;
  /** A block's hash or height: answer as of that block. By default, the tip when the walk starts. */
  until?: string | number | bigint;
  /** Without `until`: stay this many blocks below the tip. A cursor carries it; a value beside a cursor replaces the cursor's. */
  confirmations?: number;
  /** BLOCK or BLOCK:TX: only what comes later on the chain, whatever the sort. */
  after?: string | number | bigint;
  /** The first slot to include. */
  fromSlot?: number;
  /** The last slot to include. */
  toSlot?: number;
  /** The first moment to include: ISO 8601 (2024-05-01T12:00:00Z, or a date for that whole UTC day), Unix seconds in 9 to 11 digits, or milliseconds in 12 or 13. */
  fromTime?: string | number | Date;
  /** The last moment to include: ISO 8601 (2024-05-01T12:00:00Z, or a date for that whole UTC day), Unix seconds in 9 to 11 digits, or milliseconds in 12 or 13. */
  toTime?: string | number | Date;
  /** Offset paging from 1, within the first 1000 rows. Go on from there with its cursors. */
  page?: number;
  /** Adds `count`, which counts no further than 1,000 rows or the scan budget. */
  count?: boolean;
}

/** Assets, such as those of a policy */
export interface AssetsQuery {
  /** A policy id. */
  policy?: OneOrMore<string | number | bigint>;
  /** Policy and name in hex, with or without a dot between them, or a CIP-14 fingerprint. */
  asset?: OneOrMore<string | number | bigint>;
  /** Adds each asset's supply, or its metadata. Either makes this a state list. */
  include?: OneOrMore<"supply" | "token">;
  /** Fields to sort by, with - for descending. Chain position breaks ties. Nulls come last ascending, first descending. */
  sort?: OneOrMore<"firstSeen" | "-firstSeen" | "name" | "-name" | "text" | "-text">;
  /** Rows to a page; 100 by default. It may change from page to page. */
  limit?: number;
  /** A block's hash or height: answer as of that block. By default, the tip when the walk starts. */
  until?: string | number | bigint;
  /** Without `until`: stay this many blocks below the tip. A cursor carries it; a value beside a cursor replaces the cursor's. */
  confirmations?: number;
  /** BLOCK or BLOCK:TX: only what comes later on the chain, whatever the sort. */
  after?: string | number | bigint;
  /** The first slot to include. */
  fromSlot?: number;
  /** The last slot to include. */
  toSlot?: number;
  /** The first moment to include: ISO 8601 (2024-05-01T12:00:00Z, or a date for that whole UTC day), Unix seconds in 9 to 11 digits, or milliseconds in 12 or 13. */
  fromTime?: string | number | Date;
  /** The last moment to include: ISO 8601 (2024-05-01T12:00:00Z, or a date for that whole UTC day), Unix seconds in 9 to 11 digits, or milliseconds in 12 or 13. */
  toTime?: string | number | Date;
  /** Offset paging from 1, within the first 1000 rows. Go on from there with its cursors. */
  page?: number;
  /** Adds `count`, which counts no further than 1,000 rows or the scan budget. */
  count?: boolean;
}

/** Mints and burns */
export interface MintsQuery {
  /** A policy id. */
  policy?: OneOrMore<string | number | bigint>;
  /** Policy and name in hex, with or without a dot between them, or a CIP-14 fingerprint. */
  asset?: OneOrMore<string | number | bigint>;
  /** Fields to sort by, with - for descending. Chain position breaks ties. Nulls come last ascending, first descending. */
  sort?: OneOrMore<"chain" | "-chain">;
  /** Rows to a page; 100 by default. It may change from page to page. */
  limit?: number;
  /** A block's hash or height: answer as of that block. By default, the tip when the walk starts. */
  until?: string | number | bigint;
  /** Without `until`: stay this many blocks below the tip. A cursor carries it; a value beside a cursor replaces the cursor's. */
  confirmations?: number;
  /** BLOCK or BLOCK:TX: only what comes later on the chain, whatever the sort. */
  after?: string | number | bigint;
  /** The first slot to include. */
  fromSlot?: number;
  /** The last slot to include. */
  toSlot?: number;
  /** The first moment to include: ISO 8601 (2024-05-01T12:00:00Z, or a date for that whole UTC day), Unix seconds in 9 to 11 digits, or milliseconds in 12 or 13. */
  fromTime?: string | number | Date;
  /** The last moment to include: ISO 8601 (2024-05-01T12:00:00Z, or a date for that whole UTC day), Unix seconds in 9 to 11 digits, or milliseconds in 12 or 13. */
  toTime?: string | number | Date;
  /** Offset paging from 1, within the first 1000 rows. Go on from there with its cursors. */
  page?: number;
  /** Adds `count`, which counts no further than 1,000 rows or the scan budget. */
  count?: boolean;
}

/** Unspent outputs, as of any block */
export interface UtxosQuery {
  /** An address (bech32, base58 or hex) or a credential: a stake address, a bech32 credential, credential CBOR in hex, or a 56-digit hash. */
  address?: OneOrMore<string | number | bigint>;
  /** With `address`: the part of an address in which each credential must be, whatever its spelling. By default, outputs, balances and `change` go by the spelling: addr_vkh1…, addr_vk1… and script1… mean payment, and a stake address, stake_vkh1… and stake_vk1… mean stake. Any other credential needs it there. A history lists the transactions of any part by default. */
  part?: "payment" | "stake" | "any";
  /** In place of `address`: one of your API key's watchlists. */
  watchlist?: string | number | bigint;
  /** A policy id. */
  policy?: OneOrMore<string | number | bigint>;
  /** Policy and name in hex, with or without a dot between them, or a CIP-14 fingerprint. */
  asset?: OneOrMore<string | number | bigint>;
  /** Only the outputs of this transaction. */
  tx?: OneOrMore<string | number | bigint>;
  /** Only outputs whose reference script has this hash. */
  scriptHash?: OneOrMore<string | number | bigint>;
  /** Only outputs with at least this many lovelace. */
  minLovelace?: string | number | bigint;
  /** Answer as of the tip, with the transactions applied that were sent through this index and are in no block yet. */
  pending?: boolean;
  /** Fields to sort by, with - for descending. Chain position breaks ties. Nulls come last ascending, first descending. */
  sort?: OneOrMore<"chain" | "-chain" | "lovelace" | "-lovelace">;
  /** Rows to a page; 100 by default. It may change from page to page. */
  limit?: number;
  /** A block's hash or height: answer as of that block. By default, the tip when the walk starts. */
  until?: string | number | bigint;
  /** Without `until`: stay this many blocks below the tip. A cursor carries it; a value beside a cursor replaces the cursor's. */
  confirmations?: number;
  /** BLOCK or BLOCK:TX: only what comes later on the chain, whatever the sort. */
  after?: string | number | bigint;
  /** The first slot to include. */
  fromSlot?: number;
  /** The last slot to include. */
  toSlot?: number;
  /** The first moment to include: ISO 8601 (2024-05-01T12:00:00Z, or a date for that whole UTC day), Unix seconds in 9 to 11 digits, or milliseconds in 12 or 13. */
  fromTime?: string | number | Date;
  /** The last moment to include: ISO 8601 (2024-05-01T12:00:00Z, or a date for that whole UTC day), Unix seconds in 9 to 11 digits, or milliseconds in 12 or 13. */
  toTime?: string | number | Date;
  /** Offset paging from 1, within the first 1000 rows. Go on from there with its cursors. */
  page?: number;
  /** Adds `count`, which counts no further than 1,000 rows or the scan budget. */
  count?: boolean;
}

/** Outputs created and spent, to keep a UTxO set in step */
export interface MovementsQuery {
  /** An address (bech32, base58 or hex) or a credential: a stake address, a bech32 credential, credential CBOR in hex, or a 56-digit hash. */
  address?: OneOrMore<string | number | bigint>;
  /** With `address`: the part of an address in which each credential must be, whatever its spelling. By default, outputs, balances and `change` go by the spelling: addr_vkh1…, addr_vk1… and script1… mean payment, and a stake address, stake_vkh1… and stake_vk1… mean stake. Any other credential needs it there. A history lists the transactions of any part by default. */
  part?: "payment" | "stake" | "any";
  /** In place of `address`: one of your API key's watchlists. */
  watchlist?: string | number | bigint;
  /** A policy id. */
  policy?: OneOrMore<string | number | bigint>;
  /** Policy and name in hex, with or without a dot between them, or a CIP-14 fingerprint. */
  asset?: OneOrMore<string | number | bigint>;
  /** Fields to sort by, with - for descending. Chain position breaks ties. Nulls come last ascending, first descending. */
  sort?: OneOrMore<"chain" | "-chain">;
  /** Rows to a page; 100 by default. It may change from page to page. */
  limit?: number;
  /** A block's hash or height: answer as of that block. By default, the tip when the walk starts. */
  until?: string | number | bigint;
  /** Without `until`: stay this many blocks below the tip. A cursor carries it; a value beside a cursor replaces the cursor's. */
  confirmations?: number;
  /** BLOCK or BLOCK:TX: only what comes later on the chain, whatever the sort. */
  after?: string | number | bigint;
  /** The first slot to include. */
  fromSlot?: number;
  /** The last slot to include. */
  toSlot?: number;
  /** The first moment to include: ISO 8601 (2024-05-01T12:00:00Z, or a date for that whole UTC day), Unix seconds in 9 to 11 digits, or milliseconds in 12 or 13. */
  fromTime?: string | number | Date;
  /** The last moment to include: ISO 8601 (2024-05-01T12:00:00Z, or a date for that whole UTC day), Unix seconds in 9 to 11 digits, or milliseconds in 12 or 13. */
  toTime?: string | number | Date;
  /** Offset paging from 1, within the first 1000 rows. Go on from there with its cursors. */
  page?: number;
  /** Adds `count`, which counts no further than 1,000 rows or the scan budget. */
  count?: boolean;
}

/** The holders of some assets, or the assets of some addresses, as of any block */
export interface HoldingsQuery {
  /** An address (bech32, base58 or hex) or a credential: a stake address, a bech32 credential, credential CBOR in hex, or a 56-digit hash. */
  address?: OneOrMore<string | number | bigint>;
  /** With `address`: the part of an address in which each credential must be, whatever its spelling. By default, outputs, balances and `change` go by the spelling: addr_vkh1…, addr_vk1… and script1… mean payment, and a stake address, stake_vkh1… and stake_vk1… mean stake. Any other credential needs it there. A history lists the transactions of any part by default. */
  part?: "payment" | "stake" | "any";
  /** A policy id. */
  policy?: OneOrMore<string | number | bigint>;
  /** Policy and name in hex, with or without a dot between them, or a CIP-14 fingerprint. */
  asset?: OneOrMore<string | number | bigint>;
  /** Adds each asset's metadata, with its ticker and decimals. */
  include?: OneOrMore<"token">;
  /** Fields to sort by, with - for descending. Chain position breaks ties. Nulls come last ascending, first descending. */
  sort?: OneOrMore<"chain" | "-chain" | "quantity" | "-quantity">;
  /** Rows to a page; 100 by default. It may change from page to page. */
  limit?: number;
  /** A block's hash or height: answer as of that block. By default, the tip when the walk starts. */
  until?: string | number | bigint;
  /** Without `until`: stay this many blocks below the tip. A cursor carries it; a value beside a cursor replaces the cursor's. */
  confirmations?: number;
  /** BLOCK or BLOCK:TX: only what comes later on the chain, whatever the sort. */
  after?: string | number | bigint;
  /** The first slot to include. */
  fromSlot?: number;
  /** The last slot to include. */
  toSlot?: number;
  /** The first moment to include: ISO 8601 (2024-05-01T12:00:00Z, or a date for that whole UTC day), Unix seconds in 9 to 11 digits, or milliseconds in 12 or 13. */
  fromTime?: string | number | Date;
  /** The last moment to include: ISO 8601 (2024-05-01T12:00:00Z, or a date for that whole UTC day), Unix seconds in 9 to 11 digits, or milliseconds in 12 or 13. */
  toTime?: string | number | Date;
  /** Offset paging from 1, within the first 1000 rows. Go on from there with its cursors. */
  page?: number;
  /** Adds `count`, which counts no further than 1,000 rows or the scan budget. */
  count?: boolean;
}

/** Certificates: registrations, delegations and retirements */
export interface CertificatesQuery {
  /** Only those that name this staker, pool, DRep or committee member, in any role. Give a stake address, a bech32 credential, credential CBOR in hex, or a 56-digit hash. */
  credential?: OneOrMore<string | number | bigint>;
  /** Only those of this type. */
  type?: OneOrMore<"stake_registration" | "stake_deregistration" | "stake_delegation" | "pool_registration" | "pool_retirement" | "genesis_delegation" | "instant_rewards" | "vote_delegation" | "stake_vote_delegation" | "stake_registration_delegation" | "vote_registration_delegation" | "stake_vote_registration_delegation" | "committee_hot_authorization" | "committee_resignation" | "drep_registration" | "drep_retirement" | "drep_update">;
  /** Fields to sort by, with - for descending. Chain position breaks ties. Nulls come last ascending, first descending. */
  sort?: OneOrMore<"chain" | "-chain">;
  /** Rows to a page; 100 by default. It may change from page to page. */
  limit?: number;
  /** A block's hash or height: answer as of that block. By default, the tip when the walk starts. */
  until?: string | number | bigint;
  /** Without `until`: stay this many blocks below the tip. A cursor carries it; a value beside a cursor replaces the cursor's. */
  confirmations?: number;
  /** BLOCK or BLOCK:TX: only what comes later on the chain, whatever the sort. */
  after?: string | number | bigint;
  /** The first slot to include. */
  fromSlot?: number;
  /** The last slot to include. */
  toSlot?: number;
  /** The first moment to include: ISO 8601 (2024-05-01T12:00:00Z, or a date for that whole UTC day), Unix seconds in 9 to 11 digits, or milliseconds in 12 or 13. */
  fromTime?: string | number | Date;
  /** The last moment to include: ISO 8601 (2024-05-01T12:00:00Z, or a date for that whole UTC day), Unix seconds in 9 to 11 digits, or milliseconds in 12 or 13. */
  toTime?: string | number | Date;
  /** Offset paging from 1, within the first 1000 rows. Go on from there with its cursors. */
  page?: number;
  /** Adds `count`, which counts no further than 1,000 rows or the scan budget. */
  count?: boolean;
}

/** Votes on governance actions */
export interface VotesQuery {
  /** A DRep (drep1…), a pool (pool1…) or a committee member (cc_hot1…). A hash or a credential's CBOR in hex matches in every role. */
  voter?: OneOrMore<string | number | bigint>;
  /** A governance action: gov_action1…, or its transaction, # (in a URL, %23) and its index. */
  action?: OneOrMore<string | number | bigint>;
  /** Fields to sort by, with - for descending. Chain position breaks ties. Nulls come last ascending, first descending. */
  sort?: OneOrMore<"chain" | "-chain">;
  /** Rows to a page; 100 by default. It may change from page to page. */
  limit?: number;
  /** A block's hash or height: answer as of that block. By default, the tip when the walk starts. */
  until?: string | number | bigint;
  /** Without `until`: stay this many blocks below the tip. A cursor carries it; a value beside a cursor replaces the cursor's. */
  confirmations?: number;
  /** BLOCK or BLOCK:TX: only what comes later on the chain, whatever the sort. */
  after?: string | number | bigint;
  /** The first slot to include. */
  fromSlot?: number;
  /** The last slot to include. */
  toSlot?: number;
  /** The first moment to include: ISO 8601 (2024-05-01T12:00:00Z, or a date for that whole UTC day), Unix seconds in 9 to 11 digits, or milliseconds in 12 or 13. */
  fromTime?: string | number | Date;
  /** The last moment to include: ISO 8601 (2024-05-01T12:00:00Z, or a date for that whole UTC day), Unix seconds in 9 to 11 digits, or milliseconds in 12 or 13. */
  toTime?: string | number | Date;
  /** Offset paging from 1, within the first 1000 rows. Go on from there with its cursors. */
  page?: number;
  /** Adds `count`, which counts no further than 1,000 rows or the scan budget. */
  count?: boolean;
}

/** Epochs, with their totals, pots and nonces */
export interface EpochsQuery {
  /** Fields to sort by, with - for descending. Chain position breaks ties. Nulls come last ascending, first descending. */
  sort?: OneOrMore<"chain" | "-chain">;
  /** Rows to a page; 100 by default. It may change from page to page. */
  limit?: number;
  /** A block's hash or height: answer as of that block. By default, the tip when the walk starts. */
  until?: string | number | bigint;
  /** Without `until`: stay this many blocks below the tip. A cursor carries it; a value beside a cursor replaces the cursor's. */
  confirmations?: number;
  /** BLOCK or BLOCK:TX: only what comes later on the chain, whatever the sort. */
  after?: string | number | bigint;
  /** The first slot to include. */
  fromSlot?: number;
  /** The last slot to include. */
  toSlot?: number;
  /** The first moment to include: ISO 8601 (2024-05-01T12:00:00Z, or a date for that whole UTC day), Unix seconds in 9 to 11 digits, or milliseconds in 12 or 13. */
  fromTime?: string | number | Date;
  /** The last moment to include: ISO 8601 (2024-05-01T12:00:00Z, or a date for that whole UTC day), Unix seconds in 9 to 11 digits, or milliseconds in 12 or 13. */
  toTime?: string | number | Date;
  /** Offset paging from 1, within the first 1000 rows. Go on from there with its cursors. */
  page?: number;
  /** Adds `count`, which counts no further than 1,000 rows or the scan budget. */
  count?: boolean;
}

/** Stake pools, with their terms, stake and blocks */
export interface PoolsQuery {
  /** Only the rows of this pool. Give pool1…, or its hash in hex. */
  pool?: OneOrMore<string | number | bigint>;
  /** Only those with this status. */
  status?: OneOrMore<"active" | "retiring" | "retired">;
  /** Fields to sort by, with - for descending. Chain position breaks ties. Nulls come last ascending, first descending. */
  sort?: OneOrMore<"firstSeen" | "-firstSeen" | "activeStake" | "-activeStake">;
  /** Rows to a page; 100 by default. It may change from page to page. */
  limit?: number;
  /** A block's hash or height: answer as of that block. By default, the tip when the walk starts. */
  until?: string | number | bigint;
  /** Without `until`: stay this many blocks below the tip. A cursor carries it; a value beside a cursor replaces the cursor's. */
  confirmations?: number;
  /** BLOCK or BLOCK:TX: only what comes later on the chain, whatever the sort. */
  after?: string | number | bigint;
  /** The first slot to include. */
  fromSlot?: number;
  /** The last slot to include. */
  toSlot?: number;
  /** The first moment to include: ISO 8601 (2024-05-01T12:00:00Z, or a date for that whole UTC day), Unix seconds in 9 to 11 digits, or milliseconds in 12 or 13. */
  fromTime?: string | number | Date;
  /** The last moment to include: ISO 8601 (2024-05-01T12:00:00Z, or a date for that whole UTC day), Unix seconds in 9 to 11 digits, or milliseconds in 12 or 13. */
  toTime?: string | number | Date;
  /** Offset paging from 1, within the first 1000 rows. Go on from there with its cursors. */
  page?: number;
  /** Adds `count`, which counts no further than 1,000 rows or the scan budget. */
  count?: boolean;
}

/** The stake of each account in each epoch */
export interface StakesQuery {
  /** Only the rows of this account. Give a stake address, a bech32 credential, credential CBOR in hex, or a 56-digit hash. */
  account?: OneOrMore<string | number | bigint>;
  /** Only the rows of this pool. Give pool1…, or its hash in hex. */
  pool?: OneOrMore<string | number | bigint>;
  /** The epoch in which the stake is active. */
  epoch?: OneOrMore<number>;
  /** Fields to sort by, with - for descending. Chain position breaks ties. Nulls come last ascending, first descending. */
  sort?: OneOrMore<"chain" | "-chain">;
  /** Rows to a page; 100 by default. It may change from page to page. */
  limit?: number;
  /** A block's hash or height: answer as of that block. By default, the tip when the walk starts. */
  until?: string | number | bigint;
  /** Without `until`: stay this many blocks below the tip. A cursor carries it; a value beside a cursor replaces the cursor's. */
  confirmations?: number;
  /** BLOCK or BLOCK:TX: only what comes later on the chain, whatever the sort. */
  after?: string | number | bigint;
  /** The first slot to include. */
  fromSlot?: number;
  /** The last slot to include. */
  toSlot?: number;
  /** The first moment to include: ISO 8601 (2024-05-01T12:00:00Z, or a date for that whole UTC day), Unix seconds in 9 to 11 digits, or milliseconds in 12 or 13. */
  fromTime?: string | number | Date;
  /** The last moment to include: ISO 8601 (2024-05-01T12:00:00Z, or a date for that whole UTC day), Unix seconds in 9 to 11 digits, or milliseconds in 12 or 13. */
  toTime?: string | number | Date;
  /** Offset paging from 1, within the first 1000 rows. Go on from there with its cursors. */
  page?: number;
  /** Adds `count`, which counts no further than 1,000 rows or the scan budget. */
  count?: boolean;
}

/** Rewards, refunds and other payments to accounts */
export interface RewardsQuery {
  /** Only the rows of this account. Give a stake address, a bech32 credential, credential CBOR in hex, or a 56-digit hash. */
  account?: OneOrMore<string | number | bigint>;
  /** Only the rows of this pool. Give pool1…, or its hash in hex. */
  pool?: OneOrMore<string | number | bigint>;
  /** The epoch in which the reward was earned. */
  epoch?: OneOrMore<number>;
  /** Only those of this type. */
  type?: OneOrMore<"member" | "leader" | "refund" | "treasury" | "reserves">;
  /** Fields to sort by, with - for descending. Chain position breaks ties. Nulls come last ascending, first descending. */
  sort?: OneOrMore<"chain" | "-chain">;
  /** Rows to a page; 100 by default. It may change from page to page. */
  limit?: number;
  /** A block's hash or height: answer as of that block. By default, the tip when the walk starts. */
  until?: string | number | bigint;
  /** Without `until`: stay this many blocks below the tip. A cursor carries it; a value beside a cursor replaces the cursor's. */
  confirmations?: number;
  /** BLOCK or BLOCK:TX: only what comes later on the chain, whatever the sort. */
  after?: string | number | bigint;
  /** The first slot to include. */
  fromSlot?: number;
  /** The last slot to include. */
  toSlot?: number;
  /** The first moment to include: ISO 8601 (2024-05-01T12:00:00Z, or a date for that whole UTC day), Unix seconds in 9 to 11 digits, or milliseconds in 12 or 13. */
  fromTime?: string | number | Date;
  /** The last moment to include: ISO 8601 (2024-05-01T12:00:00Z, or a date for that whole UTC day), Unix seconds in 9 to 11 digits, or milliseconds in 12 or 13. */
  toTime?: string | number | Date;
  /** Offset paging from 1, within the first 1000 rows. Go on from there with its cursors. */
  page?: number;
  /** Adds `count`, which counts no further than 1,000 rows or the scan budget. */
  count?: boolean;
}

/** DReps, with their status and voting power */
export interface DrepsQuery {
  /** Only this one: a DRep's id by CIP-129 or CIP-105 (drep1…, drep_script1…), or its hash or credential in hex. */
  drep?: OneOrMore<string | number | bigint>;
  /** Only those with this status. */
  status?: OneOrMore<"active" | "inactive" | "retired">;
  /** Fields to sort by, with - for descending. Chain position breaks ties. Nulls come last ascending, first descending. */
  sort?: OneOrMore<"firstSeen" | "-firstSeen" | "votingPower" | "-votingPower">;
  /** Rows to a page; 100 by default. It may change from page to page. */
  limit?: number;
  /** A block's hash or height: answer as of that block. By default, the tip when the walk starts. */
  until?: string | number | bigint;
  /** Without `until`: stay this many blocks below the tip. A cursor carries it; a value beside a cursor replaces the cursor's. */
  confirmations?: number;
  /** BLOCK or BLOCK:TX: only what comes later on the chain, whatever the sort. */
  after?: string | number | bigint;
  /** The first slot to include. */
  fromSlot?: number;
  /** The last slot to include. */
  toSlot?: number;
  /** The first moment to include: ISO 8601 (2024-05-01T12:00:00Z, or a date for that whole UTC day), Unix seconds in 9 to 11 digits, or milliseconds in 12 or 13. */
  fromTime?: string | number | Date;
  /** The last moment to include: ISO 8601 (2024-05-01T12:00:00Z, or a date for that whole UTC day), Unix seconds in 9 to 11 digits, or milliseconds in 12 or 13. */
  toTime?: string | number | Date;
  /** Offset paging from 1, within the first 1000 rows. Go on from there with its cursors. */
  page?: number;
  /** Adds `count`, which counts no further than 1,000 rows or the scan budget. */
  count?: boolean;
}

/** Proposals of governance actions, with their status and tally */
export interface ProposalsQuery {
  /** A governance action: gov_action1…, or its transaction, # (in a URL, %23) and its index. */
  action?: OneOrMore<string | number | bigint>;
  /** Only those of this type. */
  type?: OneOrMore<"parameter_change" | "hard_fork" | "treasury_withdrawals" | "no_confidence" | "update_committee" | "new_constitution" | "info">;
  /** Only those with this status. */
  status?: OneOrMore<"open" | "ratified" | "enacted" | "expired" | "dropped">;
  /** Fields to sort by, with - for descending. Chain position breaks ties. Nulls come last ascending, first descending. */
  sort?: OneOrMore<"chain" | "-chain">;
  /** Rows to a page; 100 by default. It may change from page to page. */
  limit?: number;
  /** A block's hash or height: answer as of that block. By default, the tip when the walk starts. */
  until?: string | number | bigint;
  /** Without `until`: stay this many blocks below the tip. A cursor carries it; a value beside a cursor replaces the cursor's. */
  confirmations?: number;
  /** BLOCK or BLOCK:TX: only what comes later on the chain, whatever the sort. */
  after?: string | number | bigint;
  /** The first slot to include. */
  fromSlot?: number;
  /** The last slot to include. */
  toSlot?: number;
  /** The first moment to include: ISO 8601 (2024-05-01T12:00:00Z, or a date for that whole UTC day), Unix seconds in 9 to 11 digits, or milliseconds in 12 or 13. */
  fromTime?: string | number | Date;
  /** The last moment to include: ISO 8601 (2024-05-01T12:00:00Z, or a date for that whole UTC day), Unix seconds in 9 to 11 digits, or milliseconds in 12 or 13. */
  toTime?: string | number | Date;
  /** Offset paging from 1, within the first 1000 rows. Go on from there with its cursors. */
  page?: number;
  /** Adds `count`, which counts no further than 1,000 rows or the scan budget. */
  count?: boolean;
}

/** The balance of some addresses, as of any block or moment */
export interface BalanceQuery {
  /** An address (bech32, base58 or hex) or a credential: a stake address, a bech32 credential, credential CBOR in hex, or a 56-digit hash. */
  address?: OneOrMore<string | number | bigint>;
  /** With `address`: the part of an address in which each credential must be, whatever its spelling. By default, outputs, balances and `change` go by the spelling: addr_vkh1…, addr_vk1… and script1… mean payment, and a stake address, stake_vkh1… and stake_vk1… mean stake. Any other credential needs it there. A history lists the transactions of any part by default. */
  part?: "payment" | "stake" | "any";
  /** In place of `address`: one of your API key's watchlists. */
  watchlist?: string | number | bigint;
  /** With false, `assets` is empty, and the cost is the same for any wallet. */
  assets?: boolean;
  /** Answer as of the tip, with the transactions applied that were sent through this index and are in no block yet. */
  pending?: boolean;
  /** A block's hash or height: answer as of that block. By default, the tip when the walk starts. */
  until?: string | number | bigint;
  /** Without `until`: stay this many blocks below the tip. A cursor carries it; a value beside a cursor replaces the cursor's. */
  confirmations?: number;
  /** The last slot to include. */
  toSlot?: number;
  /** The last moment to include: ISO 8601 (2024-05-01T12:00:00Z, or a date for that whole UTC day), Unix seconds in 9 to 11 digits, or milliseconds in 12 or 13. */
  toTime?: string | number | Date;
}

/** The pending transactions, such as those of some addresses */
export interface PendingQuery {
  /** An address (bech32, base58 or hex) or a credential: a stake address, a bech32 credential, credential CBOR in hex, or a 56-digit hash. */
  address?: OneOrMore<string | number | bigint>;
  /** With `address`: the part of an address in which each credential must be, whatever its spelling. By default, outputs, balances and `change` go by the spelling: addr_vkh1…, addr_vk1… and script1… mean payment, and a stake address, stake_vkh1… and stake_vk1… mean stake. Any other credential needs it there. A history lists the transactions of any part by default. */
  part?: "payment" | "stake" | "any";
}

/** One page of a list. The walk ends when nextCursor is null, never on an empty page. */
export interface BlockItemPage {
  items: BlockItem[];
  /** Gives the next page. */
  nextCursor: string | null;
  /** Gives the page before, in the same order. */
  prevCursor: string | null;
  /** On the last page of an event list in ascending chain order: continues the walk up to the tip of the day. */
  followCursor: string | null;
  /** Whether there is a nextCursor. */
  hasMore: boolean;
  /** The walk has ended, and the index covers all that was asked for. */
  complete: boolean;
  /** How far along the chain the search has got. Null under sorts that do not follow the chain. */
  searchedUntil: Moment | null;
  /** The block that the pages so far are as of. */
  until: BlockReference;
  /** With count=true. */
  count?: Count;
}

/** One page of a list. The walk ends when nextCursor is null, never on an empty page. */
export interface TransactionItemPage {
  items: TransactionItem[];
  /** Gives the next page. */
  nextCursor: string | null;
  /** Gives the page before, in the same order. */
  prevCursor: string | null;
  /** On the last page of an event list in ascending chain order: continues the walk up to the tip of the day. */
  followCursor: string | null;
  /** Whether there is a nextCursor. */
  hasMore: boolean;
  /** The walk has ended, and the index covers all that was asked for. */
  complete: boolean;
  /** How far along the chain the search has got. Null under sorts that do not follow the chain. */
  searchedUntil: Moment | null;
  /** The block that the pages so far are as of. */
  until: BlockReference;
  /** With count=true. */
  count?: Count;
}

/** The transaction is pending, and /v1/pending/{hash} tells what becomes of it. Without a node's socket, no Plutus script of it has been run. */
export interface Submitted {
  hash: string;
}

/** One page of a list. The walk ends when nextCursor is null, never on an empty page. */
export interface AddressItemPage {
  items: AddressItem[];
  /** Gives the next page. */
  nextCursor: string | null;
  /** Gives the page before, in the same order. */
  prevCursor: string | null;
  /** On the last page of an event list in ascending chain order: continues the walk up to the tip of the day. */
  followCursor: string | null;
  /** Whether there is a nextCursor. */
  hasMore: boolean;
  /** The walk has ended, and the index covers all that was asked for. */
  complete: boolean;
  /** How far along the chain the search has got. Null under sorts that do not follow the chain. */
  searchedUntil: Moment | null;
  /** The block that the pages so far are as of. */
  until: BlockReference;
  /** With count=true. */
  count?: Count;
}

/** One page of a list. The walk ends when nextCursor is null, never on an empty page. */
export interface CredentialItemPage {
  items: CredentialItem[];
  /** Gives the next page. */
  nextCursor: string | null;
  /** Gives the page before, in the same order. */
  prevCursor: string | null;
  /** On the last page of an event list in ascending chain order: continues the walk up to the tip of the day. */
  followCursor: string | null;
  /** Whether there is a nextCursor. */
  hasMore: boolean;
  /** The walk has ended, and the index covers all that was asked for. */
  complete: boolean;
  /** How far along the chain the search has got. Null under sorts that do not follow the chain. */
  searchedUntil: Moment | null;
  /** The block that the pages so far are as of. */
  until: BlockReference;
  /** With count=true. */
  count?: Count;
}

/** One page of a list. The walk ends when nextCursor is null, never on an empty page. */
export interface AssetItemPage {
  items: AssetItem[];
  /** Gives the next page. */
  nextCursor: string | null;
  /** Gives the page before, in the same order. */
  prevCursor: string | null;
  /** On the last page of an event list in ascending chain order: continues the walk up to the tip of the day. */
  followCursor: string | null;
  /** Whether there is a nextCursor. */
  hasMore: boolean;
  /** The walk has ended, and the index covers all that was asked for. */
  complete: boolean;
  /** How far along the chain the search has got. Null under sorts that do not follow the chain. */
  searchedUntil: Moment | null;
  /** The block that the pages so far are as of. */
  until: BlockReference;
  /** With count=true. */
  count?: Count;
}

/** One page of a list. The walk ends when nextCursor is null, never on an empty page. */
export interface MintItemPage {
  items: MintItem[];
  /** Gives the next page. */
  nextCursor: string | null;
  /** Gives the page before, in the same order. */
  prevCursor: string | null;
  /** On the last page of an event list in ascending chain order: continues the walk up to the tip of the day. */
  followCursor: string | null;
  /** Whether there is a nextCursor. */
  hasMore: boolean;
  /** The walk has ended, and the index covers all that was asked for. */
  complete: boolean;
  /** How far along the chain the search has got. Null under sorts that do not follow the chain. */
  searchedUntil: Moment | null;
  /** The block that the pages so far are as of. */
  until: BlockReference;
  /** With count=true. */
  count?: Count;
}

/** One page of a list. The walk ends when nextCursor is null, never on an empty page. */
export interface UnspentItemPage {
  items: UnspentItem[];
  /** Gives the next page. */
  nextCursor: string | null;
  /** Gives the page before, in the same order. */
  prevCursor: string | null;
  /** On the last page of an event list in ascending chain order: continues the walk up to the tip of the day. */
  followCursor: string | null;
  /** Whether there is a nextCursor. */
  hasMore: boolean;
  /** The walk has ended, and the index covers all that was asked for. */
  complete: boolean;
  /** How far along the chain the search has got. Null under sorts that do not follow the chain. */
  searchedUntil: Moment | null;
  /** The block that the pages so far are as of. */
  until: BlockReference;
  /** With count=true. */
  count?: Count;
}

/** One page of a list. The walk ends when nextCursor is null, never on an empty page. */
export interface MovementItemPage {
  items: MovementItem[];
  /** Gives the next page. */
  nextCursor: string | null;
  /** Gives the page before, in the same order. */
  prevCursor: string | null;
  /** On the last page of an event list in ascending chain order: continues the walk up to the tip of the day. */
  followCursor: string | null;
  /** Whether there is a nextCursor. */
  hasMore: boolean;
  /** The walk has ended, and the index covers all that was asked for. */
  complete: boolean;
  /** How far along the chain the search has got. Null under sorts that do not follow the chain. */
  searchedUntil: Moment | null;
  /** The block that the pages so far are as of. */
  until: BlockReference;
  /** With count=true. */
  count?: Count;
}

/** One page of a list. The walk ends when nextCursor is null, never on an empty page. */
export interface HoldingItemPage {
  items: HoldingItem[];
  /** Gives the next page. */
  nextCursor: string | null;
  /** Gives the page before, in the same order. */
  prevCursor: string | null;
  /** On the last page of an event list in ascending chain order: continues the walk up to the tip of the day. */
  followCursor: string | null;
  /** Whether there is a nextCursor. */
  hasMore: boolean;
  /** The walk has ended, and the index covers all that was asked for. */
  complete: boolean;
  /** How far along the chain the search has got. Null under sorts that do not follow the chain. */
  searchedUntil: Moment | null;
  /** The block that the pages so far are as of. */
  until: BlockReference;
  /** With count=true. */
  count?: Count;
}

/** One page of a list. The walk ends when nextCursor is null, never on an empty page. */
export interface CertificateViewPage {
  items: CertificateView[];
  /** Gives the next page. */
  nextCursor: string | null;
  /** Gives the page before, in the same order. */
  prevCursor: string | null;
  /** On the last page of an event list in ascending chain order: continues the walk up to the tip of the day. */
  followCursor: string | null;
  /** Whether there is a nextCursor. */
  hasMore: boolean;
  /** The walk has ended, and the index covers all that was asked for. */
  complete: boolean;
  /** How far along the chain the search has got. Null under sorts that do not follow the chain. */
  searchedUntil: Moment | null;
  /** The block that the pages so far are as of. */
  until: BlockReference;
  /** With count=true. */
  count?: Count;
}

/** One page of a list. The walk ends when nextCursor is null, never on an empty page. */
export interface VoteViewPage {
  items: VoteView[];
  /** Gives the next page. */
  nextCursor: string | null;
  /** Gives the page before, in the same order. */
  prevCursor: string | null;
  /** On the last page of an event list in ascending chain order: continues the walk up to the tip of the day. */
  followCursor: string | null;
  /** Whether there is a nextCursor. */
  hasMore: boolean;
  /** The walk has ended, and the index covers all that was asked for. */
  complete: boolean;
  /** How far along the chain the search has got. Null under sorts that do not follow the chain. */
  searchedUntil: Moment | null;
  /** The block that the pages so far are as of. */
  until: BlockReference;
  /** With count=true. */
  count?: Count;
}

/** One page of a list. The walk ends when nextCursor is null, never on an empty page. */
export interface EpochItemPage {
  items: EpochItem[];
  /** Gives the next page. */
  nextCursor: string | null;
  /** Gives the page before, in the same order. */
  prevCursor: string | null;
  /** On the last page of an event list in ascending chain order: continues the walk up to the tip of the day. */
  followCursor: string | null;
  /** Whether there is a nextCursor. */
  hasMore: boolean;
  /** The walk has ended, and the index covers all that was asked for. */
  complete: boolean;
  /** How far along the chain the search has got. Null under sorts that do not follow the chain. */
  searchedUntil: Moment | null;
  /** The block that the pages so far are as of. */
  until: BlockReference;
  /** With count=true. */
  count?: Count;
}

/** One page of a list. The walk ends when nextCursor is null, never on an empty page. */
export interface PoolItemPage {
  items: PoolItem[];
  /** Gives the next page. */
  nextCursor: string | null;
  /** Gives the page before, in the same order. */
  prevCursor: string | null;
  /** On the last page of an event list in ascending chain order: continues the walk up to the tip of the day. */
  followCursor: string | null;
  /** Whether there is a nextCursor. */
  hasMore: boolean;
  /** The walk has ended, and the index covers all that was asked for. */
  complete: boolean;
  /** How far along the chain the search has got. Null under sorts that do not follow the chain. */
  searchedUntil: Moment | null;
  /** The block that the pages so far are as of. */
  until: BlockReference;
  /** With count=true. */
  count?: Count;
}

/** One page of a list. The walk ends when nextCursor is null, never on an empty page. */
export interface StakeItemPage {
  items: StakeItem[];
  /** Gives the next page. */
  nextCursor: string | null;
  /** Gives the page before, in the same order. */
  prevCursor: string | null;
  /** On the last page of an event list in ascending chain order: continues the walk up to the tip of the day. */
  followCursor: string | null;
  /** Whether there is a nextCursor. */
  hasMore: boolean;
  /** The walk has ended, and the index covers all that was asked for. */
  complete: boolean;
  /** How far along the chain the search has got. Null under sorts that do not follow the chain. */
  searchedUntil: Moment | null;
  /** The block that the pages so far are as of. */
  until: BlockReference;
  /** With count=true. */
  count?: Count;
}

/** One page of a list. The walk ends when nextCursor is null, never on an empty page. */
export interface RewardItemPage {
  items: RewardItem[];
  /** Gives the next page. */
  nextCursor: string | null;
  /** Gives the page before, in the same order. */
  prevCursor: string | null;
  /** On the last page of an event list in ascending chain order: continues the walk up to the tip of the day. */
  followCursor: string | null;
  /** Whether there is a nextCursor. */
  hasMore: boolean;
  /** The walk has ended, and the index covers all that was asked for. */
  complete: boolean;
  /** How far along the chain the search has got. Null under sorts that do not follow the chain. */
  searchedUntil: Moment | null;
  /** The block that the pages so far are as of. */
  until: BlockReference;
  /** With count=true. */
  count?: Count;
}

/** One page of a list. The walk ends when nextCursor is null, never on an empty page. */
export interface DrepItemPage {
  items: DrepItem[];
  /** Gives the next page. */
  nextCursor: string | null;
  /** Gives the page before, in the same order. */
  prevCursor: string | null;
  /** On the last page of an event list in ascending chain order: continues the walk up to the tip of the day. */
  followCursor: string | null;
  /** Whether there is a nextCursor. */
  hasMore: boolean;
  /** The walk has ended, and the index covers all that was asked for. */
  complete: boolean;
  /** How far along the chain the search has got. Null under sorts that do not follow the chain. */
  searchedUntil: Moment | null;
  /** The block that the pages so far are as of. */
  until: BlockReference;
  /** With count=true. */
  count?: Count;
}

/** One page of a list. The walk ends when nextCursor is null, never on an empty page. */
export interface ProposalItemPage {
  items: ProposalItem[];
  /** Gives the next page. */
  nextCursor: string | null;
  /** Gives the page before, in the same order. */
  prevCursor: string | null;
  /** On the last page of an event list in ascending chain order: continues the walk up to the tip of the day. */
  followCursor: string | null;
  /** Whether there is a nextCursor. */
  hasMore: boolean;
  /** The walk has ended, and the index covers all that was asked for. */
  complete: boolean;
  /** How far along the chain the search has got. Null under sorts that do not follow the chain. */
  searchedUntil: Moment | null;
  /** The block that the pages so far are as of. */
  until: BlockReference;
  /** With count=true. */
  count?: Count;
}

/** A named set of addresses and credentials. */
export interface WatchlistView {
  name: string;
  /** A credential counts once for each part, and a bare hash as a key and as a script. */
  subjects: number;
  /** With `address`: those that are on the list, each with the block after which it counts now. A fork can move that down. */
  since?: Record<string, BlockReference>;
}

/** What a change did. A subject that was as wanted already keeps its own `since`. */
export interface WatchlistChanged {
  /** The change counts in the blocks after this one. If a fork undoes it, the change counts from the fork point. */
  since: BlockReference;
  added: number;
  removed: number;
  subjects: number;
}

/** A block. */
export interface BlockItem {
  hash: string;
  slot: number;
  height: number;
  time: string;
  /** The hash in its header; null where a chain has no block before it. */
  previous: string | null;
  /** From byron to dijkstra. */
  era: string;
  epoch: number;
  /** Of its header and body, in bytes. */
  size: number;
  transactionCount: number;
  /** The pool that made it. Null for a block of Byron or of the genesis keys, and where an upgraded index lacks its header. */
  producer: string | null;
  /** What its transactions paid. Null if that follows from outputs that the index lacks. */
  fees: bigint | null;
  /** The lovelace in the outputs that it created. */
  output: bigint;
}

/** A transaction in full. Inputs, outputs, mint, deposit and donation are what took effect; the rest is as declared, even if it failed. */
export interface TransactionDetail {
  hash: string;
  block: BlockReference;
  /** Its place in the block, from 0. */
  index: number;
  /** False if its scripts failed: then only its collateral was taken. */
  valid: boolean;
  /** What was paid: for a failed transaction, the collateral. Null if that follows from outputs that the index lacks. */
  fee: bigint | null;
  /** The slot from which it would have been invalid. */
  ttl: bigint | null;
  /** How it touches the addresses asked for. */
  relations: string[];
  /** With include=cbor: the whole transaction as written, in hex. Null for a genesis fund. */
  cbor?: string | null;
  /** With include=inputs: the outputs that it consumed, in the order written. */
  inputs?: Input[];
  /** With include=outputs: the outputs that it created. */
  outputs?: Created[];
  /** With include=metadata: by label. */
  metadata?: Record<string, MetadatumView>;
  /** With include=change. Null if one of its inputs is older than the index. */
  change?: Change | null;
  /** How many blocks follow its own, up to `until`. */
  confirmations: number;
  /** The deposits that it paid, less those that it took back. Null if that follows from outputs that the index lacks. */
  deposit: bigint | null;
  /** To the treasury. */
  donation: bigint;
  validFrom: bigint | null;
  /** From policy and name in hex to a signed quantity. */
  mint: Record<string, bigint>;
  referenceInputs: Input[];
  /** The collateral of a valid transaction, or the inputs of a failed one. */
  unusedInputs: Input[];
  /** The collateral return of a valid transaction, or the outputs of a failed one. */
  unusedOutputs: Created[];
  certificates: CertificateView[];
  withdrawals: WithdrawalView[];
  votes: VoteView[];
  proposals: ProposalView[];
  redeemers: RedeemerView[];
  /** Those among its witnesses, and those inline in its outputs. */
  datums: DatumView[];
  /** Those among its witnesses, in its outputs and in its auxiliary data. */
  scripts: ScriptView[];
  /** Credential CBOR in hex. In Dijkstra these are its guards, which can be scripts. */
  requiredSigners: string[];
  /** The keys and scripts in its witness set, as credential CBOR in hex. */
  witnesses: string[];
  /** What it forfeits if its scripts fail, where it says so. */
  totalCollateral: bigint | null;
  /** What it asserts that the treasury holds. */
  treasuryValue: bigint | null;
  /** 1 for mainnet and 0 for a test network, where it says so. */
  networkId: number | null;
  auxiliaryDataHash: string | null;
  scriptDataHash: string | null;
  update: ParameterUpdate | null;
  until: BlockReference;
}

/** An asset with its supply and metadata. */
export interface AssetDetail {
  policy: string;
  /** In hex. */
  name: string;
  /** The name, if it is printable UTF-8. */
  text: string | null;
  /** The CIP-67 label that the name starts with, such as 222 for an NFT. */
  label: number | null;
  /** The name without its label, if that is printable UTF-8. */
  title: string | null;
  /** CIP-14. */
  fingerprint: string;
  firstSeen: FirstSeen;
  /** All mints less all burns. Null on an index that starts mid-chain, which cannot know. */
  supply?: bigint | null;
  /** From its reference token's datum (CIP-68), or else from its latest mint with an entry (CIP-25), or else from the registry. Null also where a matched index lacks the asset or that datum. */
  token?: TokenView | null;
  /** Its CIP-25 entry in the latest positive mint that has one. */
  metadata: MetadatumView | null;
  until: BlockReference;
}

/** An output that the ledger created, spent or not. */
export interface OutputDetail {
  tx: string;
  index: number;
  /** The block that created it. */
  block: BlockReference;
  address: string;
  lovelace: bigint;
  /** From policy and name in hex to a quantity. */
  assets: Record<string, bigint>;
  /** Of the datum, whether the output holds it or only names it. */
  datumHash: string | null;
  /** An inline datum's CBOR in hex. */
  datum: string | null;
  /** A reference script's CBOR in hex. */
  script: string | null;
  /** The hash of that script. */
  scriptHash: string | null;
  spent: boolean;
  /** Null while it is unspent, where access rules hide the spender, and for a voucher that Allegra took. */
  spentBy: Spender | null;
  until: BlockReference;
}

/** A datum, from a transaction's witnesses or from an output. */
export interface DatumDetail {
  hash: string;
  /** As written, in hex. */
  cbor: string;
  /** In cardano-cli's detailed schema. Null if it nests more than 32 deep, or has a number of over 2,048 bits. */
  json: Json;
  /** Null on a matched index, which may lack an earlier one, and where it has been pruned. */
  firstSeen: FirstSeen | null;
}

/** A script, from a transaction's witnesses, outputs or auxiliary data. */
export interface ScriptDetail {
  hash: string;
  /** native, plutusV1, plutusV2, plutusV3 or plutusV4. */
  language: string;
  /** In hex: the bytes that are hashed after the language's tag. */
  cbor: string;
  /** A native script as cardano-cli writes it. Null for Plutus, or if it requires a guard or nests more than 32 deep. */
  json: Json;
  /** Null on a matched index, which may lack an earlier one, and where it has been pruned. */
  firstSeen: FirstSeen | null;
}

/** An ADA Handle, and who holds it. */
export interface HandleDetail {
  /** Without its $. */
  handle: string;
  address: string;
  /** Its token: policy and name in hex. */
  asset: string;
  until: BlockReference;
}

/** An epoch, as of a block. */
export interface EpochDetail {
  epoch: number;
  /** From shelley to conway. */
  era: string;
  /** ISO 8601, in UTC. */
  start: string;
  /** When the next one starts. */
  end: string;
  blocks: number;
  transactions: number;
  /** What its transactions paid. */
  fees: bigint;
  /** The lovelace in the outputs that it created. */
  output: bigint;
  /** Null in the ledger's first epoch, for which no snapshot was taken. */
  activeStake: bigint | null;
  /** In hex. Null where an upgraded index lacks a part of an earlier header. */
  nonce: string | null;
  /** As on entering it. */
  pots: PotsView;
  /** The first block of this epoch or a later one, or genesis for an epoch that starts there. */
  block: BlockReference;
  until: BlockReference;
}

/** A pool, as of a block. */
export interface PoolDetail {
  pool: string;
  /** active, retiring or retired. */
  status: string;
  vrfKeyHash: string;
  pledge: bigint;
  cost: bigint;
  /** A fraction, such as 3/100. */
  margin: string;
  rewardAddress: string;
  /** Stake addresses. */
  owners: string[];
  relays: PoolRelay[];
  metadata: AnchorView | null;
  /** The terms that it has registered again with in this epoch. They replace the others at the next. */
  nextTerms: PoolTerms | null;
  /** What it paid to register. */
  deposit: bigint;
  /** At whose start it retires, or retired. */
  retirementEpoch: number | null;
  /** Its stake in this epoch. */
  activeStake: bigint;
  /** What its delegators have now, in their outputs and as rewards. */
  liveStake: bigint;
  /** How many accounts delegate to it now. */
  delegators: number;
  /** How many it has made. */
  blocks: number;
  /** How many of those are in this epoch. */
  epochBlocks: number;
  firstSeen: FirstRegistration;
  until: BlockReference;
}

/** A DRep or a predefined option, as of a block. */
export interface DrepDetail {
  /** A CIP-129 id, or abstain or no_confidence. */
  drep: string;
  /** As CBOR in hex. Null for abstain and no_confidence. */
  credential: string | null;
  /** active, inactive or retired. Only an active one counts in a tally. */
  status: string;
  /** What its delegators had at the start of this epoch, with the deposits of their proposals. 0 once it has retired. */
  votingPower: bigint;
  /** What it paid to register. 0 once it has retired. */
  deposit: bigint;
  anchor: AnchorView | null;
  /** The last epoch in which it is active, unless it votes or updates. Null if it has retired, and for abstain and no_confidence. */
  expiresAfter: number | null;
  /** Null for abstain and no_confidence. */
  firstSeen: FirstRegistration | null;
  until: BlockReference;
}

/** A proposal, as of a block. */
export interface ProposalDetail {
  tx: string;
  block: BlockReference;
  /** Its place among the transaction's proposals, from 0. */
  index: number;
  /** The transaction, # and that index: what votes name. */
  action: string;
  /** The same by CIP-129: gov_action1… */
  actionId: string;
  /** parameter_change, hard_fork, treasury_withdrawals, no_confidence, update_committee, new_constitution or info. */
  type: string;
  deposit: bigint;
  /** The stake address that gets the deposit back. Left out if the access rules hide it. */
  returnAddress?: string;
  anchor: AnchorView;
  /** The last enacted action of the same purpose. */
  previousAction?: string;
  /** The hash of the constitution's script. */
  guardrailsScript?: string;
  /** The new values, by name. */
  parameters?: Json;
  /** Major and minor, such as 10.0. */
  protocolVersion?: string;
  /** The grants, without those to accounts that the access rules hide. */
  withdrawals?: WithdrawalView[];
  committee?: CommitteeChange;
  constitution?: AnchorView;
  /** open, ratified, enacted, expired or dropped. */
  status: string;
  proposedEpoch: number;
  /** The last epoch in which it can be voted on. */
  expiresAfter: number;
  /** At whose start it had the votes. */
  ratifiedEpoch: number | null;
  /** At whose start it took effect: the one after ratifiedEpoch. */
  enactedEpoch: number | null;
  /** At whose start it had run out of time. */
  expiredEpoch: number | null;
  /** At whose start it fell, because a rival was enacted or the proposal that it builds on fell or expired. */
  droppedEpoch: number | null;
  tally: TallyView;
  until: BlockReference;
}

/** The constitutional committee and the constitution, as of a block. */
export interface CommitteeDetail {
  /** Without those that the access rules hide. */
  members: CommitteeMemberItem[];
  /** The share of yes that it needs, such as 2/3. Null if there is no committee: before Conway, and after a motion of no confidence. */
  threshold: string | null;
  /** The enacted action that last changed or dismissed it. Null if none has. */
  action: string | null;
  /** Null before Conway. */
  constitution: Constitution | null;
  until: BlockReference;
}

/** What some addresses hold. An output that several of them match counts once. Staking rewards are not outputs. */
export interface Balance {
  lovelace: bigint;
  /** From policy and name in hex to a quantity. */
  assets: Record<string, bigint>;
  /** How many unspent outputs. */
  utxos: number;
  /** False on an index that starts mid-chain, whose sums lack older outputs; and for a moment that is later than the tip. */
  complete: boolean;
  until: BlockReference;
}

/** The transactions that were sent through this index and are in no block yet, in their order of arrival. They are never more than one answer holds. */
export interface PendingList {
  items: PendingItem[];
  /** The tip, which has none of them. */
  until: BlockReference;
}

/** What has become of a transaction that was sent through this index. */
export interface PendingStatus {
  hash: string;
  /** pending, confirmed or dropped. A fork can make a confirmed one pending again. A dropped one is never offered again. */
  status: string;
  /** The block that has it, if it is confirmed. */
  block: BlockReference | null;
  /** The blocks after that one. */
  confirmations: number | null;
  /** If it is confirmed: false where a Plutus script of it has failed, so that it has paid nothing and lost its collateral. */
  valid: boolean | null;
  /** Why it was dropped. */
  reason: string | null;
  until: BlockReference;
}

/** A stake address, as of a block. One that the chain has never named is unregistered and empty. */
export interface AccountDetail {
  stakeAddress: string;
  /** Its CBOR in hex. */
  credential: string;
  /** Null where an index that starts mid-chain has seen nothing that tells. */
  registered: boolean | null;
  /** The pool that it delegates to. */
  pool: string | null;
  /** A CIP-129 id, abstain or no_confidence. */
  drep: string | null;
  /** In the unspent outputs whose stake part it is. */
  lovelace: bigint;
  /** What it can withdraw. Null only on an index with no ledger, where no node can answer for the block either. */
  rewards: bigint | null;
  /** False on an index that starts mid-chain, which lacks older certificates and outputs. */
  complete: boolean;
  until: BlockReference;
}

/** The protocol parameters of one epoch, by the names that cardano-cli gives them. Lovelace are decimal strings, and fractions are exact, such as 3/1000. Those of governance are null before Conway. Before Alonzo there are no scripts, so their prices and limits are 0. */
export interface ParametersView {
  epoch: number;
  era: string;
  txFeePerByte: bigint;
  txFeeFixed: bigint;
  maxBlockBodySize: number;
  maxTxSize: number;
  maxBlockHeaderSize: number;
  stakeAddressDeposit: bigint;
  stakePoolDeposit: bigint;
  poolRetireMaxEpoch: number;
  stakePoolTargetNum: number;
  poolPledgeInfluence: string;
  monetaryExpansion: string;
  treasuryCut: string;
  protocolVersion: ProtocolVersion;
  minPoolCost: bigint;
  /** The share of the slots that the genesis keys have. Null from Babbage on. */
  decentralization: string | null;
  /** What is mixed into the epoch's nonce, if anything is. */
  extraPraosEntropy: string | null;
  /** The least that an output must hold. Null from Alonzo on. */
  minUTxOValue: bigint | null;
  /** Null in every era but Alonzo, which prices an output by words of eight bytes. */
  utxoCostPerWord: bigint | null;
  /** 0 before Alonzo, and in Alonzo an eighth of utxoCostPerWord. */
  utxoCostPerByte: bigint;
  /** By language, from PlutusV1 on. */
  costModels: Record<string, bigint[]>;
  executionUnitPrices: ExecutionPrices;
  maxTxExecutionUnits: ExecutionUnits;
  maxBlockExecutionUnits: ExecutionUnits;
  maxValueSize: number;
  collateralPercentage: number;
  maxCollateralInputs: number;
  poolVotingThresholds: PoolVotingThresholds | null;
  dRepVotingThresholds: DrepVotingThresholds | null;
  committeeMinSize: number | null;
  committeeMaxTermLength: number | null;
  govActionLifetime: number | null;
  govActionDeposit: bigint | null;
  dRepDeposit: bigint | null;
  dRepActivity: number | null;
  minFeeRefScriptCostPerByte: string | null;
  /** In hex, the array of the era's parameters, as a node gives it from Babbage on. */
  cbor: string;
}

/** The last block indexed, and how the index stands. */
export interface IndexStatus {
  hash: string;
  slot: number;
  height: number;
  time: string;
  network: string;
  /** The first block of the index: genesis, unless it starts mid-chain. */
  indexedFrom: BlockReference;
  /** Whether it starts mid-chain, and so knows nothing of earlier transactions and outputs. */
  partial: boolean;
  /** Whether it keeps the transactions of some keys alone, and so answers not_indexed about any other. */
  matched: boolean;
  /** The last block whose history has gone. Null unless the index is a pruned one. */
  prunedTo: BlockReference | null;
  sync: Sync;
  ledger: LedgerView;
}

/** A slot and its time. */
export interface Moment {
  slot: number;
  time: string;
}

/** A block. The genesis pseudo-block has slot and height -1. */
export interface BlockReference {
  hash: string;
  slot: number;
  height: number;
  /** ISO 8601, in UTC. */
  time: string;
}

/** A lower bound on the rows of the whole list. */
export interface Count {
  atLeast: number;
  /** Whether there are no more. */
  exact: boolean;
}

/** A transaction. Each genesis fund is one too. */
export interface TransactionItem {
  hash: string;
  block: BlockReference;
  /** Its place in the block, from 0. */
  index: number;
  /** False if its scripts failed: then only its collateral was taken. */
  valid: boolean;
  /** What was paid: for a failed transaction, the collateral. Null if that follows from outputs that the index lacks. */
  fee: bigint | null;
  /** The slot from which it would have been invalid. */
  ttl: bigint | null;
  /** How it touches the addresses asked for. */
  relations: string[];
  /** With include=cbor: the whole transaction as written, in hex. Null for a genesis fund. */
  cbor?: string | null;
  /** With include=inputs: the outputs that it consumed, in the order written. */
  inputs?: Input[];
  /** With include=outputs: the outputs that it created. */
  outputs?: Created[];
  /** With include=metadata: by label. */
  metadata?: Record<string, MetadatumView>;
  /** With include=change. Null if one of its inputs is older than the index. */
  change?: Change | null;
}

/** An address that the chain has named. */
export interface AddressItem {
  address: string;
  /** Credential CBOR in hex. Null for Byron and reward addresses. */
  paymentCredential: string | null;
  /** Credential CBOR in hex. Only base and reward addresses have one. */
  stakeCredential: string | null;
  /** The same credential as a stake address. */
  stakeAddress: string | null;
  firstSeen: FirstSeen;
}

/** A key hash or a script hash that the chain has named. */
export interface CredentialItem {
  /** Its CBOR in hex. */
  credential: string;
  /** key or script. */
  type: string;
  hash: string;
  firstSeen: FirstSeen;
}

/** A native asset. */
export interface AssetItem {
  policy: string;
  /** In hex. */
  name: string;
  /** The name, if it is printable UTF-8. */
  text: string | null;
  /** The CIP-67 label that the name starts with, such as 222 for an NFT. */
  label: number | null;
  /** The name without its label, if that is printable UTF-8. */
  title: string | null;
  /** CIP-14. */
  fingerprint: string;
  firstSeen: FirstSeen;
  /** All mints less all burns. Null on an index that starts mid-chain, which cannot know. */
  supply?: bigint | null;
  /** From its reference token's datum (CIP-68), or else from its latest mint with an entry (CIP-25), or else from the registry. Null also where a matched index lacks the asset or that datum. */
  token?: TokenView | null;
}

/** One asset minted or burnt by one transaction. */
export interface MintItem {
  tx: string;
  block: BlockReference;
  policy: string;
  /** In hex. */
  name: string;
  /** Negative for a burn. */
  quantity: bigint;
}

/** An unspent output, with the transaction that created it. */
export interface UnspentItem {
  tx: string;
  index: number;
  /** The block that created it. Null only for a pending output. */
  block: BlockReference | null;
  address: string;
  lovelace: bigint;
  /** From policy and name in hex to a quantity. */
  assets: Record<string, bigint>;
  /** Of the datum, whether the output holds it or only names it. */
  datumHash: string | null;
  /** An inline datum's CBOR in hex. */
  datum: string | null;
  /** A reference script's CBOR in hex. */
  script: string | null;
  /** The hash of that script. */
  scriptHash: string | null;
  /** With pending=true: a pending transaction creates it. */
  pending?: boolean;
}

/** An output's creation, or its spending. */
export interface MovementItem {
  /** created or spent. */
  kind: string;
  /** The transaction that did it. */
  tx: string;
  block: BlockReference;
  output: UtxoItem;
}

/** How much of one asset one address holds. */
export interface HoldingItem {
  address: string;
  policy: string;
  /** In hex. */
  name: string;
  /** The name without its CIP-67 label, if that is printable UTF-8. */
  title: string | null;
  /** CIP-14. */
  fingerprint: string;
  /** Never zero. */
  quantity: bigint;
  /** From its reference token's datum (CIP-68), or else from its latest mint with an entry (CIP-25), or else from the registry. Null also where a matched index lacks the asset or that datum. */
  token?: TokenView | null;
}

/** A certificate. It has those of the optional fields that its type has. */
export interface CertificateView {
  tx: string;
  block: BlockReference;
  /** Its place in the transaction, from 0. */
  index: number;
  /** One of the values of the filter `type`. */
  type: string;
  /** Its number in the ledger's CDDL. */
  kind: number;
  /** The credentials in it, by role, as CBOR in hex. */
  credentials: Record<string, string[]>;
  /** Who registers, deregisters or delegates. */
  stakeAddress?: string;
  /** The pool that it delegates to, registers or retires. */
  pool?: string;
  /** The DRep that it is about or delegates to: a CIP-129 id, abstain or no_confidence. */
  drep?: string;
  /** Where it states one, as Conway's do. */
  deposit?: bigint;
  /** Where it states one, as Conway's do. */
  refund?: bigint;
  /** At whose start the pool retires. */
  epoch?: bigint;
  anchor?: AnchorView;
  /** A committee member's cold credential, by CIP-129. */
  committeeCold?: string;
  /** The credential that it authorizes to vote. */
  committeeHot?: string;
  vrfKeyHash?: string;
  pledge?: bigint;
  cost?: bigint;
  /** A fraction, such as 3/100. */
  margin?: string;
  rewardAddress?: string;
  /** Stake addresses. */
  owners?: string[];
  relays?: PoolRelay[];
  metadata?: AnchorView | null;
  genesisDelegation?: GenesisDelegation;
  instantRewards?: Payout;
  cbor: string;
}

/** A vote on a governance action. */
export interface VoteView {
  tx: string;
  block: BlockReference;
  /** A pool's id, or by CIP-129 a DRep's or a committee member's hot credential. */
  voter: string;
  /** committee, drep or pool. */
  role: string;
  /** The voter's credential, as CBOR in hex. */
  credential: string;
  /** The proposing transaction, # and an index. */
  action: string;
  /** The same by CIP-129: gov_action1… */
  actionId: string;
  /** no, yes or abstain. */
  choice: string;
  anchor: AnchorView | null;
}

/** An epoch, from Shelley on. Its totals count the blocks up to the one that the answer is as of. */
export interface EpochItem {
  epoch: number;
  /** From shelley to conway. */
  era: string;
  /** ISO 8601, in UTC. */
  start: string;
  /** When the next one starts. */
  end: string;
  blocks: number;
  transactions: number;
  /** What its transactions paid. */
  fees: bigint;
  /** The lovelace in the outputs that it created. */
  output: bigint;
  /** Null in the ledger's first epoch, for which no snapshot was taken. */
  activeStake: bigint | null;
  /** In hex. Null where an upgraded index lacks a part of an earlier header. */
  nonce: string | null;
  /** As on entering it. */
  pots: PotsView;
  /** The first block of this epoch or a later one, or genesis for an epoch that starts there. */
  block: BlockReference;
}

/** A pool that is registered or once was, with the terms that are in force. */
export interface PoolItem {
  pool: string;
  /** active, retiring or retired. */
  status: string;
  vrfKeyHash: string;
  pledge: bigint;
  cost: bigint;
  /** A fraction, such as 3/100. */
  margin: string;
  rewardAddress: string;
  /** Stake addresses. */
  owners: string[];
  relays: PoolRelay[];
  metadata: AnchorView | null;
  /** The terms that it has registered again with in this epoch. They replace the others at the next. */
  nextTerms: PoolTerms | null;
  /** What it paid to register. */
  deposit: bigint;
  /** At whose start it retires, or retired. */
  retirementEpoch: number | null;
  /** Its stake in this epoch. */
  activeStake: bigint;
  /** What its delegators have now, in their outputs and as rewards. */
  liveStake: bigint;
  /** How many accounts delegate to it now. */
  delegators: number;
  /** How many it has made. */
  blocks: number;
  /** How many of those are in this epoch. */
  epochBlocks: number;
  firstSeen: FirstRegistration;
}

/** An account's stake in one epoch. */
export interface StakeItem {
  /** In which it is active. */
  epoch: number;
  /** A stake address. */
  account: string;
  /** Null if the access rules hide it. */
  pool: string | null;
  /** In its outputs and as rewards. Never zero. */
  lovelace: bigint;
  /** The block that began the epoch before, which fixed it. */
  block: BlockReference;
}

/** A payment to an account. */
export interface RewardItem {
  /** In which it was earned. */
  epoch: number;
  /** A stake address. */
  account: string;
  /** member, leader, refund, treasury or reserves. */
  type: string;
  /** Null if it does not come from a pool, or the access rules hide that. */
  pool: string | null;
  /** Never zero. */
  lovelace: bigint;
  /** The block from which it could be spent. */
  block: BlockReference;
}

/** A DRep that is registered or once was. */
export interface DrepItem {
  /** A CIP-129 id, or abstain or no_confidence. */
  drep: string;
  /** As CBOR in hex. Null for abstain and no_confidence. */
  credential: string | null;
  /** active, inactive or retired. Only an active one counts in a tally. */
  status: string;
  /** What its delegators had at the start of this epoch, with the deposits of their proposals. 0 once it has retired. */
  votingPower: bigint;
  /** What it paid to register. 0 once it has retired. */
  deposit: bigint;
  anchor: AnchorView | null;
  /** The last epoch in which it is active, unless it votes or updates. Null if it has retired, and for abstain and no_confidence. */
  expiresAfter: number | null;
  firstSeen: FirstRegistration;
}

/** A proposal, and what has become of it. It has those of a proposal's optional fields that its type has. */
export interface ProposalItem {
  tx: string;
  block: BlockReference;
  /** Its place among the transaction's proposals, from 0. */
  index: number;
  /** The transaction, # and that index: what votes name. */
  action: string;
  /** The same by CIP-129: gov_action1… */
  actionId: string;
  /** parameter_change, hard_fork, treasury_withdrawals, no_confidence, update_committee, new_constitution or info. */
  type: string;
  deposit: bigint;
  /** The stake address that gets the deposit back. Left out if the access rules hide it. */
  returnAddress?: string;
  anchor: AnchorView;
  /** The last enacted action of the same purpose. */
  previousAction?: string;
  /** The hash of the constitution's script. */
  guardrailsScript?: string;
  /** The new values, by name. */
  parameters?: Json;
  /** Major and minor, such as 10.0. */
  protocolVersion?: string;
  /** The grants, without those to accounts that the access rules hide. */
  withdrawals?: WithdrawalView[];
  committee?: CommitteeChange;
  constitution?: AnchorView;
  /** open, ratified, enacted, expired or dropped. */
  status: string;
  proposedEpoch: number;
  /** The last epoch in which it can be voted on. */
  expiresAfter: number;
  /** At whose start it had the votes. */
  ratifiedEpoch: number | null;
  /** At whose start it took effect: the one after ratifiedEpoch. */
  enactedEpoch: number | null;
  /** At whose start it had run out of time. */
  expiredEpoch: number | null;
  /** At whose start it fell, because a rival was enacted or the proposal that it builds on fell or expired. */
  droppedEpoch: number | null;
  tally: TallyView;
}

/** An output that a transaction names. Only tx and index are there if it is older than the index, or a stranger's on a matched index. */
export interface Input {
  tx: string;
  index: number;
  address?: string;
  lovelace?: bigint;
  /** From policy and name in hex to a quantity. */
  assets?: Record<string, bigint>;
  /** Of the datum, whether the output holds it or only names it. */
  datumHash?: string | null;
  /** An inline datum's CBOR in hex. */
  datum?: string | null;
  /** A reference script's CBOR in hex. */
  script?: string | null;
  /** The hash of that script. */
  scriptHash?: string | null;
}

/** An output of a transaction. A matched index cannot tell whether a stranger's is spent, and leaves that out. */
export interface Created {
  index: number;
  address: string;
  lovelace: bigint;
  /** From policy and name in hex to a quantity. */
  assets: Record<string, bigint>;
  /** Of the datum, whether the output holds it or only names it. */
  datumHash: string | null;
  /** An inline datum's CBOR in hex. */
  datum: string | null;
  /** A reference script's CBOR in hex. */
  script: string | null;
  /** The hash of that script. */
  scriptHash: string | null;
  spent?: boolean;
  /** Null while it is unspent, where access rules hide the spender, and for a voucher that Allegra took. */
  spentBy?: Spender | null;
}

/** A metadata value. */
export interface MetadatumView {
  /** As written, in hex. */
  cbor: string;
  /** A reading of it: bytes as 0x and hex, and keys as text. Of keys that read the same, the last keeps the name, and the others get their type after it, as in `1 (number)`. Null if it nests more than 64 deep. */
  json: Json;
}

/** What a transaction added to the outputs of the addresses asked for, less what it took from them. */
export interface Change {
  lovelace: bigint;
  /** From policy and name in hex to a signed quantity, which is never zero. */
  assets: Record<string, bigint>;
}

/** Lovelace paid out of rewards or the treasury, and the stake address concerned. */
export interface WithdrawalView {
  address: string;
  lovelace: bigint;
}

/** A proposal of a governance action. It has those of the optional fields that its type has. */
export interface ProposalView {
  /** Its place among the transaction's proposals, from 0. */
  index: number;
  /** The transaction, # and that index: what votes name. */
  action: string;
  /** The same by CIP-129: gov_action1… */
  actionId: string;
  /** parameter_change, hard_fork, treasury_withdrawals, no_confidence, update_committee, new_constitution or info. */
  type: string;
  deposit: bigint;
  /** The stake address that gets the deposit back. Left out if the access rules hide it. */
  returnAddress?: string;
  anchor: AnchorView;
  /** The last enacted action of the same purpose. */
  previousAction?: string;
  /** The hash of the constitution's script. */
  guardrailsScript?: string;
  /** The new values, by name. */
  parameters?: Json;
  /** Major and minor, such as 10.0. */
  protocolVersion?: string;
  /** The grants, without those to accounts that the access rules hide. */
  withdrawals?: WithdrawalView[];
  committee?: CommitteeChange;
  constitution?: AnchorView;
}

/** One run of a Plutus script: what for, its argument, and its budget. */
export interface RedeemerView {
  /** spend, mint, certificate, withdrawal, vote, proposal or guard. */
  purpose: string;
  /** The place of its subject among those of its purpose, in the ledger's order. */
  index: number;
  /** For spend: the output, as its transaction, # and its index. */
  input: string | null;
  /** The script that runs; for mint, the policy. Null if the index lacks the input, or the access rules hide the script. */
  scriptHash: string | null;
  /** The argument as written, in hex. */
  cbor: string;
  /** In cardano-cli's detailed schema. Null if it nests more than 32 deep, or has a number of over 2,048 bits. */
  json: Json;
  memory: bigint;
  steps: bigint;
}

/** A datum, from a transaction's witnesses or from an output. */
export interface DatumView {
  hash: string;
  /** As written, in hex. */
  cbor: string;
  /** In cardano-cli's detailed schema. Null if it nests more than 32 deep, or has a number of over 2,048 bits. */
  json: Json;
}

/** A script. */
export interface ScriptView {
  hash: string;
  /** native, plutusV1, plutusV2, plutusV3 or plutusV4. */
  language: string;
  /** In hex: the bytes that are hashed after the language's tag. */
  cbor: string;
  /** A native script as cardano-cli writes it. Null for Plutus, or if it requires a guard or nests more than 32 deep. */
  json: Json;
}

/** How the genesis keys proposed new parameters, before Conway. */
export interface ParameterUpdate {
  /** At whose end they take effect. */
  epoch: bigint;
  /** From the hash of a genesis key to the values that it proposes, by name. */
  proposed: Record<string, Json>;
}

/** The transaction that first named it. */
export interface FirstSeen {
  tx: string;
  block: BlockReference;
}

/** A token's metadata, from the chain or from the operator's copy of the token registry. */
export interface TokenView {
  /** cip68 or cip25, or cip26 for a token that only the registry describes. */
  standard: string;
  name: string | null;
  /** Its image, or else its logo: usually a URI. Kedge neither fetches nor checks it. */
  image: string | null;
  description: string | null;
  /** From CIP-68, or else from the registry. Any token can claim any ticker, so show it with the fingerprint. */
  ticker: string | null;
  /** How many of a quantity's last digits are behind the point. From CIP-68, or else from the registry. */
  decimals: number | null;
  /** The datum or the entry as written, in hex. Empty under cip26. */
  cbor: string;
  /** A reading of its fields. Bytes are 0x and hex, or under CIP-68 text where they are UTF-8. Of keys that read the same, the last keeps the name, and the others get their type after it, as in `1 (number)`. Null under cip26, and if they nest too deep, or have a number of over 2,048 bits. */
  json: Json;
}

/** The transaction that spent an output. */
export interface Spender {
  tx: string;
  block: BlockReference;
}

/** Where all lovelace is. */
export interface PotsView {
  treasury: bigint;
  reserves: bigint;
  fees: bigint;
  deposits: bigint;
  utxo: bigint;
  /** In the reward accounts. */
  rewards: bigint;
}

export interface PoolRelay {
  port: number | null;
  ipv4: string | null;
  ipv6: string | null;
  dns: string | null;
  dnsSrv: string | null;
}

/** Where a document is, and the hash that it must have. Kedge neither fetches nor checks it. */
export interface AnchorView {
  url: string;
  hash: string;
}

export interface PoolTerms {
  vrfKeyHash: string;
  pledge: bigint;
  cost: bigint;
  /** A fraction, such as 3/100. */
  margin: string;
  rewardAddress: string;
  /** Stake addresses. */
  owners: string[];
  relays: PoolRelay[];
  metadata: AnchorView | null;
}

/** Where it was first registered. */
export interface FirstRegistration {
  /** Null if a network's genesis registers it. */
  tx: string | null;
  block: BlockReference;
}

/** Members are named by their cold credentials, by CIP-129. */
export interface CommitteeChange {
  removed: string[];
  /** Each with the last epoch of its term. */
  added: Record<string, bigint>;
  /** A fraction, such as 2/3. */
  threshold: string;
}

/** The votes so far on an open proposal, by this epoch's stake and rules. For any other, the count with which it ended. */
export interface TallyView {
  /** In members. */
  committee: VoteCount;
  /** In lovelace. */
  dreps: VoteCount;
  /** In lovelace. */
  pools: VoteCount;
}

/** A member of the constitutional committee. */
export interface CommitteeMemberItem {
  /** Its cold credential, by CIP-129. */
  cold: string;
  /** The credential that votes for it. Null until it authorizes one, and once it has resigned. */
  hot: string | null;
  /** active; unauthorized, with no hot credential yet; resigned; or expired. Only an active one counts in a tally. */
  status: string;
  /** The last epoch of its term. */
  expiresAfter: number;
  /** Of its resignation. */
  anchor: AnchorView | null;
}

/** The constitution in force. */
export interface Constitution {
  anchor: AnchorView;
  /** The hash of the script that must approve parameter changes and treasury withdrawals. */
  guardrailsScript: string | null;
  /** The action that enacted it. Null for that of the genesis file. */
  action: string | null;
}

/** A transaction that was sent through this index, and that no block has yet. */
export interface PendingItem {
  hash: string;
  /** When it was sent. */
  arrived: string;
  /** With include=change. Null if one of its inputs is older than the index. */
  change?: Change | null;
}

export interface ProtocolVersion {
  major: number;
  minor: number;
}

export interface ExecutionPrices {
  priceMemory: string;
  priceSteps: string;
}

export interface ExecutionUnits {
  memory: bigint;
  steps: bigint;
}

export interface PoolVotingThresholds {
  motionNoConfidence: string;
  committeeNormal: string;
  committeeNoConfidence: string;
  hardForkInitiation: string;
  ppSecurityGroup: string;
}

export interface DrepVotingThresholds {
  motionNoConfidence: string;
  committeeNormal: string;
  committeeNoConfidence: string;
  updateToConstitution: string;
  hardForkInitiation: string;
  ppNetworkGroup: string;
  ppEconomicGroup: string;
  ppTechnicalGroup: string;
  ppGovGroup: string;
  treasuryWithdrawal: string;
}

/** How far the index is from the chain's tip. */
export interface Sync {
  /** synced, catching_up, building (a first sync, which serves no lists yet), stale, disconnected or stopped. */
  state: string;
  /** What is wrong, unless the state is synced. */
  reason: string | null;
  tipAgeSeconds: number;
  /** Behind the node's tip, as last heard. Null if the index has never followed a node. */
  blocksBehind: number | null;
  /** Always empty: an upgrade fills its tables before they are served. */
  backfills: Backfill[];
}

/** Whether the index computes the ledger: parameters, pools, stake and rewards. */
export interface LedgerView {
  /** following; stopped, after a failed check; or absent, on a partial or matched index. */
  state: string;
  /** Why there is none, unless it is following. */
  reason: string | null;
}

/** An output, with the transaction that created it. */
export interface UtxoItem {
  tx: string;
  index: number;
  /** The block that created it. */
  block: BlockReference;
  address: string;
  lovelace: bigint;
  /** From policy and name in hex to a quantity. */
  assets: Record<string, bigint>;
  /** Of the datum, whether the output holds it or only names it. */
  datumHash: string | null;
  /** An inline datum's CBOR in hex. */
  datum: string | null;
  /** A reference script's CBOR in hex. */
  script: string | null;
  /** The hash of that script. */
  scriptHash: string | null;
}

/** A genesis key hands its duties to another. */
export interface GenesisDelegation {
  genesisKeyHash: string | null;
  delegateKeyHash: string | null;
  vrfKeyHash: string | null;
}

/** Lovelace moved out of a pot. */
export interface Payout {
  /** reserves or treasury. */
  from: string;
  /** From a stake address to a signed quantity. */
  rewards: Record<string, bigint>;
  toOtherPot: bigint | null;
}

/** How one body stands on a proposal. */
export interface VoteCount {
  yes: bigint;
  /** With those that have not voted, where the ledger counts them as against. */
  no: bigint;
  abstain: bigint;
  /** The share of yes among yes and no that is needed, such as 2/3. Null if the body has no say, or if no share is enough. */
  threshold: string | null;
  /** Whether the body votes on this kind of action. */
  hasSay: boolean;
  /** Whether it has reached its threshold, or has no say. */
  accepts: boolean;
}

/** An index that an upgrade is filling. */
export interface Backfill {
  index: string;
  /** Of the blocks. */
  percent: number;
}

export const FILTERS: readonly string[] = ["account","action","address","asset","block","credential","drep","epoch","hash","metadataLabel","pairedWith","policy","pool","producer","relation","scriptHash","status","tx","type","voter","watchlist"];

export const SHAPES: Record<string, Record<string, Shape>> = {
  BlockItemPage: {"items":["BlockItem"]},
  TransactionItemPage: {"items":["TransactionItem"]},
  AssetItemPage: {"items":["AssetItem"]},
  MintItemPage: {"items":["MintItem"]},
  UnspentItemPage: {"items":["UnspentItem"]},
  MovementItemPage: {"items":["MovementItem"]},
  HoldingItemPage: {"items":["HoldingItem"]},
  CertificateViewPage: {"items":["CertificateView"]},
  EpochItemPage: {"items":["EpochItem"]},
  PoolItemPage: {"items":["PoolItem"]},
  StakeItemPage: {"items":["StakeItem"]},
  RewardItemPage: {"items":["RewardItem"]},
  DrepItemPage: {"items":["DrepItem"]},
  ProposalItemPage: {"items":["ProposalItem"]},
  BlockItem: {"fees":"bigint","output":"bigint"},
  TransactionDetail: {"fee":"bigint","ttl":"bigint","inputs":["Input"],"outputs":["Created"],"change":"Change","deposit":"bigint","donation":"bigint","validFrom":"bigint","mint":["bigint"],"referenceInputs":["Input"],"unusedInputs":["Input"],"unusedOutputs":["Created"],"certificates":["CertificateView"],"withdrawals":["WithdrawalView"],"proposals":["ProposalView"],"redeemers":["RedeemerView"],"totalCollateral":"bigint","treasuryValue":"bigint","update":"ParameterUpdate"},
  AssetDetail: {"supply":"bigint"},
  OutputDetail: {"lovelace":"bigint","assets":["bigint"]},
  EpochDetail: {"fees":"bigint","output":"bigint","activeStake":"bigint","pots":"PotsView"},
  PoolDetail: {"pledge":"bigint","cost":"bigint","nextTerms":"PoolTerms","deposit":"bigint","activeStake":"bigint","liveStake":"bigint"},
  DrepDetail: {"votingPower":"bigint","deposit":"bigint"},
  ProposalDetail: {"deposit":"bigint","withdrawals":["WithdrawalView"],"committee":"CommitteeChange","tally":"TallyView"},
  Balance: {"lovelace":"bigint","assets":["bigint"]},
  PendingList: {"items":["PendingItem"]},
  AccountDetail: {"lovelace":"bigint","rewards":"bigint"},
  ParametersView: {"txFeePerByte":"bigint","txFeeFixed":"bigint","stakeAddressDeposit":"bigint","stakePoolDeposit":"bigint","minPoolCost":"bigint","minUTxOValue":"bigint","utxoCostPerWord":"bigint","utxoCostPerByte":"bigint","costModels":[["bigint"]],"maxTxExecutionUnits":"ExecutionUnits","maxBlockExecutionUnits":"ExecutionUnits","govActionDeposit":"bigint","dRepDeposit":"bigint"},
  TransactionItem: {"fee":"bigint","ttl":"bigint","inputs":["Input"],"outputs":["Created"],"change":"Change"},
  AssetItem: {"supply":"bigint"},
  MintItem: {"quantity":"bigint"},
  UnspentItem: {"lovelace":"bigint","assets":["bigint"]},
  MovementItem: {"output":"UtxoItem"},
  HoldingItem: {"quantity":"bigint"},
  CertificateView: {"deposit":"bigint","refund":"bigint","epoch":"bigint","pledge":"bigint","cost":"bigint","instantRewards":"Payout"},
  EpochItem: {"fees":"bigint","output":"bigint","activeStake":"bigint","pots":"PotsView"},
  PoolItem: {"pledge":"bigint","cost":"bigint","nextTerms":"PoolTerms","deposit":"bigint","activeStake":"bigint","liveStake":"bigint"},
  StakeItem: {"lovelace":"bigint"},
  RewardItem: {"lovelace":"bigint"},
  DrepItem: {"votingPower":"bigint","deposit":"bigint"},
  ProposalItem: {"deposit":"bigint","withdrawals":["WithdrawalView"],"committee":"CommitteeChange","tally":"TallyView"},
  Input: {"lovelace":"bigint","assets":["bigint"]},
  Created: {"lovelace":"bigint","assets":["bigint"]},
  Change: {"lovelace":"bigint","assets":["bigint"]},
  WithdrawalView: {"lovelace":"bigint"},
  ProposalView: {"deposit":"bigint","withdrawals":["WithdrawalView"],"committee":"CommitteeChange"},
  RedeemerView: {"memory":"bigint","steps":"bigint"},
  ParameterUpdate: {"epoch":"bigint"},
  PotsView: {"treasury":"bigint","reserves":"bigint","fees":"bigint","deposits":"bigint","utxo":"bigint","rewards":"bigint"},
  PoolTerms: {"pledge":"bigint","cost":"bigint"},
  CommitteeChange: {"added":["bigint"]},
  TallyView: {"committee":"VoteCount","dreps":"VoteCount","pools":"VoteCount"},
  PendingItem: {"change":"Change"},
  ExecutionUnits: {"memory":"bigint","steps":"bigint"},
  UtxoItem: {"lovelace":"bigint","assets":["bigint"]},
  Payout: {"rewards":["bigint"],"toOtherPot":"bigint"},
  VoteCount: {"yes":"bigint","no":"bigint","abstain":"bigint"},
};
