-- What keeps a request's work from growing with its subject or with the chain.

INSERT INTO backfill
SELECT name, first, last
FROM unnest(ARRAY['dex_events', 'guardrails', 'held_outputs', 'mint_tallies', 'projected_nfts', 'reward_tallies']) name,
     (SELECT min(position) AS first, max(position) AS last FROM tx) stored
WHERE first IS NOT NULL;

-- What the blocks after genesis add up to, at every 16th height. An epoch's totals are the difference of two rows, and a few blocks.
CREATE TABLE block_tally (
    slot         bigint PRIMARY KEY,
    blocks       bigint  NOT NULL,
    transactions bigint  NOT NULL,
    -- How many of the blocks have fees that are not known.
    unknown_fees bigint  NOT NULL,
    fees         numeric NOT NULL,
    output       numeric NOT NULL
);

-- At every 16th mint or burn of an asset: see MintTally. Most assets have one mint, and so no row.
CREATE TABLE mint_tally (
    asset_id      bigint NOT NULL,
    position      bigint NOT NULL,
    mints         bigint NOT NULL,
    last_labelled bigint,
    PRIMARY KEY (asset_id, position)
);
CREATE INDEX mint_tally_undo ON mint_tally ((position >> 20));
ALTER TABLE mint_tally ALTER asset_id SET STATISTICS 0;

-- What an account has withdrawn and been paid so far, at each transaction that changes that: see RewardTally.
CREATE TABLE reward_tally (
    staker_id     bigint  NOT NULL,
    position      bigint  NOT NULL,
    withdrawn     numeric NOT NULL,
    from_reserves numeric NOT NULL,
    from_treasury numeric NOT NULL,
    PRIMARY KEY (staker_id, position)
);
CREATE INDEX reward_tally_undo ON reward_tally ((position >> 20));
ALTER TABLE reward_tally ALTER staker_id SET STATISTICS 0;

-- The transactions whose proposals name a guardrails script, which no history lists. For the key, see ShortKey.
CREATE TABLE guardrail_use (
    script_key bigint NOT NULL,
    position   bigint NOT NULL
);
CREATE INDEX guardrail_use_read ON guardrail_use (script_key, position);
CREATE INDEX guardrail_use_undo ON guardrail_use ((position >> 20));
ALTER TABLE guardrail_use ALTER script_key SET STATISTICS 0;

-- The transactions that have each kind of event of an exchange's pair. For the key, see ShortKey.
CREATE TABLE dex_event (
    event_key bigint NOT NULL,
    position  bigint NOT NULL
);
CREATE INDEX dex_event_read ON dex_event (event_key, position);
CREATE INDEX dex_event_undo ON dex_event ((position >> 20));
ALTER TABLE dex_event ALTER event_key SET STATISTICS 0;

-- Each output that a projected-NFT contract would read, whatever its script, and each claim of one. For the keys, see ShortKey.
CREATE TABLE projected_nft (
    owner_key     bigint NOT NULL,
    position      bigint NOT NULL,
    -- The output's own key if it is unlocking, by which its claim finds the owner.
    unlocking_key bigint
);
CREATE INDEX projected_nft_read ON projected_nft (owner_key, position);
CREATE INDEX projected_nft_unlocking ON projected_nft (unlocking_key) WHERE unlocking_key IS NOT NULL;
CREATE INDEX projected_nft_undo ON projected_nft ((position >> 20));
ALTER TABLE projected_nft ALTER owner_key SET STATISTICS 0;

-- An output's owners, null until they are filled. It is also listed under its reference script: see ShortKey.ofHeld.
ALTER TABLE holding_output ADD address_id bigint, ADD payment_id bigint, ADD stake_id bigint;
ALTER TABLE holding_output ALTER address_id SET STATISTICS 0, ALTER payment_id SET STATISTICS 0, ALTER stake_id SET STATISTICS 0;

-- The relation bits that any entry of a run has.
CREATE FUNCTION history_relations(entries bigint[]) RETURNS bigint LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE AS $$
DECLARE
    bits  bigint := 0;
    entry bigint;
BEGIN
    FOREACH entry IN ARRAY entries LOOP
        bits := bits | entry;
    END LOOP;
    RETURN bits & 536870911;
END $$;

-- The ShortKey of the hash that starts at this byte, counted from 1.
CREATE FUNCTION short_key(bytes bytea, start integer) RETURNS bigint LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN ('x' || encode(substring(bytes FROM start FOR 8), 'hex'))::bit(64)::bigint;

-- Proposals are few, so this is built at once.
CREATE INDEX proposal_payee_read ON proposal_payee (short_key(credential, 2), position);

-- From this version on, a pending B-tree need not take another's place.
ALTER TABLE pending_index ALTER replaces DROP NOT NULL;

-- A `+ 0` keeps the planner from taking a B-tree for another that starts with the same column.
DO $$
DECLARE
    tree record;
BEGIN
    FOR tree IN SELECT * FROM (VALUES
        -- Finds a rare relation in a long history: see SiftedHistory.
        ('history_run_relations_read', 'ON history_run ((key_id + 0), history_relations(entries), last_position)', NULL),
        ('utxo_plain_address_read', 'ON utxo (address_id, position, index) WHERE NOT has_assets', NULL),
        ('utxo_plain_payment_read', 'ON utxo (payment_id, position, index) WHERE NOT has_assets AND payment_id IS NOT NULL', NULL),
        ('holding_output_address_read', 'ON holding_output (address_id, (key_id + 0), node, position, index)', NULL),
        ('holding_output_payment_read', 'ON holding_output (payment_id, (key_id + 0), node, position, index) WHERE payment_id IS NOT NULL', NULL),
        ('holding_output_stake_read', 'ON holding_output (stake_id, (key_id + 0), node, position, index) WHERE stake_id IS NOT NULL', NULL),
        ('vote_cast_read', 'ON vote (voter_id, action_key, position, rank)', NULL),
        ('registration_retires_read', 'ON registration (credential_id, log, position, certificate) WHERE retires', NULL),
        -- These three leave out the certificates that repeat the target before them.
        ('delegation_change_read', 'ON delegation (staker_id, log, position, rank) WHERE (target_id = previous_id) IS NOT TRUE', NULL),
        ('delegation_arrived_read', 'ON delegation (target_id, position, rank) WHERE log = 0 AND (target_id = previous_id) IS NOT TRUE', NULL),
        ('delegation_departed_read', 'ON delegation (previous_id, position, rank) WHERE log = 0 AND previous_id IS NOT NULL AND (target_id = previous_id) IS NOT TRUE', 'delegation_left_read')
    ) trees(name, definition, replaces) LOOP
        IF EXISTS (SELECT FROM chain) AND NOT EXISTS (SELECT FROM deferred_index) THEN
            INSERT INTO pending_index VALUES (tree.name, tree.definition, tree.replaces);
            CONTINUE;
        END IF;
        IF tree.replaces IS NOT NULL THEN
            EXECUTE 'DROP INDEX IF EXISTS ' || tree.replaces;
        END IF;
        IF EXISTS (SELECT FROM chain) THEN
            INSERT INTO deferred_index VALUES (tree.name, 'CREATE INDEX ' || tree.name || ' ' || tree.definition);
            DELETE FROM deferred_index WHERE name = tree.replaces;
        ELSE
            EXECUTE 'CREATE INDEX ' || tree.name || ' ' || tree.definition;
        END IF;
    END LOOP;
END $$;

INSERT INTO backfill SELECT 'balance_marks', min(position), max(position) FROM tx HAVING min(position) IS NOT NULL;

-- What an owner of many outputs held at the end of some blocks: see BalanceMark.
CREATE TABLE balance_mark (
    owner_id bigint   NOT NULL,
    slot     bigint   NOT NULL,
    -- About how many outputs are created or spent before the next mark of this detail.
    spacing  bigint   NOT NULL,
    role     smallint NOT NULL,
    detail   smallint NOT NULL,
    -- See Balance. Null where it is too long to be worth keeping.
    balance  bytea,
    PRIMARY KEY (owner_id, role, detail, slot)
);
CREATE INDEX balance_mark_undo ON balance_mark ((slot + 0));
ALTER TABLE balance_mark ALTER owner_id SET STATISTICS 0;

-- The slot up to which the marks have been made. One row.
CREATE TABLE balance_mark_progress (
    slot bigint NOT NULL
);
INSERT INTO balance_mark_progress VALUES (-2);

INSERT INTO backfill SELECT 'script_policies', min(position), max(position) FROM tx HAVING min(position) IS NOT NULL;

-- The transactions that pay a script something of a policy. For the key, see ShortKey.
CREATE TABLE script_policy (
    pair_key bigint NOT NULL,
    position bigint NOT NULL
);
CREATE INDEX script_policy_read ON script_policy (pair_key, position);
CREATE INDEX script_policy_undo ON script_policy ((position >> 20));
ALTER TABLE script_policy ALTER pair_key SET STATISTICS 0;

-- The name of an asset if AssetId.text takes it for text. Otherwise it is a byte that sorts after all text.
CREATE FUNCTION asset_text(bytes bytea) RETURNS bytea LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN encode(substring(bytes FROM 29), 'hex') ~ '(?x) ^(
                [2-6]. | 7[^f]
                | (?!c2[89]) (c[2-9a-f] | d.) [89ab].
                | (?!e0[89] | ed[ab] | e280a[89a-e] | e281a[6-9]) e. ([89ab].){2}
                | (f0[9ab] | f[1-3][89ab] | f48). ([89ab].){2})*$'
            THEN substring(bytes FROM 29) ELSE '\xff' END;

-- A `+ 0`, or a condition that always holds, keeps the planner from taking one of these B-trees for another.
DO $$
DECLARE
    tree record;
BEGIN
    FOR tree IN SELECT * FROM (VALUES
        ('utxo_lovelace_read', 'ON utxo (lovelace, (position + 0), index) WHERE index >= 0'),
        ('utxo_lovelace_address_read', 'ON utxo ((address_id + 0), lovelace, (position + 0), index)'),
        ('utxo_lovelace_payment_read', 'ON utxo ((payment_id + 0), lovelace, (position + 0), index) WHERE payment_id + 0 IS NOT NULL'),
        ('utxo_lovelace_stake_read', 'ON utxo ((stake_id + 0), lovelace, (position + 0), index) WHERE stake_id + 0 IS NOT NULL'),
        ('holding_largest_address_read', 'ON holding ((owner_id + 0), node, (-quantity), place) WHERE asset_id + 0 IS NOT NULL'),
        ('asset_name_policy_read', 'ON asset ((policy_id + 0), substring(bytes FROM 29), (position + 0), rank)'),
        ('asset_text_policy_read', 'ON asset ((policy_id + 0), asset_text(bytes), (position + 0), rank)')
    ) trees(name, definition) LOOP
        IF NOT EXISTS (SELECT FROM chain) THEN
            EXECUTE 'CREATE INDEX ' || tree.name || ' ' || tree.definition;
        ELSIF EXISTS (SELECT FROM deferred_index) THEN
            INSERT INTO deferred_index VALUES (tree.name, 'CREATE INDEX ' || tree.name || ' ' || tree.definition);
        ELSE
            INSERT INTO pending_index VALUES (tree.name, tree.definition, NULL);
        END IF;
    END LOOP;
END $$;

-- The ends of a holding of an asset: the oldest output for an address, and the oldest and the newest for a stake credential,
-- whose two roles have the same ends. They are null until they have been looked up: see MissingEnds.
ALTER TABLE holding ADD oldest_index integer, ADD newest_index integer, ADD oldest_position bigint, ADD newest_position bigint;
ALTER TABLE holding ALTER oldest_position SET STATISTICS 0, ALTER oldest_index SET STATISTICS 0,
    ALTER newest_position SET STATISTICS 0, ALTER newest_index SET STATISTICS 0;

-- Version 2 kept a holding's row when only its outputs changed, so the ends are right only from the last slot that it wrote.
ALTER TABLE holding_window ADD ends_from bigint, ADD has_ends boolean;
UPDATE holding_window SET ends_from = slot, has_ends = NOT EXISTS (SELECT FROM chain);

-- Null unless this is a base address that its first transaction names without paying it: see FirstPayments.
ALTER TABLE address ADD first_paid bigint;
ALTER TABLE address ALTER first_paid SET STATISTICS 0;
-- The writer needs this from its next block on, and it starts empty, so it is built at once.
CREATE INDEX address_paid_late ON address (first_paid, (short_key(bytes, 2) # short_key(bytes, 30))) WHERE first_paid IS NOT NULL;
INSERT INTO backfill SELECT 'keys', min(position), max(position) FROM tx HAVING min(position) IS NOT NULL;

DO $$
DECLARE
    tree record;
BEGIN
    FOR tree IN SELECT * FROM (VALUES
        -- Base addresses by their stake part and their first payment. The links of a credential do not tell which part it is.
        ('address_stake_read', 'ON address (short_key(bytes, 30), coalesce(first_paid, position)) WHERE bytes < ''\x40'''),
        ('holding_holders_read', 'ON holding ((asset_id + 0), node, oldest_position, oldest_index) WHERE role = 0 AND oldest_position IS NOT NULL'),
        ('holding_oldest_read', 'ON holding ((owner_id + 0), node, oldest_position, oldest_index) WHERE role > 1 AND oldest_position IS NOT NULL'),
        ('holding_newest_read', 'ON holding ((owner_id + 0), node, newest_position, newest_index) WHERE newest_position IS NOT NULL'),
        ('holding_missing_ends_read', 'ON holding ((role + 0)) WHERE oldest_position IS NULL AND role <> 1 AND place <> ''''')
    ) trees(name, definition) LOOP
        IF EXISTS (SELECT FROM deferred_index) THEN
            INSERT INTO deferred_index VALUES (tree.name, 'CREATE INDEX ' || tree.name || ' ' || tree.definition);
        ELSIF EXISTS (SELECT FROM chain) THEN
            INSERT INTO pending_index VALUES (tree.name, tree.definition);
        ELSE
            EXECUTE 'CREATE INDEX ' || tree.name || ' ' || tree.definition;
        END IF;
    END LOOP;
END $$;

-- The slot of a position. The planner inlines it, so it matches a B-tree on the same shift.
CREATE FUNCTION slot_of(bigint) RETURNS bigint LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN $1 >> 20;

CREATE FUNCTION first_position_of(slot bigint) RETURNS bigint LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN slot << 20;
