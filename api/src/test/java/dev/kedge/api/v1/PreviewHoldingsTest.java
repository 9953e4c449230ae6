package dev.kedge.api.v1;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.indexer.support.Preview;
import java.math.BigInteger;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** State on the real preview chain, against answers that a separate decoder computed. */
class PreviewHoldingsTest {
    private final Http http = TestIndex.preview().http();
    private final JsonNode expected = Preview.expected();

    @ParameterizedTest
    @CsvSource({"tip,atTip", "earlier,atEarlier"})
    void holdingsAreExactAtBothBlocks(String block, String field) {
        expected.get("keys").properties().forEach(key -> {
            String query = "?part=any&address=" + key.getKey() + "&until="
                    + expected.get(block).get("hash").asText();
            JsonNode holdings = key.getValue().get(field);
            JsonNode balance = http.get("/v1/balance" + query).ok();
            holdings.properties()
                    .forEach(fact -> assertThat(balance.get(fact.getKey()))
                            .as("%s of %s", fact.getKey(), key.getKey())
                            .isEqualTo(fact.getValue()));

            List<JsonNode> utxos = http.walk("/v1/utxos" + query + "&limit=250");
            assertThat(utxos).hasSize(holdings.get("utxos").asInt());
            assertThat(sum(Http.texts(utxos, "/lovelace")))
                    .isEqualTo(holdings.get("lovelace").asText());
            balance.get("assets")
                    .properties()
                    .forEach(asset -> assertThat(held(utxos, asset.getKey()))
                            .isEqualTo(asset.getValue().asText()));
        });
    }

    @Test
    void theWholeSetHasItsTotals() {
        List<JsonNode> utxos = http.walk("/v1/utxos?limit=1000");
        assertThat(utxos).hasSize(expected.at("/totals/utxos").asInt());
        assertThat(sum(Http.texts(utxos, "/lovelace")))
                .isEqualTo(expected.at("/totals/lovelace").asText());
    }

    @Test
    void suppliesAreExactAndEqualBothTheMintsAndTheHoldings() {
        String earlier = "&until=" + expected.at("/earlier/hash").asText();
        expected.get("assetsOfPolicy").properties().forEach(policy -> {
            assertThat(http.walk("/v1/assets?include=supply&policy=" + policy.getKey(), "/supply"))
                    .isEqualTo(Http.texts(policy.getValue(), "/supply"));
            for (String until : List.of("", earlier)) {
                List<JsonNode> utxos = http.walk("/v1/utxos?limit=1000&policy=" + policy.getKey() + until);
                List<JsonNode> assets = http.walk("/v1/assets?include=supply&policy=" + policy.getKey() + until);
                assets.forEach(asset -> assertThat(
                                held(utxos, policy.getKey() + asset.get("name").asText()))
                        .isEqualTo(asset.get("supply").asText()));
                assets.stream().limit(2).forEach(asset -> {
                    String id = policy.getKey() + asset.get("name").asText();
                    String supply = asset.get("supply").asText();
                    assertThat(sum(http.walk("/v1/mints?asset=" + id + until, "/quantity")))
                            .isEqualTo(supply);
                    assertThat(held(
                                    http.walk("/v1/utxos?asset="
                                            + asset.get("fingerprint").asText() + until),
                                    id))
                            .isEqualTo(supply);
                    assertThat(http.get("/v1/assets/" + id + until.replace('&', '?'))
                                    .ok()
                                    .get("supply")
                                    .asText())
                            .isEqualTo(supply);
                });
            }
        });
    }

    @Test
    void failedTransactionsShowWhatTookEffect() {
        assertThat(http.walk("/v1/transactions?valid=false", "/hash"))
                .isEqualTo(Http.texts(expected.get("failedTransactions"), "/hash"));
        for (JsonNode failed : expected.get("failedTransactions")) {
            JsonNode tx =
                    http.get("/v1/transactions/" + failed.get("hash").asText()).ok();
            assertThat(tx.at("/inputs/0/tx").asText() + "#" + tx.at("/inputs/0/index"))
                    .isEqualTo(failed.at("/consumed/0").asText());
            assertThat(tx.get("outputs")).hasSize(1);
            failed.at("/created/0")
                    .properties()
                    .forEach(fact ->
                            assertThat(tx.at("/outputs/0/" + fact.getKey())).isEqualTo(fact.getValue()));
            assertThat(tx.get("fee").asLong())
                    .isEqualTo(tx.at("/inputs/0/lovelace").asLong() - 7_000_000);
            assertThat(Transaction.decode(HexFormat.of().parseHex(tx.get("cbor").asText()))
                            .hash())
                    .hasToString(failed.get("hash").asText());
        }
    }

    private static String held(List<JsonNode> utxos, String asset) {
        return sum(utxos.stream()
                .map(utxo -> utxo.get("assets").path(asset).asText("0"))
                .toList());
    }

    private static String sum(List<String> quantities) {
        return quantities.stream()
                .map(BigInteger::new)
                .reduce(BigInteger.ZERO, BigInteger::add)
                .toString();
    }
}
