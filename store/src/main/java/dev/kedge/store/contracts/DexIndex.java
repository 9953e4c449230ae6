package dev.kedge.store.contracts;

import static dev.kedge.store.jooq.Tables.DEX_EVENT;

import dev.kedge.cardano.contract.Dex;
import dev.kedge.cardano.contract.DexEvent;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.PlacedTx;
import dev.kedge.store.outputs.ConsumedOutputs;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.sql.ShortKey;
import dev.kedge.store.upgrade.BackfillProgress;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The transactions that have each kind of event of an exchange's pair. Readers work the events themselves out. */
public final class DexIndex implements ChainIndex {
    private static final List<Dex> DEXES = List.of(Dex.values());

    @Override
    public String name() {
        return BackfillProgress.DEX_EVENTS;
    }

    @Override
    public RowMaker prepare(IndexBatch batch) throws SQLException {
        CopyRows rows = new CopyRows(DEX_EVENT);
        List<PlacedTx> pools = withAPool(batch);
        if (!pools.isEmpty()) {
            ConsumedOutputs.ofNew(batch).forEach(pools, (placed, consumed) -> add(placed, consumed, rows));
        }
        return () -> List.of(rows);
    }

    @Override
    public List<String> undoAfter(long slot) {
        return List.of(ChainIndex.deleteAfterBySlot(slot, "dex_event"));
    }

    @Override
    public List<Invariant> invariants() {
        return List.of(Invariant.hasItsTransaction("dex_event"));
    }

    @Override
    public void backfill(IndexBatch stored) throws SQLException {
        CopyRows rows = new CopyRows(DEX_EVENT);
        ConsumedOutputs.ofStored(stored).forEach(withAPool(stored), (placed, consumed) -> add(placed, consumed, rows));
        rows.send(stored.connection());
    }

    private static List<PlacedTx> withAPool(IndexBatch batch) {
        return batch.transactions().stream()
                .filter(placed -> hasPool(placed.tx()))
                .toList();
    }

    /** A pool has a token and a datum, which rules most transactions out at once. */
    private static boolean hasPool(Transaction tx) {
        for (Output output : tx.outputs()) {
            if (!output.assets().isEmpty() && (output.declaredDatumHash() != null || output.datum() != null)) {
                return DEXES.stream().anyMatch(dex -> dex.hasPoolIn(tx));
            }
        }
        return false;
    }

    private static void add(PlacedTx placed, @Nullable Map<OutputRef, Output> consumed, CopyRows rows) {
        for (Dex dex : DEXES) {
            dex.pairIn(placed.tx())
                    .ifPresent(pair -> kindsIn(placed.tx(), consumed, dex)
                            .map(kind -> ShortKey.of(dex, kind, pair))
                            .distinct()
                            .forEach(key -> rows.row().bigint(key).bigint(placed.position())));
        }
    }

    /** Without its inputs, a transaction is listed under every kind. */
    private static Stream<DexEvent.Kind> kindsIn(Transaction tx, @Nullable Map<OutputRef, Output> consumed, Dex dex) {
        return consumed == null
                ? Stream.of(DexEvent.Kind.values())
                : Stream.concat(dex.reservesAfter(tx).stream(), dex.swapsIn(tx, consumed).stream())
                        .map(DexEvent::kind);
    }
}
