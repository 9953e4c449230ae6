package dev.kedge.api.blockfrost;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.SharedChain;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the routes that need the ledger to what db-sync and a separate calculation recorded of preview. */
class PreviewLedgerRoutesTest {
    private static final int LAST_EPOCH = 13;

    private final Http http = TestIndex.preview().http();
    private final JsonNode accounts = SharedChain.expected("../../ledger/preview-accounts.json");

    @Test
    void eachEpochHasTheRecordedStakesAndNonce() {
        JsonNode nonces = SharedChain.expected("../../ledger/recorded/preview-nonces.json");
        List<String> stakes = new ArrayList<>();
        for (int epoch = 0; epoch < LAST_EPOCH; epoch++) {
            for (JsonNode row : all("/epochs/" + epoch + "/stakes")) {
                stakes.add(epoch + " " + fields(row, "stake_address", "pool_id", "amount"));
            }
            assertThat(get("/epochs/" + epoch + "/parameters").get("nonce"))
                    .isEqualTo(nonces.get(epoch).get("nonce"));
        }
        assertThat(stakes).containsExactlyInAnyOrderElementsOf(recorded("stakes", "pool"));
    }

    @Test
    void eachAccountHasTheRecordedRewards() {
        assertThat(Http.texts(accounts.get("rewards"), "/account").stream()
                        .distinct()
                        .flatMap(account -> get("/accounts/" + account + "/rewards")
                                .valueStream()
                                .filter(row -> row.get("epoch").asInt() >= 10)
                                .map(row -> row.get("epoch") + " " + account + " " + fields(row, "type", "amount"))))
                .containsExactlyInAnyOrderElementsOf(recorded("rewards", "type"));
    }

    @Test
    void theNetworkHasTheRecordedPotsAndThePoolsAddUpToItsStake() {
        JsonNode pots =
                SharedChain.expected("../../ledger/recorded/preview-pots.json").get(LAST_EPOCH - 1);
        JsonNode network = get("/network");
        long max = 45_000_000_000_000_000L;
        assertThat(fields(network.get("supply"), "treasury", "reserves", "max", "total"))
                .isEqualTo(fields(pots, "treasury", "reserves") + " " + max + " "
                        + (max - pots.get("reserves").asLong()));
        assertThat(all("/pools/extended").stream()
                        .mapToLong(pool -> pool.get("live_stake").asLong())
                        .sum())
                .isEqualTo(network.at("/stake/live").asLong());
        assertThat(all("/epochs/" + LAST_EPOCH + "/stakes").stream()
                        .mapToLong(row -> row.get("amount").asLong())
                        .sum())
                .isEqualTo(network.at("/stake/active").asLong());
    }

    @Test
    void aPoolsLiveStakeIsThatOfItsDelegatorsAndItsFileIsItsLastCertificates() {
        List<JsonNode> pools = all("/pools/extended");
        assertThat(pools).anyMatch(pool -> pool.get("metadata").isObject());
        for (JsonNode pool : pools.subList(0, 12)) {
            String path = "/pools/" + pool.get("hex").asText();
            assertThat(all(path + "/delegators").stream()
                            .mapToLong(row -> row.get("live_stake").asLong())
                            .sum())
                    .isEqualTo(pool.get("live_stake").asLong());
            List<String> registrations = Http.texts(get(path).get("registration"), "");
            JsonNode file = get("/txs/" + registrations.get(registrations.size() - 1) + "/pool_updates")
                    .at("/0/metadata");
            assertThat(get(path + "/metadata").path("url").textValue())
                    .isEqualTo(file.get("url").textValue());
            assertThat(pool.at("/metadata/hash").textValue())
                    .isEqualTo(file.get("hash").textValue());
        }
    }

    @Test
    void alonzosParametersAreThoseOfTheGenesisFilesWithThePriceOfAWord() {
        assertThat(fields(
                        get("/epochs/0/parameters"),
                        "decentralisation_param",
                        "min_utxo",
                        "coins_per_utxo_size",
                        "protocol_major_ver"))
                .isEqualTo("1 34482 34482 6");
    }

    private List<String> recorded(String list, String third) {
        return accounts.get(list)
                .valueStream()
                .map(row -> fields(row, "epoch", "account", third, "lovelace"))
                .toList();
    }

    private List<JsonNode> all(String list) {
        return Stream.iterate(1, page -> page + 1)
                .map(page -> get(list + "?count=40&page=" + page))
                .takeWhile(page -> !page.isEmpty())
                .flatMap(JsonNode::valueStream)
                .toList();
    }

    private JsonNode get(String path) {
        return http.get("/api/v0" + path).ok();
    }

    private static String fields(JsonNode row, String... names) {
        return Stream.of(names).map(name -> row.required(name).asText()).collect(Collectors.joining(" "));
    }
}
