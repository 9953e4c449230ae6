package dev.kedge.store.metadata;

import static dev.kedge.store.jooq.Tables.METADATA_ENTRY;

import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.IndexTable;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.PruneStep;
import dev.kedge.store.batch.ResolvedTx;
import dev.kedge.store.batch.SlotRange;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.sql.Sql;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** The valid transactions with metadata under each label, and their number. */
public final class MetadataIndex extends ChainIndex<IndexBatch> {
    private static final IndexTable ENTRIES = IndexTable.bySlotOfPosition(METADATA_ENTRY);
    private static final String COUNT = """
            INSERT INTO metadata_label SELECT * FROM unnest(?::bigint[], ?::bigint[])
            ON CONFLICT (label) DO UPDATE SET entries = metadata_label.entries + excluded.entries""";

    @Override
    public RowMaker prepare(IndexBatch batch) {
        CopyRows rows = new CopyRows(METADATA_ENTRY);
        Map<Long, Long> counts = new TreeMap<>();
        for (ResolvedTx resolved : batch.transactions()) {
            for (BigInteger label :
                    resolved.tx().valid() ? resolved.tx().metadata().byLabel().keySet() : Set.<BigInteger>of()) {
                rows.row().bigint(label.longValue()).bigint(resolved.position());
                counts.merge(label.longValue(), 1L, Long::sum);
            }
        }
        if (!counts.isEmpty()) {
            Sql.of(COUNT, Sql.array(counts.keySet()), Sql.array(counts.values()))
                    .execute(batch.connection());
        }
        return () -> List.of(rows);
    }

    @Override
    public void prune(PruneStep step) {
        step.leaveTraces(ENTRIES.name(), "label", "true");
    }

    @Override
    protected List<String> moreUndo(long slot) {
        return List.of("""
                WITH undone AS (%s RETURNING label),
                     fewer AS (SELECT label, count(*) FROM undone GROUP BY 1),
                     emptied AS (DELETE FROM metadata_label kept USING fewer WHERE kept.label = fewer.label + 0 AND entries = count)
                UPDATE metadata_label kept SET entries = entries - count FROM fewer WHERE kept.label = fewer.label + 0 AND entries > count""".formatted(ENTRIES.deleteAfter(slot)));
    }

    @Override
    protected List<Invariant> moreInvariants() {
        String counted = "Each metadata label has the number of its entries";
        return List.of(
                Invariant.hasItsTransaction(range -> range.rows(ENTRIES.name())).exceptWherePruned(),
                Invariant.of(counted, range -> """
                        SELECT first FROM (SELECT label, min(position) AS first FROM %s entry GROUP BY 1 OFFSET 0) used
                        WHERE NOT EXISTS (SELECT FROM metadata_label WHERE label = used.label OFFSET 0)""".formatted(range.rows("metadata_entry"))),
                // A count is of the whole chain, so it is checked with the last range, from the index alone.
                Invariant.onceIndexed(counted, range -> """
                        SELECT coalesce((SELECT min(position) FROM metadata_entry WHERE label = kept.label), 0) FROM metadata_label kept
                        WHERE %s = %d AND NOT EXISTS (SELECT FROM pruned) AND entries IS DISTINCT FROM (SELECT nullif(count(*), 0) FROM metadata_entry WHERE label = kept.label)""".formatted(range.last(), SlotRange.HIGHEST_SLOT)));
    }
}
