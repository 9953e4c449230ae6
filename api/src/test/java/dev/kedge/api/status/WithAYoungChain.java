package dev.kedge.api.status;

import dev.kedge.api.Api;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.api.support.TestSettings;
import dev.kedge.indexer.support.TestNode;
import dev.kedge.simulator.chain.ChainShape;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.AfterEach;

/** An empty index with an API on it, and a node whose five blocks are of this moment. */
abstract class WithAYoungChain {
    static final Duration HOUR = Duration.ofHours(1);

    final TestIndex index = new TestIndex();
    final TestNode node = new TestNode(ChainShape.small(1).withStart(Instant.now()), null).grow(5);
    final Api api = new Api(index.url, TestSettings.of(0, 2, 2, new HealthThresholds(HOUR, HOUR), null));
    final Http http = new Http(api.port());

    @AfterEach
    void close() throws IOException {
        try (index;
                node) {
            api.close();
        }
    }
}
