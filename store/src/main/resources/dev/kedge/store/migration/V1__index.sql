-- A position is (slot << 20) + the transaction's index in its block; genesis has slot -1.
-- A rank orders the rows of one table within one transaction, by their bytes where the chain gives them no order.
-- An id names an address, credential, policy or asset. The four share one counter, and no id reaches a cursor.
--
-- There are no foreign keys: one writer keeps the tables in step, and `kedge verify` checks that it did.
-- An index named *_read or *_undo is not needed for writing, so a first sync builds it afterwards.
-- The *_undo indexes are on the slot as an expression, which keeps the planner from using them for a page.

-- The network, and where this index starts. One row, written with the first blocks.
CREATE TABLE chain (
    genesis_hash       bytea PRIMARY KEY,
    network            text     NOT NULL,
    magic              bigint   NOT NULL,
    address_network_id smallint NOT NULL,
    security_parameter integer  NOT NULL,
    start_millis       bigint   NOT NULL,
    byron_slot_millis  bigint   NOT NULL,
    byron_epoch_length bigint   NOT NULL,
    shelley_epoch      bigint   NOT NULL,
    slot_millis        bigint   NOT NULL,
    epoch_length       bigint   NOT NULL,
    -- The block that the index was started after. Cursors are bound to it, so it never changes.
    start_hash         bytea    NOT NULL,
    -- The block before the first stored one. It leaves start_hash only if a fork undoes that block.
    base_hash          bytea    NOT NULL,
    base_slot          bigint
);
CREATE UNIQUE INDEX chain_one_row ON chain ((true));

-- When the writer last reported, what it last heard from its node and when, and why it stopped if it did. One row.
CREATE TABLE sync_state (
    reported_at timestamptz,
    node_height bigint,
    heard_at    timestamptz,
    fault       text
);
INSERT INTO sync_state DEFAULT VALUES;

-- Indexes that a first sync has put off. Nothing is served until this table is empty.
CREATE TABLE deferred_index (
    name       text PRIMARY KEY,
    definition text NOT NULL
);

CREATE TABLE block (
    slot     bigint PRIMARY KEY,
    height   bigint   NOT NULL,
    size     integer  NOT NULL,
    tx_count integer  NOT NULL,
    era      smallint NOT NULL,
    hash     bytea    NOT NULL,
    previous bytea
);
CREATE INDEX block_hash ON block USING hash (hash);
CREATE UNIQUE INDEX block_height ON block (height);

-- Byron's epoch boundary blocks. They are links in the chain, but can share a slot with a block.
CREATE TABLE boundary_block (
    slot     bigint PRIMARY KEY,
    height   bigint NOT NULL,
    hash     bytea  NOT NULL UNIQUE,
    previous bytea  NOT NULL
);

-- Blocks that a rollback undid, so that a cursor on one can be led back to the chain.
-- A row stays if its block returns; the block table decides what is alive.
CREATE TABLE orphan (
    slot        bigint NOT NULL,
    parent_slot bigint,
    hash        bytea PRIMARY KEY,
    parent_hash bytea
);
CREATE INDEX orphan_slot ON orphan (slot);

CREATE TABLE tx (
    position        bigint PRIMARY KEY,
    valid           boolean NOT NULL,
    hash            bytea   NOT NULL,
    -- Null only where it follows from inputs that a partial index lacks.
    fee             numeric,
    ttl             numeric,
    -- The 64 bits of each unsigned label.
    metadata_labels bigint[]
);
CREATE INDEX tx_hash_read ON tx USING hash (hash);

-- Apart from tx, so that pages and scans read narrow rows. PostgreSQL compresses those over 2 kB, which hold the scripts.
CREATE TABLE tx_cbor (
    position bigint PRIMARY KEY,
    cbor     bytea NOT NULL
);
ALTER TABLE tx_cbor ALTER cbor SET STORAGE MAIN;

-- The first-seen tables. Their look-ups are hash indexes because a Byron address can outgrow a B-tree entry.
CREATE TABLE address (
    position bigint  NOT NULL,
    id       bigint  NOT NULL,
    rank     integer NOT NULL,
    bytes    bytea   NOT NULL,
    PRIMARY KEY (position, rank)
);
CREATE INDEX address_bytes ON address USING hash (bytes);

CREATE TABLE credential (
    position bigint  NOT NULL,
    id       bigint  NOT NULL,
    rank     integer NOT NULL,
    -- 0 for a key or 1 for a script, then the hash.
    bytes    bytea   NOT NULL,
    PRIMARY KEY (position, rank)
);
CREATE INDEX credential_bytes ON credential USING hash (bytes);

CREATE TABLE policy (
    position bigint  NOT NULL,
    id       bigint  NOT NULL,
    rank     integer NOT NULL,
    bytes    bytea   NOT NULL,
    PRIMARY KEY (position, rank)
);
CREATE INDEX policy_bytes ON policy USING hash (bytes);

CREATE TABLE asset (
    position    bigint  NOT NULL,
    id          bigint  NOT NULL,
    policy_id   bigint  NOT NULL,
    rank        integer NOT NULL,
    -- The policy, then the name.
    bytes       bytea   NOT NULL,
    fingerprint bytea   NOT NULL,
    PRIMARY KEY (position, rank)
);
CREATE INDEX asset_bytes ON asset USING hash (bytes);
CREATE INDEX asset_fingerprint_read ON asset USING hash (fingerprint);
CREATE INDEX asset_policy_read ON asset (policy_id, position, rank);

-- Each credential of each address. Position and rank are the address's; the partner is its other credential.
CREATE TABLE address_link (
    credential_id bigint  NOT NULL,
    position      bigint  NOT NULL,
    rank          integer NOT NULL,
    partner_rank  integer,
    partner_id    bigint
);
CREATE INDEX address_link_read ON address_link (credential_id, position, rank);
CREATE INDEX address_link_pair_read ON address_link (partner_id, credential_id, position) WHERE partner_id IS NOT NULL;
CREATE INDEX address_link_undo ON address_link ((position >> 20));

-- The transactions that touch a key, in runs that never overlap: see HistoryRun. A row for each would take three
-- times the space. Where a run ends depends on how the blocks were batched, so only the view is a fact of the chain.
CREATE TABLE history_run (
    key_id        bigint   NOT NULL,
    last_position bigint   NOT NULL,
    entries       bigint[] NOT NULL
);
CREATE INDEX history_run_read ON history_run (key_id, last_position);
CREATE INDEX history_run_undo ON history_run ((last_position >> 20));

-- One row per key and transaction. The bits are those of Relation.
CREATE VIEW history AS
SELECT key_id, last_position - (entry >> 29) AS position, (entry & 536870911)::integer AS relations
FROM history_run, unnest(entries) entry;

-- An output moves from utxo to spent_output when it is spent. The large table is then only ever appended to,
-- and the unspent outputs are found without passing a spent one.
CREATE TABLE utxo (
    position    bigint  NOT NULL,
    address_id  bigint  NOT NULL,
    payment_id  bigint,
    stake_id    bigint,
    index       integer NOT NULL,
    -- Where the output lies in its transaction's CBOR.
    cbor_start  integer NOT NULL,
    cbor_length integer NOT NULL,
    has_assets  boolean NOT NULL,
    lovelace    numeric NOT NULL,
    tx_hash     bytea   NOT NULL,
    PRIMARY KEY (position, index)
) WITH (autovacuum_vacuum_scale_factor = 0.02);
CREATE UNIQUE INDEX utxo_ref ON utxo (tx_hash, index);
CREATE INDEX utxo_address_read ON utxo (address_id, position, index);
CREATE INDEX utxo_payment_read ON utxo (payment_id, position, index) WHERE payment_id IS NOT NULL;
CREATE INDEX utxo_stake_read ON utxo (stake_id, position, index) WHERE stake_id IS NOT NULL;

CREATE TABLE spent_output (
    position       bigint   NOT NULL,
    spent_position bigint   NOT NULL,
    address_id     bigint   NOT NULL,
    payment_id     bigint,
    stake_id       bigint,
    index          integer  NOT NULL,
    cbor_start     integer  NOT NULL,
    cbor_length    integer  NOT NULL,
    -- See Lifetime: it finds the outputs that were alive at a past block. 0 if spent in its own block.
    level          smallint NOT NULL,
    has_assets     boolean  NOT NULL,
    lovelace       numeric  NOT NULL
);
CREATE INDEX spent_output_undo ON spent_output ((spent_position >> 20));
-- On an expression, so that the planner cannot take it for one of the three below.
CREATE INDEX spent_output_read ON spent_output ((level::integer), position, index) WHERE level > 0;
CREATE INDEX spent_output_address_read ON spent_output (address_id, level, position, index) WHERE level > 0;
CREATE INDEX spent_output_payment_read ON spent_output (payment_id, level, position, index)
    WHERE level > 0 AND payment_id IS NOT NULL;
CREATE INDEX spent_output_stake_read ON spent_output (stake_id, level, position, index)
    WHERE level > 0 AND stake_id IS NOT NULL;

-- Effective mints and burns.
CREATE TABLE mint (
    position  bigint  NOT NULL,
    asset_id  bigint  NOT NULL,
    policy_id bigint  NOT NULL,
    rank      integer NOT NULL,
    -- A positive mint whose transaction has a CIP-25 entry for the asset.
    described boolean NOT NULL,
    asset     bytea   NOT NULL,
    quantity  numeric NOT NULL,
    -- The running total, so that the supply at any block is one row.
    supply    numeric NOT NULL,
    PRIMARY KEY (position, rank)
);
CREATE INDEX mint_asset ON mint (asset_id, position, rank);
CREATE INDEX mint_policy_read ON mint (policy_id, position, rank);
CREATE INDEX mint_described_read ON mint (asset_id, position) WHERE described;

-- Each stake credential's log of pools (0) and of DReps (1). Targets are credentials; null ends a delegation.
CREATE TABLE delegation (
    position    bigint   NOT NULL,
    staker_id   bigint   NOT NULL,
    target_id   bigint,
    previous_id bigint,
    rank        integer  NOT NULL,
    log         smallint NOT NULL,
    -- 2 for abstain and 3 for no confidence, which have no credential; else 0.
    stance      smallint NOT NULL,
    staker      bytea    NOT NULL,
    target      bytea,
    PRIMARY KEY (position, rank)
);
CREATE INDEX delegation_staker ON delegation (staker_id, log, position, rank);
CREATE INDEX delegation_joined_read ON delegation (target_id, position, rank) WHERE log = 0;
CREATE INDEX delegation_left_read ON delegation (previous_id, position, rank) WHERE log = 0 AND previous_id IS NOT NULL;

-- Effective votes, with the action's id and the procedure as written.
CREATE TABLE vote (
    position   bigint   NOT NULL,
    voter_id   bigint   NOT NULL,
    rank       integer  NOT NULL,
    voter_kind smallint NOT NULL,
    action     bytea    NOT NULL,
    procedure  bytea    NOT NULL,
    PRIMARY KEY (position, rank)
);
CREATE INDEX vote_voter_read ON vote (voter_id, voter_kind, position, rank);

-- With no statistics on its keys, the planner picks a key's index whether one key has all the rows or none does.
ALTER TABLE asset ALTER policy_id SET STATISTICS 0;
ALTER TABLE address_link ALTER credential_id SET STATISTICS 0, ALTER partner_id SET STATISTICS 0;
ALTER TABLE history_run ALTER key_id SET STATISTICS 0;
ALTER TABLE utxo ALTER address_id SET STATISTICS 0, ALTER payment_id SET STATISTICS 0, ALTER stake_id SET STATISTICS 0;
ALTER TABLE spent_output ALTER address_id SET STATISTICS 0, ALTER payment_id SET STATISTICS 0,
    ALTER stake_id SET STATISTICS 0, ALTER level SET STATISTICS 0;
ALTER TABLE mint ALTER asset_id SET STATISTICS 0, ALTER policy_id SET STATISTICS 0;
ALTER TABLE delegation ALTER staker_id SET STATISTICS 0, ALTER target_id SET STATISTICS 0, ALTER previous_id SET STATISTICS 0;
ALTER TABLE vote ALTER voter_id SET STATISTICS 0;
