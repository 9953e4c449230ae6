package dev.kedge.api.blockfrost;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The lists that are read from a few stored rows have what the whole chain gives, on every page. */
class StoredListsTest {
    private final TestChain chain = new TestChain();

    @ParameterizedTest
    @CsvSource({"1, 30", "2, 400"})
    void anAccountsAssetsGoByTheirOldestOrNewestOutput(long seed, int kinds) {
        Random random = new Random(seed);
        Map<OutputRef, Map<AssetId, BigInteger>> unspent = new LinkedHashMap<>();
        for (int block = 0; block < 12; block++) {
            chain.add(shuffle(random, kinds, unspent));
        }
        try (TestIndex index = TestIndex.of(chain)) {
            for (String order : List.of("asc", "desc")) {
                List<String> expected = byFirstOutput(unspent, order.equals("desc"));
                List<String> walked = new ArrayList<>();
                for (int page = 1; page <= expected.size() / 7 + 1; page++) {
                    JsonNode rows = index.http()
                            .get("/api/v0/accounts/" + TestChain.reward(2) + "/addresses/assets?count=7&order=" + order
                                    + "&page=" + page)
                            .ok();
                    rows.forEach(row -> walked.add(
                            row.get("unit").asText() + " " + row.get("quantity").asText()));
                }
                assertThat(walked).hasSizeGreaterThan(kinds / 2).isEqualTo(expected);
            }
        }
    }

    @Test
    void labelsGoByTheirUnsignedNumbers() {
        List<String> labels = List.of(
                "0", "2147483647", "2147483648", "9223372036854775807", "9223372036854775808", "18446744073709551615");
        TxBuilder tx = chain.tx();
        labels.forEach(label -> tx.metadata(new BigInteger(label), TestChain.hex("6178")));
        chain.add(tx.build());
        try (TestIndex index = TestIndex.of(chain)) {
            for (String order : List.of("asc", "desc")) {
                List<String> walked = new ArrayList<>();
                for (int page = 1; page <= labels.size() + 1; page++) {
                    walked.addAll(Http.texts(
                            index.http()
                                    .get("/api/v0/metadata/txs/labels?count=1&order=" + order + "&page=" + page)
                                    .ok(),
                            "/label"));
                }
                if (order.equals("desc")) {
                    Collections.reverse(walked);
                }
                assertThat(walked).isEqualTo(labels);
            }
        }
    }

    /** Spends some of the account's outputs and pays it new ones, some at the address that has its key as both parts. */
    private ForgedTx shuffle(Random random, int kinds, Map<OutputRef, Map<AssetId, BigInteger>> unspent) {
        TxBuilder builder = chain.tx();
        for (OutputRef ref : List.copyOf(unspent.keySet())) {
            if (random.nextInt(8) == 0) {
                builder.spend(ref);
                unspent.remove(ref);
            }
        }
        List<Map<AssetId, BigInteger>> outputs = new ArrayList<>();
        while (outputs.size() < 5) {
            Map<AssetId, BigInteger> assets = new TreeMap<>();
            random.ints(random.nextInt(25), 0, kinds)
                    .forEach(kind -> assets.put(TestChain.asset(kind % 3, "A" + kind), BigInteger.valueOf(1 + kind)));
            builder.pay(TestChain.base(1 + random.nextInt(3), 2), 1, assets);
            outputs.add(assets);
        }
        ForgedTx tx = builder.build();
        IntStream.range(0, outputs.size()).forEach(index -> unspent.put(tx.output(index), outputs.get(index)));
        return tx;
    }

    private static List<String> byFirstOutput(Map<OutputRef, Map<AssetId, BigInteger>> unspent, boolean newestFirst) {
        List<Map<AssetId, BigInteger>> outputs = new ArrayList<>(unspent.values());
        if (newestFirst) {
            Collections.reverse(outputs);
        }
        Map<AssetId, BigInteger> sums = new LinkedHashMap<>();
        outputs.forEach(assets -> assets.forEach((asset, quantity) -> sums.merge(asset, quantity, BigInteger::add)));
        return sums.entrySet().stream()
                .map(sum -> sum.getKey().hex() + " " + sum.getValue())
                .toList();
    }
}
