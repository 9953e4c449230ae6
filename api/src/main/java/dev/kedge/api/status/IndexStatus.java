package dev.kedge.api.status;

import dev.kedge.api.http.BlockReference;
import dev.kedge.api.http.Doc;
import dev.kedge.api.store.Snapshot;
import dev.kedge.schema.SyncState;
import java.time.Duration;
import java.time.Instant;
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

        Sync sync) {

    /** Without a block for this long, a public network's tip is stale: its chance is below one in 10^12. */
    public static final Duration DEFAULT_MAX_TIP_AGE = Duration.ofMinutes(10);

    @Doc("How far the index is from the chain's tip.")
    public record Sync(
            @Doc("synced, catching_up, stale, building (a first sync, which serves no lists yet) or stopped.")
            String state,

            @Doc("What is wrong, unless the state is synced.") @Nullable
            String reason,

            long tipAgeSeconds,

            @Doc("Behind the node's tip, as last heard. Null if the index has never followed a node.") @Nullable
            Long blocksBehind) {}

    /** More blocks behind than a node that is merely between two commits. */
    private static final int CATCHING_UP = 10;

    public static IndexStatus of(Snapshot snapshot, Duration maxTipAge) {
        BlockReference tip = snapshot.reference(snapshot.tip());
        return new IndexStatus(
                tip.hash(),
                tip.slot(),
                tip.height(),
                tip.time(),
                snapshot.network().name(),
                snapshot.reference(snapshot.blocks().oldest().orElseThrow()),
                snapshot.origin().partial(),
                sync(snapshot, maxTipAge));
    }

    private static Sync sync(Snapshot snapshot, Duration maxTipAge) {
        SyncState state = SyncState.read(snapshot.sql());
        Instant now = Instant.now();
        long height = snapshot.tip().height();
        long age = Math.max(
                0,
                Duration.between(
                                snapshot.network()
                                        .timeline()
                                        .timeOf(snapshot.tip().slot()),
                                now)
                        .toSeconds());
        SyncState.Heard node = state.node();
        Long behind = node == null ? null : Math.max(0, node.height() - height);
        String progress = "at height " + height + (node == null ? "" : " of " + node.height());
        if (state.fault() != null) {
            return new Sync("stopped", "Indexing has stopped: " + state.fault(), age, behind);
        }
        if (state.indexesToBuild() > 0) {
            return new Sync(
                    "building",
                    "The first sync is " + progress + ", with " + state.indexesToBuild()
                            + " indexes left to build. If it was interrupted, start it again.",
                    age,
                    behind);
        }
        if (node != null
                && node.height() - height > CATCHING_UP
                && node.heardAt().plus(maxTipAge).isAfter(now)) {
            return new Sync("catching_up", "The index is " + progress + ".", age, behind);
        }
        if (age > maxTipAge.toSeconds()) {
            return new Sync(
                    "stale",
                    "The last block is from "
                            + snapshot.reference(snapshot.tip()).time()
                            + ". Check that `kedge run` is running and that its node is in sync.",
                    age,
                    behind);
        }
        return new Sync("synced", null, age, behind);
    }
}
