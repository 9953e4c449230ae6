package dev.kedge.store.holdings;

import static dev.kedge.store.jooq.Tables.HOLDING_OUTPUT;

import dev.kedge.cardano.chain.Position;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.StoredOutput;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.upgrade.BackfillProgress;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes holding_output again where version 2 left out the owners and the reference scripts. {@link HoldingIndex} does all else for it. */
public final class HeldOutputBackfill implements ChainIndex {
    private static final String IN_THE_WINDOW = """
            SELECT %1$s, NULL::bigint AS spent_slot FROM utxo WHERE position BETWEEN %2$d AND %3$d
            UNION ALL
            SELECT found.* FROM generate_series(1, 63) wanted_level, LATERAL (
                SELECT %1$s, CASE WHEN spent_position <= %5$d THEN spent_position >> 20 END FROM spent_output
                WHERE level > 0 AND level::integer = wanted_level AND position BETWEEN %2$d AND %3$d AND spent_position > %4$d OFFSET 0) found""";

    @Override
    public String name() {
        return BackfillProgress.HELD_OUTPUTS;
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        return List::of;
    }

    @Override
    public List<String> undoAfter(long slot) {
        return List.of();
    }

    @Override
    public List<Invariant> invariants() {
        return List.of(Invariant.onceIndexed("Each listed output has the owners of its unspent output", range ->
                """
                SELECT position FROM %s unspent WHERE EXISTS (
                    SELECT FROM holding_output listed WHERE listed.position + 0 = unspent.position AND listed.index = unspent.index
                      AND (listed.address_id, listed.payment_id, listed.stake_id) IS DISTINCT FROM (unspent.address_id, unspent.payment_id, unspent.stake_id)
                    OFFSET 0)
                  AND NOT EXISTS (SELECT FROM backfill WHERE name = '%s')""".formatted(range.rows("utxo"), name())));
    }

    @Override
    public void backfill(IndexBatch stored) throws SQLException {
        HoldingWindow window = HoldingWindow.read(stored.sql());
        long first = stored.firstPosition();
        long last = Math.min(stored.lastPosition(), Position.lastOf(window.slot()));
        if (last < first) {
            return;
        }
        Map<StoredOutput, @Nullable Long> spentSlots = new LinkedHashMap<>();
        try (Statement statement = stored.connection().createStatement();
                ResultSet row = statement.executeQuery(IN_THE_WINDOW.formatted(
                        StoredOutput.COLUMNS,
                        first,
                        last,
                        Position.lastOf(window.horizon()),
                        Position.lastOf(window.slot())))) {
            while (row.next()) {
                spentSlots.put(StoredOutput.of(row), row.getObject("spent_slot", Long.class));
            }
        }
        HeldOutputs held = new HeldOutputs(stored.connection(), List.copyOf(spentSlots.keySet()));
        CopyRows rows = new CopyRows(HOLDING_OUTPUT);
        spentSlots.forEach((output, spentSlot) -> held.list(output, spentSlot, rows));
        stored.sql().execute("DELETE FROM holding_output WHERE position + 0 BETWEEN ? AND ?", first, last);
        rows.send(stored.connection());
    }
}
