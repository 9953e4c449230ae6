package dev.kedge.api.status;

import static dev.kedge.indexer.support.Following.awaitTip;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.kedge.api.Api;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestSettings;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.indexer.follow.Follower;
import dev.kedge.indexer.support.Following;
import dev.kedge.node.Timeouts;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** Each reason for red that the tip's age does not show. */
class HealthTest extends WithAYoungChain {
    @Test
    void aSilentPeerAndADeadWriterTurnItRedThoughTheTipIsFresh() throws Exception {
        HealthThresholds shortSilence = new HealthThresholds(HOUR, Duration.ofSeconds(3));
        try (Api watchful = new Api(index.url, TestSettings.of(0, 2, 2, shortSilence, null))) {
            Http health = new Http(watchful.port());
            try (Follower follower = Following.of(node)
                    .timeouts(new Timeouts(HOUR, HOUR, HOUR, HOUR, Duration.ofMillis(50)))
                    .into(index)) {
                awaitTip(index.url, node.tip().hash());
                awaitState(health, "synced", "");
                assertThat(http.get("/kupo/health")
                                .ok()
                                .get("most_recent_node_tip")
                                .asLong())
                        .isEqualTo(node.tip().slot());
                node.relay.script().stall(true);
                awaitState(health, "disconnected", "heard from no node for");
                node.relay.script().stall(false);
                awaitState(health, "synced", "");
            }
            awaitState(health, "stopped", "No writer has reported for");
        }
    }

    @Test
    void whileCatchingUpItShowsHowFarItIs() {
        index.writer().startAtGenesis(node.genesis(), false);
        index.writer().report().hear(new BlockRef(node.tip().point(), 500), Duration.ZERO);
        index.append(node.blocks);
        assertThat(http.get("/health/ready").body().get("detail").asText())
                .isEqualTo("The index is at height 4 of 500.");
        assertThat(http.metric("kedge_lag_blocks")).isEqualTo(496);
    }

    /** Until all three routes agree, since a stall of the machine changes the state between two requests. */
    private static void awaitState(Http health, String state, String reason) {
        await().atMost(Duration.ofMinutes(2)).pollInSameThread().untilAsserted(() -> {
            assertThat(health.get("/v1/tip").body().at("/sync/state").asText()).isEqualTo(state);
            Http.Answer ready = health.get("/health/ready");
            assertThat(ready.status()).isEqualTo(state.equals("synced") ? 200 : 503);
            assertThat(ready.body().path("detail").asText()).contains(reason);
            assertThat(health.get("/kupo/health").status()).isEqualTo(ready.status());
        });
    }
}
