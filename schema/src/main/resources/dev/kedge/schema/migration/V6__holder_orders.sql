-- What keeps Blockfrost's orders of holders, assets and addresses cheap.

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

DROP INDEX IF EXISTS address_stake_read;
DELETE FROM pending_index WHERE name = 'address_stake_read';
DELETE FROM deferred_index WHERE name = 'address_stake_read';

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
