package dev.kedge.api.status;

import static dev.kedge.indexer.support.Following.awaitTip;
import static dev.kedge.indexer.support.Following.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.cardano.Hash;
import dev.kedge.indexer.follow.Follower;
import dev.kedge.indexer.support.Following;
import dev.kedge.indexer.support.Programs;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MetricsTest extends WithAYoungChain {
    /** Too long to turn up in a sample's value by chance. */
    private static final String LABEL = "31337313373133731";

    @Test
    void metricsCountWhatHappenedAndHoldNoCallersText() throws Exception {
        try (Follower follower = Following.of(node).meteredIn(api.meters()).into(index)) {
            awaitTip(index.url, node.tip().hash());
            Hash orphan = node.tip().hash();
            node.fork(2, 3);
            eventually(() -> http.metric("kedge_ingested_blocks_total") == 8);
            http.get("/v1/blocks?until=" + orphan);
            http.get("/v1/transactions?metadataLabel=" + LABEL).ok();
            for (String path : List.of("/v1/blocks/stranger", "/v1/stranger", "/stranger", "/v1/assets?stranger=1")) {
                http.get(path);
            }
            eventually(() -> http.metric("kedge_problems_total") == 4);

            assertThat(http.get("/metrics").raw().body())
                    .doesNotContain("stranger", LABEL)
                    .contains(
                            "kedge_tip_height 5.0",
                            "kedge_ready 1.0",
                            "kedge_writer 1.0",
                            "kedge_lag_blocks 0.0",
                            "kedge_rollback_depth_count 1",
                            "kedge_rollback_depth_sum 2.0",
                            "kedge_problems_total{code=\"rolled_back\"} 1.0",
                            "kedge_short_pages_total{cause=\"budget\",list=\"transactions\"} 1.0",
                            "kedge_requests_seconds_count{route=\"/v1/blocks\",status=\"409\",waited=\"false\"} 1",
                            "kedge_requests_seconds_bucket{route=\"/v1/blocks/{block}\"",
                            "hikaricp_connections_max{pool=\"api\"} 2.0");
            assertThat(http.metric("kedge_ingested_transactions_total")).isPositive();
        }
    }

    @Test
    void promtoolFindsNothingWrongWithTheMetrics(@TempDir Path folder) throws Exception {
        try (Follower follower = Following.of(node).meteredIn(api.meters()).into(index)) {
            awaitTip(index.url, node.tip().hash());
            awaitTip(index.url, node.fork(2, 3).tip().hash());
            http.get("/v1/transactions?metadataLabel=" + LABEL).ok();
            assertThat(Programs.run(folder, http.get("/metrics").raw().body(), "promtool", "check", "metrics"))
                    .isEqualTo(new Programs.Outcome(0, ""));
        }
    }
}
