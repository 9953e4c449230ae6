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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Small chains after reports from users of other indexers, with the right answers that lie beside them. */
class ReportedCasesTest {
    private static final ObjectMapper JSON = new ObjectMapper();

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
                "native-deep.hex"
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
            } else if (field.startsWith("[].")) {
                assertThat(Http.texts(answer, "/" + field.substring(3))).isEqualTo(Http.texts(row.get("right"), ""));
            } else {
                assertThat(answer.get(field)).isEqualTo(row.get("right"));
            }
        }
    }
}
