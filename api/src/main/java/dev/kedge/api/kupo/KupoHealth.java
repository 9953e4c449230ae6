package dev.kedge.api.kupo;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kedge.api.http.Resource;
import dev.kedge.api.status.HealthThresholds;
import dev.kedge.api.status.IndexStatus;
import dev.kedge.api.status.Sync;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.network.Timeline;
import dev.kedge.query.Problem;
import dev.kedge.store.network.SyncState;
import dev.kedge.store.pool.Snapshots;
import dev.kedge.store.read.Snapshot;
import io.javalin.http.Context;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** {@code /health} and {@code /metrics}, which differ only in their status. */
public record KupoHealth(Snapshots snapshots, HealthThresholds thresholds) {
    /** The version of Kupo's description that this follows. */
    private static final String VERSION = "v2.12.0+kedge";

    private static final String CONNECTED = "connected";
    private static final String DISCONNECTED = "disconnected";
    private static final String DEFERRED = "deferred";
    private static final String INSTALLED = "installed";

    record Health(
            String connectionStatus,
            @Nullable Long mostRecentCheckpoint,
            @Nullable Long mostRecentNodeTip,
            @Nullable Long secondsSinceLastBlock,
            @Nullable Double networkSynchronization,
            Configuration configuration,
            String version) {}

    record Configuration(String indexes) {}

    private record Report(int status, @Nullable BlockRef tip, Health health) {}

    /** 200 near the tip, 202 while behind, and 503 without a node. */
    Resource health(Context request) {
        Report report = report();
        return answer(request.status(report.status()), report);
    }

    Resource metrics(Context request) {
        return answer(request, report());
    }

    private Report report() {
        try {
            return snapshots.readUnfinished(this::report);
        } catch (Problem noDatabaseOrNoBlock) {
            return new Report(
                    503, null, new Health(DISCONNECTED, null, null, null, null, new Configuration(DEFERRED), VERSION));
        }
    }

    private Report report(Snapshot snapshot) {
        SyncState state = SyncState.read(snapshot);
        Sync sync = IndexStatus.of(snapshot, thresholds).sync();
        BlockRef tip = snapshot.tip();
        boolean hasBlock = tip.slot() != Point.GENESIS_SLOT;
        boolean connected = state.hearsANode(thresholds.silence()) && state.fault() == null;
        int whileConnected = sync.reason() == null ? 200 : 202;
        return new Report(
                connected ? whileConnected : 503,
                tip,
                new Health(
                        connected ? CONNECTED : DISCONNECTED,
                        hasBlock ? tip.slot() : null,
                        state.nodeSlot(),
                        hasBlock ? sync.tipAgeSeconds() : null,
                        sync.reason() == null ? 1 : shareReached(snapshot, sync.tipAgeSeconds()),
                        new Configuration(state.indexesToBuild() > 0 ? DEFERRED : INSTALLED),
                        VERSION));
    }

    /** The share of the time since the network's start that the index has reached, to five places. */
    private static double shareReached(Snapshot snapshot, long secondsBehind) {
        Timeline timeline = snapshot.network().timeline();
        long reached = Math.max(
                0,
                Duration.between(
                                timeline.start(), timeline.timeOf(snapshot.tip().slot()))
                        .toSeconds());
        return Math.floor(1e5 * reached / Math.max(1, reached + secondsBehind)) / 1e5;
    }

    private static Resource answer(Context request, Report report) {
        BlockRef tip = report.tip();
        if (tip != null) {
            KupoAnswers.nameTip(request, tip);
        }
        String accept = Objects.toString(request.header("Accept"), "application/json");
        return accept.contains("application/json") && !accept.contains("text/plain")
                ? KupoAnswers.json(report.health())
                : new Resource(
                        "text/plain;charset=utf-8", prometheus(report.health()).getBytes(UTF_8));
    }

    private static String prometheus(Health health) {
        return metric(
                        "configuration_indexes",
                        "gauge",
                        health.configuration().indexes().equals(INSTALLED) ? 1 : 0)
                + metric("connection_status", "gauge", health.connectionStatus().equals(CONNECTED) ? 1 : 0)
                + metric("most_recent_checkpoint", "counter", health.mostRecentCheckpoint())
                + metric("most_recent_node_tip", "counter", health.mostRecentNodeTip())
                + metric("network_synchronization", "gauge", health.networkSynchronization())
                + metric("seconds_since_last_block", "gauge", health.secondsSinceLastBlock());
    }

    private static String metric(String name, String type, @Nullable Number value) {
        return value == null ? "" : "# TYPE kupo_" + name + " " + type + "\nkupo_" + name + " " + value + "\n";
    }
}
