package dev.kedge.store.contracts;

import static dev.kedge.store.jooq.Tables.DEX_EVENT;

import dev.kedge.cardano.contract.Dex;
import dev.kedge.cardano.contract.DexEvent;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.IndexTable;
import dev.kedge.store.batch.PruneStep;
import dev.kedge.store.batch.ResolvedTx;
import dev.kedge.store.outputs.ConsumedOutputs;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.sql.ShortKey;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The transactions that have each kind of event of an exchange's pair. Readers work the events themselves out. */
public final class DexIndex extends ChainIndex<IndexBatch> {
    private static final List<Dex> DEXES = List.of(Dex.values());

    public DexIndex() {
        super(IndexTable.bySlotOfPosition(DEX_EVENT).outlastingPruning());
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        CopyRows rows = new CopyRows(DEX_EVENT);
        List<ResolvedTx> pools = batch.transactions().stream()
                .filter(resolved -> hasPool(resolved.tx()))
                .toList();
        if (!pools.isEmpty()) {
            new ConsumedOutputs(batch).forEach(pools, (resolved, consumed) -> add(resolved, consumed, rows));
        }
        return () -> List.of(rows);
    }

    @Override
    public void prune(PruneStep step) {
        step.leaveTraces(DEX_EVENT.getName(), "event_key", "true");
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

    private static void add(ResolvedTx resolved, @Nullable Map<OutputRef, Output> consumed, CopyRows rows) {
        for (Dex dex : DEXES) {
            dex.pairIn(resolved.tx())
                    .ifPresent(pair -> kindsIn(resolved.tx(), consumed, dex)
                            .map(kind -> ShortKey.of(dex, kind, pair))
                            .distinct()
                            .forEach(key -> rows.row().bigint(key).bigint(resolved.position())));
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
