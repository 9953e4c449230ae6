package dev.kedge.store.scripts;

import static dev.kedge.store.jooq.Tables.SCRIPT;
import static dev.kedge.store.jooq.Tables.SCRIPT_OUTPUT;

import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.PlacedTx;
import dev.kedge.store.decoded.DecodedTx;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.sql.ShortKey;
import dev.kedge.store.upgrade.BackfillProgress;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;

/** Each script's hash at the first transaction that spells it out, and the transactions that put it into an output. */
public final class ScriptIndex implements ChainIndex {
    private static final FirstSeenHashes SCRIPTS = new FirstSeenHashes(SCRIPT, DecodedTx::scripts);

    @Override
    public String name() {
        return BackfillProgress.SCRIPTS;
    }

    @Override
    public RowMaker prepare(IndexBatch batch) throws SQLException {
        CopyRows scripts = SCRIPTS.newRows(batch);
        return () -> {
            CopyRows outputs = new CopyRows(SCRIPT_OUTPUT);
            for (PlacedTx placed : batch.transactions()) {
                placed.decoded().referenceScripts().stream()
                        .map(ShortKey::of)
                        .distinct()
                        .forEach(key -> outputs.row().bigint(key).bigint(placed.position()));
            }
            return List.of(scripts, outputs);
        };
    }

    @Override
    public List<String> undoAfter(long slot) {
        return List.of(ChainIndex.deleteAfter(slot, "script"), ChainIndex.deleteAfterBySlot(slot, "script_output"));
    }

    @Override
    public List<Invariant> invariants() {
        return Stream.concat(SCRIPTS.invariants().stream(), Stream.of(Invariant.hasItsTransaction("script_output")))
                .toList();
    }

    @Override
    public void backfill(IndexBatch stored) throws SQLException {
        SCRIPTS.forgetLater(stored);
        stored.write(this);
    }
}
