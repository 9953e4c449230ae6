package dev.kedge.api.blockfrost;

import static org.assertj.core.api.Assertions.assertThat;

import com.bloxbean.cardano.client.crypto.Bech32;
import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.address.Address;
import dev.kedge.simulator.chain.Cast;
import dev.kedge.simulator.chain.ChainGenerator;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.simulator.forge.ForgedBlock;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The stored totals of addresses and accounts are the sums of their movements. */
class TotalsTest {
    private final ChainGenerator generator = new ChainGenerator(ChainShape.small(2));
    private final List<ForgedBlock> blocks = new ArrayList<>();

    @Test
    void afterAFirstSyncAndThroughForks() {
        try (TestIndex index = new TestIndex()) {
            index.writer().startAtGenesis(generator.genesis(), true);
            index.append(grow(15)).append(grow(15)).writer().buildIndexes();
            assertSumsOfMovements(index.http());
            for (int depth : List.of(1, 12, 4)) {
                generator.undo(depth);
                blocks.subList(blocks.size() - depth, blocks.size()).clear();
                index.switchTo(blocks.get(blocks.size() - 1).header().hash(), grow(5));
                assertSumsOfMovements(index.http());
            }
        }
    }

    private List<ForgedBlock> grow(int count) {
        List<ForgedBlock> branch = Stream.generate(generator::next).limit(count).toList();
        blocks.addAll(branch);
        return branch;
    }

    private void assertSumsOfMovements(Http http) {
        Cast cast = generator.cast();
        Address account = Address.reward(cast.busiestStake(), 0);
        assertSums(http, "/addresses/" + cast.busiestAddress(), "address=" + cast.busiestAddress());
        assertSums(
                http,
                "/addresses/" + Bech32.encode(cast.busiestKey().hash(), "addr_vkh"),
                "part=payment&address=" + cast.busiestKey());
        assertSums(http, "/accounts/" + account + "/addresses", "part=stake&address=" + account);
    }

    private static void assertSums(Http http, String owner, String filter) {
        List<JsonNode> movements = http.walk("/v1/movements?limit=100&" + filter);
        JsonNode totals = http.get("/api/v0" + owner + "/total").ok();

        assertThat(amounts(totals.get("received_sum")))
                .as(owner)
                .isEqualTo(sum(movements, "created"))
                .hasSizeGreaterThan(1);
        assertThat(amounts(totals.get("sent_sum"))).as(owner).isEqualTo(sum(movements, "spent"));
        assertThat(totals.get("tx_count").asLong())
                .as(owner)
                .isEqualTo(Http.texts(movements, "/tx").stream().distinct().count());
    }

    private static Map<String, BigInteger> amounts(JsonNode list) {
        Map<String, BigInteger> byUnit = new TreeMap<>();
        list.forEach(amount -> byUnit.put(
                amount.get("unit").asText(),
                new BigInteger(amount.get("quantity").asText())));
        return byUnit;
    }

    private static Map<String, BigInteger> sum(List<JsonNode> movements, String kind) {
        Map<String, BigInteger> byUnit = new TreeMap<>(Map.of("lovelace", BigInteger.ZERO));
        for (JsonNode movement : movements) {
            if (movement.get("kind").asText().equals(kind)) {
                byUnit.merge(
                        "lovelace",
                        new BigInteger(movement.at("/output/lovelace").asText()),
                        BigInteger::add);
                movement.at("/output/assets")
                        .properties()
                        .forEach(asset -> byUnit.merge(
                                asset.getKey().replace(".", ""),
                                new BigInteger(asset.getValue().asText()),
                                BigInteger::add));
            }
        }
        return byUnit;
    }
}
