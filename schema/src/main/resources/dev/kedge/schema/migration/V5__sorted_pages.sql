-- What keeps a sorted page, and a search of spent outputs, cheap.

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
