package dev.kedge.api.blockfrost;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.Sdks;
import dev.kedge.api.support.TestIndex;
import dev.kedge.api.support.TestOgmios;
import dev.kedge.indexer.support.TestChain;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class EvaluationTest {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final String EVALUATE = "/api/v0/utils/txs/evaluate";

    private final TestIndex index = TestIndex.of(new TestChain());
    private final TestOgmios ogmios = new TestOgmios();
    private final Http http = index.http(ogmios.settings(), null);

    @AfterEach
    void close() {
        ogmios.close();
        index.close();
    }

    @Test
    void lucidGetsItsBudgetsAndOgmiosItsOwnFormOfTheQuestion() throws IOException {
        try (Sdks sdks = new Sdks(http)) {
            assertThat(sdks.call(Sdks.LUCID, "evaluate", "84a0")).isEqualTo(JSON.readTree("""
                    [{"redeemer_tag": "spend", "redeemer_index": 0, "ex_units": {"mem": 5, "steps": 6}},
                     {"redeemer_tag": "withdraw", "redeemer_index": 1, "ex_units": {"mem": 7, "steps": 8}}]"""));
        }
        assertThat(ogmios.asked.get("method").asText()).isEqualTo("evaluateTransaction");
        assertThat(ogmios.asked.at("/params/transaction/cbor").asText()).isEqualTo("84a0");
    }

    @Test
    void additionalOutputsAreTranslatedFromEitherSpelling() throws IOException {
        String policy = "ab".repeat(28);
        http.post(EVALUATE + "/utxos", """
                {"cbor": "hKA=", "additionalUtxoSet": [
                  [{"txId": "aa", "index": 1}, {"address": "a", "value": {"coins": "2", "assets": {"%1$s.01": 3, "%1$s": 4}}, "datum_hash": "dd"}],
                  [{"txId": "bb", "index": 0}, {"address": "b", "value": {"ada": {"lovelace": 5}, "%1$s": {"02": 6}},
                    "datumHash": "dd", "datum": "07", "script": {"plutus:v3": "4101"}}]]}
                """.formatted(policy)).ok();
        assertThat(ogmios.asked.get("params")).isEqualTo(JSON.readTree("""
                {"transaction": {"cbor": "84a0"}, "additionalUtxo": [
                  {"transaction": {"id": "aa"}, "index": 1, "address": "a", "value": {"ada": {"lovelace": 2}, "%1$s": {"01": 3, "": 4}}, "datumHash": "dd"},
                  {"transaction": {"id": "bb"}, "index": 0, "address": "b", "value": {"ada": {"lovelace": 5}, "%1$s": {"02": 6}},
                    "datum": "07", "script": {"language": "plutus:v3", "cbor": "4101"}}]}
                """.formatted(policy)));
        assertThat(http.post(EVALUATE + "/utxos", "{}").status()).isEqualTo(400);
        assertThat(http.post(EVALUATE + "/utxos", "{\"cbor\": \"80\", \"additionalUtxoSet\": [[{}]]}")
                        .status())
                .isEqualTo(400);
    }

    @Test
    void failuresComeInTheOlderEnvelopeUnlessTheNewerIsAskedFor() {
        ogmios.outcome = """
                "error": {"code": 3010, "message": "m", "data": [{"validator": {"index": 2, "purpose": "publish"},
                  "error": {"code": 3012, "message": "m", "data": {"validationError": "no", "traces": ["t"]}}}]}""";
        assertThat(http.post(EVALUATE, "84a0")
                        .ok()
                        .at("/result/EvaluationFailure/ScriptFailures")
                        .toString())
                .isEqualTo("{\"certificate:2\":[{\"validatorFailed\":{\"error\":\"no\",\"traces\":[\"t\"]}}]}");
        assertThat(http.post(EVALUATE + "?version=6", "84a0")
                        .ok()
                        .at("/error/code")
                        .asInt())
                .isEqualTo(3010);
        ogmios.outcome = "\"error\": {\"code\": -32602, \"message\": \"Invalid transaction\"}";
        JsonNode fault = http.post(EVALUATE, "80").ok();
        assertThat(List.of(fault.get("type").asText(), fault.at("/fault/string").asText()))
                .containsExactly("jsonwsp/fault", "Invalid transaction");
    }

    @Test
    void noOgmiosIsA501AndABrokenOneA503() {
        for (String path : List.of(EVALUATE, EVALUATE + "/utxos")) {
            Http.Answer answer = index.http().post(path, "{}");
            assertThat(answer.status()).isEqualTo(501);
            assertThat(answer.body().get("message").asText()).contains("--ogmios");
        }
        ogmios.outcome = "\"something\": 1";
        assertThat(http.post(EVALUATE, "84a0").status()).isEqualTo(503);
        ogmios.close();
        assertThat(http.post(EVALUATE, "84a0").status()).isEqualTo(503);
    }
}
