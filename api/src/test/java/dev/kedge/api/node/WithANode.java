package dev.kedge.api.node;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.api.support.TestLedger;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.parameters.NumberedParameters;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.ForgedTx;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;

/** An index of a chain that a test writes, with no ledger, and a node that has the same blocks. */
abstract class WithANode {
    static final Duration AMPLE = Duration.ofMinutes(1);

    final TestChain chain = TestChain.withoutLedger();
    final TestIndex index = TestIndex.of(chain);
    final TestLedger node = new TestLedger();
    final Http http = index.http(node.settings(AMPLE), null);

    @AfterEach
    void close() throws IOException {
        index.close();
        node.close();
    }

    /** Adds a block to both. */
    void add(Map<Credential, Long> rewards, ForgedTx... transactions) {
        index.append(node.add(chain.add(transactions), NumberedParameters.conway(), rewards));
    }

    static void assertFails(Http.Answer answer, int status, String... words) {
        assertThat(answer.status()).as("%s", answer.body()).isEqualTo(status);
        assertThat(answer.body()
                        .path(answer.body().has("detail") ? "detail" : "message")
                        .asText())
                .contains(words);
    }
}
