package dev.kedge.store.metadata;

import static dev.kedge.store.jooq.Tables.METADATA_ENTRY;

import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.PlacedTx;
import dev.kedge.store.batch.SlotRange;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.upgrade.BackfillProgress;
import java.math.BigInteger;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jooq.impl.DSL;

/** The valid transactions with metadata under each label, and their number. */
public final class MetadataIndex implements ChainIndex {
    private static final String COUNT = """
            INSERT INTO metadata_label SELECT * FROM unnest({0}, {1})
            ON CONFLICT (label) DO UPDATE SET entries = metadata_label.entries + excluded.entries""";

    @Override
    public String name() {
        return BackfillProgress.METADATA;
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        CopyRows rows = new CopyRows(METADATA_ENTRY);
        Map<Long, Long> counts = new TreeMap<>();
        for (PlacedTx placed : batch.transactions()) {
            for (BigInteger label :
                    placed.tx().valid() ? placed.tx().metadata().byLabel().keySet() : Set.<BigInteger>of()) {
                rows.row().bigint(label.longValue()).bigint(placed.position());
                counts.merge(label.longValue(), 1L, Long::sum);
            }
        }
        if (!counts.isEmpty()) {
            batch.sql()
                    .execute(
                            COUNT,
                            DSL.val(counts.keySet().toArray(Long[]::new)),
                            DSL.val(counts.values().toArray(Long[]::new)));
        }
        return () -> List.of(rows);
    }

    @Override
    public List<String> undoAfter(long slot) {
        return List.of("""
                WITH undone AS (%s RETURNING label),
                     fewer AS (SELECT label, count(*) FROM undone GROUP BY 1),
                     emptied AS (DELETE FROM metadata_label kept USING fewer WHERE kept.label = fewer.label + 0 AND entries = count)
                UPDATE metadata_label kept SET entries = entries - count FROM fewer WHERE kept.label = fewer.label + 0 AND entries > count""".formatted(ChainIndex.deleteAfterBySlot(slot, "metadata_entry")));
    }

    @Override
    public List<Invariant> invariants() {
        String counted = "Each metadata label has the number of its entries";
        return List.of(
                Invariant.hasItsTransaction("metadata_entry"),
                new Invariant(counted, range -> """
                        SELECT first FROM (SELECT label, min(position) AS first FROM %s entry GROUP BY 1 OFFSET 0) used
                        WHERE NOT EXISTS (SELECT FROM metadata_label WHERE label = used.label OFFSET 0)""".formatted(range.rows("metadata_entry"))),
                // A count is of the whole chain, so it is checked with the last range, from the index alone.
                Invariant.onceIndexed(counted, range -> """
                        SELECT coalesce((SELECT min(position) FROM metadata_entry WHERE label = kept.label), 0) FROM metadata_label kept
                        WHERE %s = %d AND entries IS DISTINCT FROM (SELECT nullif(count(*), 0) FROM metadata_entry WHERE label = kept.label)""".formatted(range.last(), SlotRange.HIGHEST_SLOT)));
    }

    @Override
    public void backfill(IndexBatch stored) throws SQLException {
        stored.write(this);
    }
}
