package dev.kedge.store.holdings;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.Position;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.history.StoredHistory;
import dev.kedge.store.outputs.Lifetime;
import dev.kedge.store.outputs.OutputEvents;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.List;

/**
 * What each address and credential holds, and the outputs that hold each asset, policy and reference script, as of the blocks of the {@link HoldingWindow}.
 *
 * <p>It is made from the output tables and not from batches, so a first sync adds up only what is left at its end.
 */
public final class HoldingIndex extends ChainIndex<IndexBatch> {
    private static final String OWNERS_HOLD = "Each owner holds the lovelace of its unspent outputs";

    @Override
    public void catchUp(Connection connection, long slot) {
        HoldingWindow window = HoldingWindow.read(Sessions.sql(connection));
        if (window.slot() < slot) {
            advance(connection, window, slot);
        }
        MissingEnds.fill(connection);
    }

    /** A rollback to below the horizon empties it. The next write then makes it again. */
    @Override
    protected List<String> moreUndo(long slot) {
        String tooDeep = "(SELECT horizon FROM holding_window) > " + slot;
        return List.of(
                "DELETE FROM holding WHERE " + tooDeep,
                "DELETE FROM holding_output WHERE " + tooDeep,
                "UPDATE holding_window SET horizon = %1$d, slot = %1$d WHERE horizon > %2$d"
                        .formatted(HoldingWindow.EMPTY.slot(), slot),
                "DELETE FROM holding WHERE since + 0 > " + slot,
                "DELETE FROM holding_output WHERE position + 0 > " + Position.lastOf(slot),
                revive("holding", slot),
                revive("holding_output", slot),
                "UPDATE holding_window SET slot = %1$d WHERE slot > %1$d".formatted(slot));
    }

    @Override
    protected List<Invariant> moreInvariants() {
        return List.of(
                holdLovelace("address", HoldingTable.Role.ADDRESS, "address_id = owner.id"),
                holdLovelace(
                        "credential",
                        HoldingTable.Role.PAYMENT_ALONE,
                        "payment_id = owner.id AND stake_id IS DISTINCT FROM payment_id"),
                holdLovelace(
                        "credential",
                        HoldingTable.Role.STAKE_ALONE,
                        "stake_id = owner.id AND payment_id IS DISTINCT FROM stake_id"),
                holdLovelace(
                        "credential",
                        HoldingTable.Role.BOTH_PARTS,
                        "payment_id = owner.id AND stake_id + 0 = owner.id"),
                // This finds the rows whose owner is no key, which the four above cannot reach.
                Invariant.onceIndexed(OWNERS_HOLD, range ->
                        """
                        SELECT first_position_of(since) FROM holding WHERE %s AND node = 0 AND place = '' AND %s IS NULL""".formatted(range.hasSlot("since + 0"), StoredHistory.startOf("holding.owner_id"))),
                MissingEnds.invariant(),
                Invariant.onceIndexed("The holders of each asset hold it in the outputs listed for it", range ->
                        """
                        SELECT position FROM %s asset
                        WHERE (SELECT coalesce(sum(outputs), 0) FROM holding WHERE asset_id = asset.id AND node = 0)
                           <> (SELECT count(*) FROM holding_output WHERE key_id = asset.id AND node = 0)""".formatted(range.rows("asset"))),
                Invariant.onceIndexed("Each listed output has the owners of its unspent output", range ->
                        """
                        SELECT position FROM %s unspent WHERE EXISTS (
                            SELECT FROM holding_output listed WHERE listed.position + 0 = unspent.position AND listed.index = unspent.index
                              AND (listed.address_id, listed.payment_id, listed.stake_id) IS DISTINCT FROM (unspent.address_id, unspent.payment_id, unspent.stake_id)
                            OFFSET 0)""".formatted(range.rows("utxo"))));
    }

    /** An owner is checked with the range in which it was first seen. */
    private static Invariant holdLovelace(String owners, HoldingTable.Role role, String ownsOutput) {
        return Invariant.onceIndexed(
                OWNERS_HOLD, range -> """
                SELECT position FROM %s owner
                WHERE ARRAY(SELECT (quantity, outputs)::text FROM holding WHERE owner_id = owner.id AND role = %d AND node = 0 AND place = '')
                   <> ARRAY(SELECT (sum(lovelace), count(*))::text FROM utxo WHERE %s HAVING count(*) > 0)""".formatted(range.rows(owners), role.number(), ownsOutput));
    }

    private static String revive(String table, long slot) {
        return "UPDATE %s SET node = %d, until = NULL WHERE until IS NOT NULL AND until + 0 > %d"
                .formatted(table, Lifetime.CURRENT, slot);
    }

    private static void advance(Connection connection, HoldingWindow before, long slot) {
        long horizon = Math.max(before.horizon(), Math.min(slot, deepestFork(connection)));
        HoldingChanges changes = new HoldingChanges(connection, horizon);
        OutputEvents events = new OutputEvents(connection);
        if (before.slot() < horizon) {
            events.netOf(before.slot(), horizon, changes::add);
        }
        events.eachOf(Math.max(before.slot(), horizon), slot, changes::add);
        changes.store();
        Sql.of("""
                DELETE FROM holding WHERE until IS NOT NULL AND until + 0 BETWEEN %1$d AND %2$d;
                DELETE FROM holding_output WHERE until IS NOT NULL AND until + 0 BETWEEN %1$d AND %2$d;
                UPDATE holding_window SET horizon = %2$d, slot = %3$d""".formatted(before.horizon() + 1, horizon, slot)).execute(connection);
    }

    /** The slot of the block k below the tip. */
    private static long deepestFork(Connection connection) {
        return Sql.of("""
                        SELECT slot FROM block WHERE height <= (SELECT max(height) FROM block) - (SELECT security_parameter FROM chain)
                        ORDER BY height DESC LIMIT 1""").fetchOne(connection, row -> row.getLong(1)).orElse(Point.GENESIS_SLOT);
    }
}
