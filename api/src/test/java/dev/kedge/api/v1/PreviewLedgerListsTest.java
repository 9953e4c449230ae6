package dev.kedge.api.v1;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.SharedChain;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds v1's answers on the real preview blocks to what db-sync, Blockfrost and a separate calculation recorded. */
class PreviewLedgerListsTest {
    private static final int LAST_EPOCH = 13;
    private static final String FIRST_POOL = "pool16h8ugt8k0a4kxa5g6x062zjrgfjc7cehpw0ze8374axlul76932";

    private final Http http = TestIndex.preview().http();

    @Test
    void beforeConwayNobodyGoverns() {
        JsonNode committee = http.get("/v1/committee").ok();

        assertThat(committee.required("members")).isEmpty();
        assertThat(line(committee, "threshold action constitution")).isEqualTo("null null null");
        assertThat(http.walk("/v1/dreps")).isEmpty();
        assertThat(http.walk("/v1/proposals")).isEmpty();
    }

    @Test
    void thePotsAndNoncesAreTheRecordedOnes() {
        List<JsonNode> listed = http.walk("/v1/epochs?limit=5");
        assertThat(listed).hasSize(1 + LAST_EPOCH);
        for (int epoch = 1; epoch <= LAST_EPOCH; epoch++) {
            JsonNode pots = recorded("recorded/preview-pots.json").get(epoch - 1);
            JsonNode nonce = recorded("recorded/preview-nonces.json").get(epoch);
            JsonNode item = listed.get(epoch);
            assertThat(List.of(item.get("epoch"), nonce.get("epoch_no"))).containsOnly(pots.get("epoch_no"));
            assertThat(line(item.get("pots"), "treasury reserves fees deposits utxo"))
                    .as("the pots of epoch %d", epoch)
                    .isEqualTo(line(pots, "treasury reserves fees deposits utxo"));
            assertThat(item.get("nonce")).isEqualTo(nonce.get("nonce"));
            assertThat(withoutUntil("/v1/epochs/" + epoch)).isEqualTo(item);
        }
        assertThat(withoutUntil("/v1/epochs/latest")).isEqualTo(listed.get(LAST_EPOCH));
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 10})
    void anEpochsTimesAndTotalsAreBlockfrosts(int epoch) throws IOException {
        JsonNode theirs = blockfrost("/epochs/" + epoch);
        JsonNode ours = http.get("/v1/epochs/" + epoch).ok();

        assertThat(line(ours, "blocks transactions output fees activeStake"))
                .isEqualTo(line(theirs, "block_count tx_count output fees active_stake"));
        assertThat(Instant.parse(ours.get("start").asText()).getEpochSecond())
                .isEqualTo(theirs.get("start_time").asLong());
        assertThat(Instant.parse(ours.get("end").asText()).getEpochSecond())
                .isEqualTo(theirs.get("end_time").asLong());
        assertThat(http.walk("/v1/blocks?limit=1000&epoch=" + epoch, "/epoch"))
                .hasSize(theirs.get("block_count").asInt())
                .containsOnly(String.valueOf(epoch));
    }

    @Test
    void everyStakeIsTheRecordedOne() {
        String epochs = IntStream.rangeClosed(0, 12).mapToObj(String::valueOf).collect(Collectors.joining(","));

        assertThat(lines(http.walk("/v1/stakes?limit=37&epoch=" + epochs), "epoch account pool lovelace"))
                .isNotEmpty()
                .containsExactlyInAnyOrderElementsOf(
                        lines(recorded("preview-accounts.json").get("stakes"), "epoch account pool lovelace"));
    }

    @Test
    void everyRewardIsTheRecordedOne() {
        assertThat(lines(http.walk("/v1/rewards?limit=37&epoch=10,11"), "epoch account type lovelace"))
                .isNotEmpty()
                .containsExactlyInAnyOrderElementsOf(
                        lines(recorded("preview-accounts.json").get("rewards"), "epoch account type lovelace"));
    }

    @Test
    void aRewardIsListedAtTheFirstBlockOfTheEpochThatPaysIt() {
        JsonNode paying = http.get("/v1/blocks?epoch=12&limit=1").ok().at("/items/0");
        String before = "&until=" + (paying.get("height").asLong() - 1);

        assertThat(http.walk("/v1/rewards?epoch=10", "/block/hash"))
                .containsOnly(paying.get("hash").asText());
        assertThat(http.walk("/v1/rewards?epoch=10" + before)).isEmpty();
    }

    @Test
    void thePoolsActiveStakesAreTheRecordedStakesAddedUp() {
        String until =
                "until=" + http.get("/v1/epochs/12").ok().at("/block/hash").asText();
        Map<String, Long> expected = recorded("preview-accounts.json")
                .get("stakes")
                .valueStream()
                .filter(row -> row.get("epoch").asInt() == 12)
                .collect(Collectors.toMap(
                        row -> row.get("pool").asText(),
                        row -> row.get("lovelace").asLong(),
                        Long::sum));

        List<JsonNode> pools = http.walk("/v1/pools?sort=-activeStake&limit=17&" + until);

        assertThat(pools.stream().map(pool -> pool.get("activeStake").asLong()).toList())
                .isSortedAccordingTo(Comparator.reverseOrder());
        assertThat(pools.subList(0, expected.size()).stream()
                        .collect(Collectors.toMap(
                                pool -> pool.get("pool").asText(),
                                pool -> pool.get("activeStake").asLong())))
                .isEqualTo(expected);
        assertThat(Http.texts(pools.subList(expected.size(), pools.size()), "/activeStake"))
                .containsOnly("0");
    }

    @Test
    void aPoolsBlocksAndRelaysAreBlockfrosts() throws IOException {
        JsonNode pool = http.get("/v1/pools/" + FIRST_POOL).ok();
        List<String> blocks = http.walk("/v1/blocks?limit=1000&producer=" + FIRST_POOL, "/hash");

        assertThat(blocks)
                .hasSize(pool.get("blocks").asInt())
                .startsWith(Http.texts(blockfrost("/pools/" + FIRST_POOL + "/blocks"), "")
                        .toArray(String[]::new));
        assertThat(lines(pool.get("relays"), "dns port"))
                .isEqualTo(lines(blockfrost("/pools/" + FIRST_POOL + "/relays"), "dns port"));
    }

    private JsonNode withoutUntil(String path) {
        return ((ObjectNode) http.get(path).ok()).without("until");
    }

    private static List<String> lines(Iterable<JsonNode> rows, String fields) {
        List<String> lines = new ArrayList<>();
        rows.forEach(row -> lines.add(line(row, fields)));
        return lines;
    }

    private static String line(JsonNode row, String fields) {
        return Stream.of(fields.split(" ", -1))
                .map(field -> row.required(field).asText())
                .collect(Collectors.joining(" "));
    }

    private static JsonNode recorded(String file) {
        return SharedChain.expected("../../ledger/" + file);
    }

    private static JsonNode blockfrost(String path) throws IOException {
        return new ObjectMapper()
                        .readerFor(JsonNode.class)
                        .<JsonNode>readValues(
                                Files.readString(SharedChain.path("expected/blockfrost-preview-ledger.jsonl")))
                        .readAll()
                        .stream()
                        .filter(recorded -> recorded.get("path").asText().equals(path))
                        .findFirst()
                        .orElseThrow()
                        .get("response");
    }
}
