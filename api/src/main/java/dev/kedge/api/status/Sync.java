package dev.kedge.api.status;

import dev.kedge.api.items.Doc;
import dev.kedge.cardano.Plural;
import dev.kedge.store.network.SyncState;
import dev.kedge.store.read.Snapshot;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

@Doc("How far the index is from the chain's tip.")
public record Sync(
        @Doc("synced, catching_up, building (a first sync, which serves no lists yet), stale, disconnected or stopped.")
        String state,

        @Doc("What is wrong, unless the state is synced.") @Nullable
        String reason,

        long tipAgeSeconds,

        @Doc("Behind the node's tip, as last heard. Null if the index has never followed a node.") @Nullable
        Long blocksBehind,

        @Doc("Always empty: an upgrade fills its tables before they are served.")
        List<Backfill> backfills) {
    @Doc("An index that an upgrade is filling.")
    public record Backfill(
            String index, @Doc("Of the blocks.") int percent) {}

    private record Trouble(String state, String reason) {}

    static Sync of(Snapshot snapshot, SyncState state, HealthThresholds thresholds) {
        long height = snapshot.tip().height();
        Instant tipTime = snapshot.network().timeline().timeOf(snapshot.tip().slot());
        long age = Math.max(0, Duration.between(tipTime, Instant.now()).toSeconds());
        Long nodeHeight = state.nodeHeight();
        Trouble trouble = trouble(state, height, thresholds.silence());
        if (trouble == null && age > thresholds.tipAge().toSeconds()) {
            trouble = new Trouble(
                    "stale",
                    "The last block is from " + tipTime
                            + ". Check that `kedge run` is running and that its node is in sync.");
        }
        return new Sync(
                trouble == null ? "synced" : trouble.state(),
                trouble == null ? null : trouble.reason(),
                age,
                nodeHeight == null ? null : Math.max(0, nodeHeight - height),
                List.of());
    }

    /** The cause that explains most comes first. */
    private static @Nullable Trouble trouble(SyncState state, long height, Duration silence) {
        Long nodeHeight = state.nodeHeight();
        String progress = "at height " + height + (nodeHeight == null ? "" : " of " + nodeHeight);
        Duration writerQuiet = state.writerQuiet();
        Duration nodeQuiet = state.nodeQuiet();
        if (state.fault() != null) {
            return new Trouble("stopped", "Indexing has stopped: " + state.fault());
        }
        if (state.indexesToBuild() > 0) {
            return new Trouble(
                    "building",
                    "The first sync is " + progress + ", with " + Plural.of(state.indexesToBuild(), "index")
                            + " left to build. If it was interrupted, start it again.");
        }
        if (writerQuiet != null && state.isWriterSilent(silence)) {
            return new Trouble(
                    "stopped",
                    "No writer has reported for " + writerQuiet.toSeconds()
                            + " s. Check that `kedge run` is running and, on a standby, that replication is.");
        }
        if (writerQuiet != null && state.isNodeSilent(silence)) {
            return new Trouble(
                    "disconnected",
                    "The writer has heard from no node"
                            + (nodeQuiet == null ? "" : " for " + nodeQuiet.toSeconds() + " s")
                            + ". Check its nodes; its log has the cause.");
        }
        return state.isCatchingUp(height) ? new Trouble("catching_up", "The index is " + progress + ".") : null;
    }
}
