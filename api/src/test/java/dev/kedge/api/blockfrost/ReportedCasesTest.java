package dev.kedge.api.blockfrost;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.SharedChain;
import dev.kedge.cardano.network.NodeConfig;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Small chains after reports from users of other indexers, with the right answers that lie beside them. */
class ReportedCasesTest {
    private static final ObjectMapper JSON = new ObjectMapper();

    @Test
    void twoProposalsOfOneTransactionAreListedAndOnePaysSevenAda() {
        try (TestIndex index = TestIndex.ofCase("proposals.hex")) {
            String proposals = "/api/v0/governance/proposals";
            List<String> ids = Http.texts(index.http().get(proposals).ok(), "/id");
            assertThat(ids.stream()
                            .map(id -> index.http()
                                    .get(proposals + "/" + id)
                                    .ok()
                                    .get("deposit")
                                    .asText()))
                    .containsExactly("100000000000", "100000000000");
            assertThat(ids.stream()
                            .flatMap(
                                    id -> Http.texts(
                                            index.http()
                                                    .get(proposals + "/" + id + "/withdrawals")
                                                    .ok(),
                                            "/amount")
                                            .stream()))
                    .containsExactly("7000000");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "account-addresses-order.hex",
                "account-assets-order.hex",
                "withdrawals-order.hex",
                "mir-count.hex",
                "cip25-files-invalid.hex",
                "drep-version9-private.hex",
                "handle-virtual.hex",
                "native-deep.hex",
                "registration-deposit.hex",
                "redeemers.hex",
                "pool-list.hex"
            })
    void eachHasItsRightAnswer(String chain) throws IOException {
        Path cases = SharedChain.path("../cases");
        JsonNode row = JSON.readTree(cases.resolve("cases.json").toFile())
                .valueStream()
                .filter(one -> one.get("chain").asText().equals(chain))
                .findFirst()
                .orElseThrow();
        try (TestIndex index = new TestIndex()) {
            index.importFiles(
                    NodeConfig.read(cases.resolve(row.get("config").asText())), false, 1 << 20, cases.resolve(chain));
            JsonNode answer = index.http().get(row.get("ask").asText()).ok();
            String field = row.get("field").asText();

            if (chain.equals("native-deep.hex")) {
                // This row gives its answer in words.
                assertThat(answer.get(field).toString())
                        .matches("(\\{\"type\":\"all\",\"scripts\":\\[){40}\\{\"type\":\"sig\",[^{]+}(]}){40}");
            } else if (field.equals("contains")) {
                assertThat(answer).contains(row.get("right"));
            } else if (field.equals("[].[purpose, script_hash]")) {
                // This row lists them by purpose, and Blockfrost's txs_hash_redeemers.sql orders them by their indexes
                // alone.
                assertThat(Http.texts(answer, "/tx_index")).containsExactly("0", "0", "1", "1", "2");
                assertThat(answer.valueStream().map(run -> (JsonNode)
                                JSON.createArrayNode().add(run.get("purpose")).add(run.get("script_hash"))))
                        .containsExactlyInAnyOrderElementsOf(row.get("right"));
            } else if (field.startsWith("[0].")) {
                assertThat(answer.get(0).get(field.substring(4))).isEqualTo(row.get("right"));
            } else if (field.startsWith("[].")) {
                assertThat(Http.texts(answer, "/" + field.substring(3))).isEqualTo(Http.texts(row.get("right"), ""));
            } else {
                assertThat(answer.get(field)).isEqualTo(row.get("right"));
            }
        }
    }
}
