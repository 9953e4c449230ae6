package dev.kedge.store.scripts;

import static dev.kedge.store.jooq.Tables.SCRIPT_OUTPUT;

import dev.kedge.cardano.chain.Position;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.IndexTable;
import dev.kedge.store.batch.PruneStep;
import dev.kedge.store.batch.ResolvedTx;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.sql.ShortKey;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The transactions that put each script into an output. */
public final class ScriptOutputIndex extends ChainIndex<IndexBatch> {
    public ScriptOutputIndex() {
        super(IndexTable.bySlotOfPosition(SCRIPT_OUTPUT));
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        return () -> List.of(batch.rows(SCRIPT_OUTPUT, ScriptOutputIndex::addRows));
    }

    @Override
    public void prune(PruneStep step) {
        Sql.of(
                        "DELETE FROM script_output WHERE slot_of(position) = ANY(?::bigint[]) AND position = ANY(?::bigint[])",
                        Sql.array(step.dropped(), Position::slot),
                        Sql.array(step.dropped()))
                .execute(step.connection());
    }

    /** The positions of those in these slots. */
    public static Set<Long> inSlots(Connection connection, Collection<Long> slots) {
        return new HashSet<>(Sql.of(
                        "SELECT position FROM script_output WHERE slot_of(position) = ANY(?::bigint[])",
                        Sql.array(slots))
                .fetch(connection, row -> row.getLong(1)));
    }

    private static void addRows(ResolvedTx resolved, CopyRows rows) {
        resolved.decoded().referenceScripts().stream()
                .map(ShortKey::of)
                .distinct()
                .forEach(key -> rows.row().bigint(key).bigint(resolved.position()));
    }
}
