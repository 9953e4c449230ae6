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
    quantity   numeric  NOT NULL,
    -- The ends of a holding of an asset: the oldest output for an address, and the oldest and the newest for a stake credential,
    -- whose two roles have the same ends. They are null until they have been looked up: see MissingEnds.
    oldest_index    integer,
    newest_index    integer,
    oldest_position bigint,
    newest_position bigint
) WITH (autovacuum_vacuum_scale_factor = 0.02);
CREATE INDEX holding_owner ON holding (owner_id, role, node, place);
CREATE INDEX holding_payment_read ON holding (payment_id, node, place) WHERE payment_id IS NOT NULL;
CREATE INDEX holding_stake_read ON holding (stake_id, node, place) WHERE stake_id IS NOT NULL;
CREATE INDEX holding_policy_read ON holding (policy_id, node, place) WHERE policy_id IS NOT NULL;
CREATE INDEX holding_largest_read ON holding (asset_id, node, (-quantity), place) WHERE asset_id IS NOT NULL;
CREATE INDEX holding_since_undo ON holding ((since + 0));
CREATE INDEX holding_until ON holding ((until + 0)) WHERE until IS NOT NULL;
CREATE INDEX holding_largest_address_read ON holding ((owner_id + 0), node, (-quantity), place) WHERE asset_id + 0 IS NOT NULL;
CREATE INDEX holding_holders_read ON holding ((asset_id + 0), node, oldest_position, oldest_index) WHERE role = 0 AND oldest_position IS NOT NULL;
CREATE INDEX holding_oldest_read ON holding ((owner_id + 0), node, oldest_position, oldest_index) WHERE role > 1 AND oldest_position IS NOT NULL;
CREATE INDEX holding_newest_read ON holding ((owner_id + 0), node, newest_position, newest_index) WHERE newest_position IS NOT NULL;
CREATE INDEX holding_missing_ends_read ON holding ((role + 0)) WHERE oldest_position IS NULL AND role <> 1 AND place <> '';
ALTER TABLE holding ALTER owner_id SET STATISTICS 0, ALTER role SET STATISTICS 0, ALTER node SET STATISTICS 0, ALTER place SET STATISTICS 0,
    ALTER payment_id SET STATISTICS 0, ALTER stake_id SET STATISTICS 0, ALTER policy_id SET STATISTICS 0, ALTER asset_id SET STATISTICS 0,
    ALTER oldest_position SET STATISTICS 0, ALTER oldest_index SET STATISTICS 0,
    ALTER newest_position SET STATISTICS 0, ALTER newest_index SET STATISTICS 0;

-- Each output under each asset and each policy that it holds, until the slot that spent it.
-- It is also listed under its reference script: see ShortKey.ofHeld.
CREATE TABLE holding_output (
    key_id      bigint  NOT NULL,
    node        bigint  NOT NULL,
    position    bigint  NOT NULL,
    until       bigint,
    index       integer NOT NULL,
    cbor_start  integer NOT NULL,
    cbor_length integer NOT NULL,
    lovelace    numeric NOT NULL,
    address_id  bigint  NOT NULL,
    payment_id  bigint,
    stake_id    bigint
) WITH (autovacuum_vacuum_scale_factor = 0.02);
CREATE INDEX holding_output_read ON holding_output (key_id, node, position, index);
CREATE INDEX holding_output_ref ON holding_output ((position + 0), index);
CREATE INDEX holding_output_until ON holding_output ((until + 0)) WHERE until IS NOT NULL;
CREATE INDEX holding_output_address_read ON holding_output (address_id, (key_id + 0), node, position, index);
CREATE INDEX holding_output_payment_read ON holding_output (payment_id, (key_id + 0), node, position, index) WHERE payment_id IS NOT NULL;
CREATE INDEX holding_output_stake_read ON holding_output (stake_id, (key_id + 0), node, position, index) WHERE stake_id IS NOT NULL;
ALTER TABLE holding_output ALTER key_id SET STATISTICS 0, ALTER node SET STATISTICS 0,
    ALTER address_id SET STATISTICS 0, ALTER payment_id SET STATISTICS 0, ALTER stake_id SET STATISTICS 0;
