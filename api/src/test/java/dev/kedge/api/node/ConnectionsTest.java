package dev.kedge.api.node;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.indexer.support.TestChain;
import java.io.IOException;
import java.util.HexFormat;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ConnectionsTest extends WithANode {
    @Test
    void requestsShareOneConnectionToTheNodeAndMakeAnotherAfterItsRestart() throws IOException {
        add(Map.of(TestChain.key(1), 7L));

        for (int start = 0; start < 2; start++) {
            for (int round = 0; round < 3; round++) {
                String tx = HexFormat.of()
                        .formatHex(chain.tx().fee(3L * start + round).build().whole());
                assertThat(http.post("/v1/transactions", tx).status()).isEqualTo(202);
                assertThat(http.get("/v1/parameters").status()).isEqualTo(200);
                assertThat(http.get("/v1/accounts/" + TestChain.reward(1))
                                .ok()
                                .get("rewards")
                                .asText())
                        .isEqualTo("7");
            }
            assertThat(node.relay.script().connections()).isOne();
            node.relay.close();
            node.start();
        }
        assertThat(node.submitted).hasSize(6);
    }
}
