package dev.kedge.store.holdings;

import static dev.kedge.store.jooq.Tables.BACKFILL;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.Position;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.history.HistoryInvariants;
import dev.kedge.store.outputs.Lifetime;
import dev.kedge.store.outputs.OutputEvents;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.upgrade.BackfillProgress;
import dev.kedge.store.write.Indexes;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.jooq.DSLContext;

/**
 * What each address and credential holds, and the outputs that hold each asset, policy and reference script, as of the blocks of the {@link HoldingWindow}.
 *
 * <p>It is made from the output tables and not from batches, so a first sync adds up only what is left at its end.
 */
public final class HoldingIndex implements ChainIndex {
    private static final String IS_WHOLE = "NOT EXISTS (SELECT FROM backfill WHERE name = 'holdings')";
    private static final String OWNERS_HOLD = "Each owner holds the lovelace of its unspent outputs";

    @Override
    public String name() {
        return BackfillProgress.HOLDINGS;
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        return List::of;
    }

    @Override
    public void catchUp(Connection connection, long slot) throws SQLException {
        DSLContext sql = Sessions.sql(connection);
        if (!sql.fetchExists(BACKFILL, BACKFILL.NAME.eq(name()))) {
            advanceTo(connection, slot);
            MissingEnds.fill(sql);
        }
    }

    /** A rollback to below the horizon empties it. The next write then makes it again. */
    @Override
    public List<String> undoAfter(long slot) {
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
                "UPDATE holding_window SET slot = %1$d WHERE slot > %1$d".formatted(slot),
                MissingEnds.undoAfter(slot));
    }

    @Override
    public List<Invariant> invariants() {
        return List.of(
                Invariant.onceIndexed(
                        OWNERS_HOLD,
                        range -> wrongLovelace(
                                range.rows("address"), HoldingTable.Role.ADDRESS, "address_id = owner.id")),
                Invariant.onceIndexed(
                        OWNERS_HOLD,
                        range -> String.join(
                                " UNION ALL ",
                                wrongLovelace(
                                        range.rows("credential"),
                                        HoldingTable.Role.PAYMENT_ALONE,
                                        "payment_id = owner.id AND stake_id IS DISTINCT FROM payment_id"),
                                wrongLovelace(
                                        range.rows("credential"),
                                        HoldingTable.Role.STAKE_ALONE,
                                        "stake_id = owner.id AND payment_id IS DISTINCT FROM stake_id"),
                                wrongLovelace(
                                        range.rows("credential"),
                                        HoldingTable.Role.BOTH_PARTS,
                                        "payment_id = owner.id AND stake_id + 0 = owner.id"))),
                MissingEnds.invariant(),
                // What is left is a row whose owner is no key.
                Invariant.onceIndexed(OWNERS_HOLD, range -> """
                        SELECT since << 20 FROM holding WHERE since + 0 BETWEEN %s AND %s AND node = 0 AND place = ''
                          AND %s IS NULL AND %s""".formatted(
                                range.first(), range.last(), HistoryInvariants.startOf("holding.owner_id"), IS_WHOLE)),
                Invariant.onceIndexed("The holders of each asset hold it in the outputs listed for it", range ->
                        """
                        SELECT position FROM %s asset
                        WHERE (SELECT coalesce(sum(outputs), 0) FROM holding WHERE asset_id = asset.id AND node = 0)
                           <> (SELECT count(*) FROM holding_output WHERE key_id = asset.id AND node = 0) AND %s""".formatted(range.rows("asset"), IS_WHOLE)));
    }

    /** An owner is checked with the range in which it was first seen. */
    private static String wrongLovelace(String owners, HoldingTable.Role role, String ownsOutput) {
        return """
                SELECT position FROM %s owner
                WHERE ARRAY(SELECT (quantity, outputs)::text FROM holding WHERE owner_id = owner.id AND role = %d AND node = 0 AND place = '')
                   <> ARRAY(SELECT (sum(lovelace), count(*))::text FROM utxo WHERE %s HAVING count(*) > 0) AND %s""".formatted(owners, role.number(), ownsOutput, IS_WHOLE);
    }

    @Override
    public void backfill(IndexBatch stored) throws SQLException {
        if (Indexes.canCatchUp(stored.sql())) {
            advanceTo(stored.connection(), Position.slot(stored.lastPosition()));
        }
    }

    private static String revive(String table, long slot) {
        return "UPDATE %s SET node = %d, until = NULL WHERE until IS NOT NULL AND until + 0 > %d"
                .formatted(table, Lifetime.CURRENT, slot);
    }

    private static void advanceTo(Connection connection, long slot) throws SQLException {
        DSLContext sql = Sessions.sql(connection);
        HoldingWindow before = HoldingWindow.read(sql);
        if (before.slot() >= slot) {
            return;
        }
        long horizon = Math.max(before.horizon(), Math.min(slot, deepestFork(sql)));
        HoldingChanges changes = new HoldingChanges(connection, horizon);
        OutputEvents events = new OutputEvents(connection);
        if (before.slot() < horizon) {
            events.netOf(before.slot(), horizon, changes::add);
        }
        events.eachOf(Math.max(before.slot(), horizon), slot, changes::add);
        changes.store();
        sql.execute("""
                DELETE FROM holding WHERE until IS NOT NULL AND until + 0 BETWEEN %1$d AND %2$d;
                DELETE FROM holding_output WHERE until IS NOT NULL AND until + 0 BETWEEN %1$d AND %2$d;
                UPDATE holding_window SET horizon = %2$d, slot = %3$d""".formatted(before.horizon() + 1, horizon, slot));
    }

    /** The slot of the block k below the tip. */
    private static long deepestFork(DSLContext sql) {
        return sql.fetchOptional("""
                        SELECT slot FROM block WHERE height <= (SELECT max(height) FROM block) - (SELECT security_parameter FROM chain)
                        ORDER BY height DESC LIMIT 1""").map(row -> row.get(0, Long.class)).orElse(Point.GENESIS_SLOT);
    }
}
