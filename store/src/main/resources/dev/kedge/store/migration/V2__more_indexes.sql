-- Indexes that have rows still to fill, for the transactions from next_position to last_position. The writer keeps them for
-- all later ones. A row leaves when its index is whole.
CREATE TABLE backfill (
    name          text PRIMARY KEY,
    next_position bigint NOT NULL,
    last_position bigint NOT NULL
);
INSERT INTO backfill
SELECT name, first, last
FROM unnest(ARRAY['block_totals', 'certificates', 'datums', 'delegations', 'holdings', 'metadata', 'mints', 'proposals', 'scripts', 'votes']) name,
     (SELECT min(position) AS first, max(position) AS last FROM tx) stored
WHERE first IS NOT NULL;

-- B-trees on large tables, which the writer builds without holding anything up. Each then takes another's place.
CREATE TABLE pending_index (
    name       text PRIMARY KEY,
    definition text NOT NULL,
    replaces   text NOT NULL
);

-- False until the genesis files have been read again: version 1 passed over parts of them.
ALTER TABLE chain ADD genesis_checked boolean NOT NULL DEFAULT false;

-- A transaction is stored either as it is, in cbor, or compressed: see StoredCbor. PostgreSQL need not try that again.
ALTER TABLE tx_cbor ALTER cbor DROP NOT NULL, ADD zstd bytea, SET (toast_tuple_target = 8160);
ALTER TABLE tx_cbor ALTER zstd SET STORAGE EXTERNAL;

-- What transactions are compressed with, under the id that their frames name. The newest is that of the largest tx_cbor.
CREATE TABLE tx_dictionary (
    id          bigint PRIMARY KEY,
    table_bytes bigint NOT NULL,
    bytes       bytea  NOT NULL
);

-- Has a row if version 1 wrote this index, whose `serve` processes may still be reading it. They fail on a compressed
-- transaction, so there is a day to replace them in. They would misread a far history entry, so none is ever written here.
CREATE TABLE upgraded_index (
    compress_from timestamptz NOT NULL
);
INSERT INTO upgraded_index SELECT now() + CASE WHEN EXISTS (SELECT FROM deferred_index) THEN '0' ELSE interval '1 day' END FROM chain;

-- A run's entry, and back: see HistoryRun. Version 1 wrote only those that are not negative.
CREATE FUNCTION history_entry(last bigint, at bigint, relations bigint) RETURNS bigint LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN (CASE WHEN last - at < 17179869184 THEN last - at
             ELSE (1::bigint << 34) | (((last >> 20) - (at >> 20)) << 9) | (at & 511) END << 29) | relations;

CREATE FUNCTION history_position(last bigint, entry bigint) RETURNS bigint LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN entry >= 0 THEN last - (entry >> 29)
            ELSE (((last >> 20) - ((entry >> 38) & 33554431)) << 20) | ((entry >> 29) & 511) END;

CREATE OR REPLACE VIEW history AS
SELECT key_id, history_position(last_position, entry) AS position, (entry & 536870911)::integer AS relations
FROM history_run, unnest(entries) entry;

-- The history entries of a first sync's latest batches, which are not in runs yet: see HistoryDrafts.
CREATE TABLE history_draft (
    first_position bigint PRIMARY KEY,
    entry_count    integer NOT NULL,
    entries        bytea   NOT NULL
);
ALTER TABLE history_draft ALTER entries SET STORAGE EXTERNAL;

-- Spent rows gather under the busiest addresses, and slow their pages by their number, however large the table is.
ALTER TABLE utxo SET (autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 20000, autovacuum_vacuum_cost_limit = 2000);

-- Each datum, at the first transaction that spells it out.
CREATE TABLE datum (
    position bigint NOT NULL,
    hash     bytea  NOT NULL
);
CREATE INDEX datum_hash ON datum USING hash (hash);
CREATE INDEX datum_undo ON datum (position);

-- Each redeemer's argument, likewise.
CREATE TABLE redeemer_datum (
    position bigint NOT NULL,
    hash     bytea  NOT NULL
);
CREATE INDEX redeemer_datum_hash ON redeemer_datum USING hash (hash);
CREATE INDEX redeemer_datum_undo ON redeemer_datum (position);

-- The valid transactions with metadata under each label, and how many they are. A label is its 64 bits.
CREATE TABLE metadata_entry (
    label    bigint NOT NULL,
    position bigint NOT NULL
);
CREATE INDEX metadata_entry_read ON metadata_entry (label, position);
CREATE INDEX metadata_entry_undo ON metadata_entry ((position >> 20));
ALTER TABLE metadata_entry ALTER label SET STATISTICS 0;

CREATE TABLE metadata_label (
    label   bigint PRIMARY KEY,
    entries bigint NOT NULL
);

-- Each script, at the first transaction that spells it out. Its hash has a 1 before it, as a credential's has.
CREATE TABLE script (
    position bigint NOT NULL,
    hash     bytea  NOT NULL
);
CREATE INDEX script_hash ON script USING hash (hash);
CREATE INDEX script_undo ON script (position);

-- The transactions that created an output with a reference script. For the key, see ShortKey.
CREATE TABLE script_output (
    script_key bigint NOT NULL,
    position   bigint NOT NULL
);
CREATE INDEX script_output_read ON script_output (script_key, position);
CREATE INDEX script_output_undo ON script_output ((position >> 20));

-- Effective certificates. Each has a row for each credential in it, and one whose key is -1 less its type.
CREATE TABLE certificate (
    key_id      bigint   NOT NULL,
    position    bigint   NOT NULL,
    -- Its place in the transaction, and where it lies in that one's CBOR.
    rank        integer  NOT NULL,
    cbor_start  integer  NOT NULL,
    cbor_length integer  NOT NULL,
    -- See CertificateType.
    type        smallint NOT NULL,
    -- True where it registers this credential for staking, and false where it ends that.
    registers   boolean
);
CREATE INDEX certificate_read ON certificate (key_id, position, rank);
CREATE INDEX certificate_registers_read ON certificate (key_id, position, rank) WHERE registers IS NOT NULL;
CREATE INDEX certificate_undo ON certificate ((position >> 20));

-- See ShortKey. Null until it is filled.
ALTER TABLE vote ADD action_key bigint;
CREATE INDEX vote_action_read ON vote (action_key, position, rank);

-- Each proposal's return account and grantees. A proposal gives no credential an id: that would move first-seen ranks.
CREATE TABLE proposal_payee (
    position   bigint NOT NULL,
    credential bytea  NOT NULL,
    PRIMARY KEY (position, credential)
);

-- Of each block that has transactions. The fees are null where one of them is.
CREATE TABLE block_total (
    slot   bigint PRIMARY KEY,
    fees   numeric,
    output numeric NOT NULL
);

-- Of each block but genesis: see Production.
CREATE TABLE block_header (
    slot            bigint PRIMARY KEY,
    counter         bigint NOT NULL,
    body_size       bigint NOT NULL,
    issuer          bytea  NOT NULL,
    vrf_key         bytea,
    operational_key bytea
);
ALTER TABLE boundary_block ADD size integer;

-- Version 1 kept no headers. While this has its one row, blocks from that slot on may lack theirs, and `import` fills them in.
CREATE TABLE header_gap (
    first_slot bigint NOT NULL
);
INSERT INTO header_gap SELECT 0 WHERE EXISTS (SELECT FROM block WHERE slot >= 0);

-- The three holding tables tell what is held as of any of the last k blocks: see HoldingWindow and HoldingTable.
CREATE TABLE holding_window (
    horizon bigint NOT NULL,
    slot    bigint NOT NULL
);
INSERT INTO holding_window VALUES (-2, -2);

-- What an address or a credential holds of one asset, or of lovelace, from the slot `since` to just before `until`.
CREATE TABLE holding (
    owner_id   bigint   NOT NULL,
    -- 0 while it is current, and then see Lifetime.node.
    node       bigint   NOT NULL,
    since      bigint   NOT NULL,
    until      bigint,
    outputs    bigint   NOT NULL,
    -- Set where an address holds an asset.
    payment_id bigint,
    stake_id   bigint,
    policy_id  bigint,
    asset_id   bigint,
    role       smallint NOT NULL,
    place      bytea    NOT NULL,
    quantity   numeric  NOT NULL
) WITH (autovacuum_vacuum_scale_factor = 0.02);
CREATE INDEX holding_owner ON holding (owner_id, role, node, place);
CREATE INDEX holding_payment_read ON holding (payment_id, node, place) WHERE payment_id IS NOT NULL;
CREATE INDEX holding_stake_read ON holding (stake_id, node, place) WHERE stake_id IS NOT NULL;
CREATE INDEX holding_policy_read ON holding (policy_id, node, place) WHERE policy_id IS NOT NULL;
CREATE INDEX holding_largest_read ON holding (asset_id, node, (-quantity), place) WHERE asset_id IS NOT NULL;
CREATE INDEX holding_since_undo ON holding ((since + 0));
CREATE INDEX holding_until ON holding ((until + 0)) WHERE until IS NOT NULL;

-- Each output under each asset and each policy that it holds, until the slot that spent it.
CREATE TABLE holding_output (
    key_id      bigint  NOT NULL,
    node        bigint  NOT NULL,
    position    bigint  NOT NULL,
    until       bigint,
    index       integer NOT NULL,
    cbor_start  integer NOT NULL,
    cbor_length integer NOT NULL,
    lovelace    numeric NOT NULL
) WITH (autovacuum_vacuum_scale_factor = 0.02);
CREATE INDEX holding_output_read ON holding_output (key_id, node, position, index);
CREATE INDEX holding_output_ref ON holding_output ((position + 0), index);
CREATE INDEX holding_output_until ON holding_output ((until + 0)) WHERE until IS NOT NULL;

-- No plan depends on these, and sorting their samples is slow.
ALTER TABLE tx_cbor ALTER cbor SET STATISTICS 0, ALTER zstd SET STATISTICS 0;
ALTER TABLE history_run ALTER entries SET STATISTICS 0;

ALTER TABLE script_output ALTER script_key SET STATISTICS 0;
ALTER TABLE certificate ALTER key_id SET STATISTICS 0;
ALTER TABLE vote ALTER action_key SET STATISTICS 0;
ALTER TABLE holding ALTER owner_id SET STATISTICS 0, ALTER role SET STATISTICS 0, ALTER node SET STATISTICS 0,
    ALTER payment_id SET STATISTICS 0, ALTER stake_id SET STATISTICS 0, ALTER policy_id SET STATISTICS 0,
    ALTER asset_id SET STATISTICS 0, ALTER place SET STATISTICS 0;
ALTER TABLE holding_output ALTER key_id SET STATISTICS 0, ALTER node SET STATISTICS 0;

-- What else decides a delegation, besides the staker's own certificates: see DelegationState.
--
-- From this version on, the delegation table has a row for every certificate, also one that repeats the target before it.
-- Its rank is twice the certificate's place in the transaction, plus the log.

-- Effective registrations and retirements of pools (log 0) and of DReps (log 1).
CREATE TABLE registration (
    position      bigint   NOT NULL,
    credential_id bigint   NOT NULL,
    -- The certificate's place in the transaction.
    certificate   integer  NOT NULL,
    -- At whose start a retiring pool leaves; else 0.
    epoch         integer  NOT NULL,
    log           smallint NOT NULL,
    retires       boolean  NOT NULL,
    PRIMARY KEY (position, certificate)
);
CREATE INDEX registration_credential_read ON registration (credential_id, log, position, certificate);
ALTER TABLE registration ALTER credential_id SET STATISTICS 0;

-- What a private network starts with. No transaction names these credentials, so they have no ids.
CREATE TABLE genesis_pool (
    pool bytea PRIMARY KEY
);

-- See ShelleyParameters. One row, unless the index starts mid-chain or the genesis file lacks one of them.
CREATE TABLE genesis_parameters (
    update_quorum            bigint  NOT NULL,
    slots_per_kes_period     bigint  NOT NULL,
    max_kes_evolutions       bigint  NOT NULL,
    active_slots_coefficient numeric NOT NULL,
    max_lovelace_supply      numeric NOT NULL
);

-- As a node gave them: see ProtocolParameters. An epoch has a row only if the writer followed a node's socket during it.
CREATE TABLE epoch_parameters (
    epoch bigint PRIMARY KEY,
    cbor  bytea  NOT NULL
);

CREATE TABLE genesis_delegation (
    log    smallint NOT NULL,
    stance smallint NOT NULL,
    staker bytea    NOT NULL,
    target bytea,
    PRIMARY KEY (staker, log)
);
CREATE INDEX genesis_delegation_target ON genesis_delegation (target);

-- Finds one transaction's inputs, where the index before it found a whole block's.
DO $$
DECLARE
    spender text := 'ON spent_output ((spent_position + 0))';
BEGIN
    IF EXISTS (SELECT FROM deferred_index WHERE name = 'spent_output_undo') THEN
        UPDATE deferred_index SET name = 'spent_output_spender_undo', definition = 'CREATE INDEX spent_output_spender_undo ' || spender
        WHERE name = 'spent_output_undo';
    ELSIF EXISTS (SELECT FROM chain) THEN
        INSERT INTO pending_index VALUES ('spent_output_spender_undo', spender, 'spent_output_undo');
    ELSE
        DROP INDEX spent_output_undo;
        EXECUTE 'CREATE INDEX spent_output_spender_undo ' || spender;
    END IF;
END $$;

-- The keys whose transactions a matched index keeps, and their digest: see MatchedKeys. A full index has neither.
CREATE TABLE matched_key (
    -- 0 for an address, 1 for the hash of a credential or a policy, and 2 for an asset's fingerprint.
    kind  smallint NOT NULL,
    bytes bytea    NOT NULL
);
ALTER TABLE chain ADD match_digest bytea;

-- The transactions of a matched index that touch none of its keys. They register or retire a pool or a DRep.
CREATE TABLE bystander (
    position bigint PRIMARY KEY
);

-- Beside node_height. Null until a node with a block has been heard.
ALTER TABLE sync_state ADD node_slot bigint;
