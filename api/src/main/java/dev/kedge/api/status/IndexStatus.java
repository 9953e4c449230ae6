package dev.kedge.api.status;

import dev.kedge.api.items.BlockReference;
import dev.kedge.api.items.Doc;
import dev.kedge.query.coverage.LedgerStatus;
import dev.kedge.store.ledger.StoredFault;
import dev.kedge.store.network.SyncState;
import dev.kedge.store.read.Snapshot;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Where an index stands: for {@code /v1/tip} and {@code kedge status}. */
@Doc("The last block indexed, and how the index stands.")
public record IndexStatus(
        String hash,
        long slot,
        long height,
        String time,
        String network,

        @Doc("The first block of the index: genesis, unless it starts mid-chain.")
        BlockReference indexedFrom,

        @Doc("Whether it starts mid-chain, and so knows nothing of earlier transactions and outputs.")
        boolean partial,

        @Doc("Whether it keeps the transactions of some keys alone, and so answers not_indexed about any other.")
        boolean matched,

        @Doc("The last block whose history has gone. Null unless the index is a pruned one.") @Nullable
        BlockReference prunedTo,

        Sync sync,
        LedgerView ledger) {

    @Doc("Whether the index computes the ledger: parameters, pools, stake and rewards.")
    public record LedgerView(
            @Doc("following; stopped, after a failed check; or absent, on a partial or matched index.")
            String state,

            @Doc("Why there is none, unless it is following.") @Nullable
            String reason) {
        static LedgerView of(LedgerStatus status) {
            return new LedgerView(status.state().toString(), status.reason());
        }

        boolean hasStopped() {
            return state.equals(LedgerStatus.State.STOPPED.toString());
        }
    }

    public static IndexStatus of(Snapshot snapshot, HealthThresholds thresholds) {
        Supplier<SyncState> state = SyncState.later(snapshot.uncovered());
        Supplier<Optional<String>> fault = StoredFault.reasonLater(snapshot.uncovered());
        BlockReference tip = BlockReference.of(snapshot, snapshot.tip());
        return new IndexStatus(
                tip.hash(),
                tip.slot(),
                tip.height(),
                tip.time(),
                snapshot.network().name(),
                BlockReference.of(snapshot, snapshot.blocks().oldest().orElseThrow()),
                snapshot.origin().partial(),
                snapshot.origin().matched(),
                snapshot.coverage()
                        .prunedTo()
                        .map(last -> BlockReference.of(snapshot, last))
                        .orElse(null),
                Sync.of(snapshot, state.get(), thresholds),
                LedgerView.of(LedgerStatus.of(snapshot.origin(), fault)));
    }
}
