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
        -- Base addresses by their stake part. The links of a credential do not tell which part it is.
        ('address_stake_read', 'ON address (short_key(bytes, 30), position, rank) WHERE bytes < ''\x40''', NULL),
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
