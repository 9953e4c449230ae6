package dev.kedge.api.v1;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** A sort that is read from an index gives what sorting the list in chain order does, on a chain with many ties. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class IndexedSortTest {
    private static final Comparator<JsonNode> ALL_TIE = Comparator.comparing(JsonNode::isObject);
    private static final List<Address> OWNERS =
            List.of(TestChain.base(1, 2), TestChain.base(3, 2), TestChain.enterprise(1), TestChain.enterprise(4));
    private static final String OVERLAPPING = "&part=any&address=%s,%s,%s"
            .formatted(
                    OWNERS.get(0), TestChain.key(1).hashHex(), TestChain.key(2).hashHex());
    private static final List<String> NAMES =
            List.of("", "00", "41", "4100", "42", "c3a9", "c3", "ff", "ff".repeat(32));

    private final TestIndex index = TestIndex.of(chain());

    @AfterAll
    void close() {
        index.close();
    }

    @Test
    void outputsAreInOrderAtTheTipAndAtBlocksSinceWhichSomeWereSpent() {
        Stream.of(
                        "",
                        OVERLAPPING,
                        "&minLovelace=3&address=" + OWNERS.get(0),
                        "&confirmations=2",
                        "&confirmations=5" + OVERLAPPING)
                .forEach(filters ->
                        assertSorts("/v1/utxos?" + filters, "lovelace", "chain", item -> number(item, "lovelace")));
    }

    @Test
    void holdingsOfAddressesAreInOrder() {
        String addresses = "address=" + OWNERS.get(0) + "," + OWNERS.get(2);
        Stream.of(addresses, addresses + "&confirmations=2", addresses + "&confirmations=1&fromSlot=" + secondSlot())
                .forEach(filters ->
                        assertSorts("/v1/holdings?" + filters, "quantity", "chain", item -> number(item, "quantity")));
    }

    @Test
    void assetsAreInOrderWithThoseThatHaveNoTextLast() {
        Function<JsonNode, String> name = item -> item.get("name").asText();
        Function<JsonNode, String> text = item -> item.hasNonNull("text") ? name.apply(item) : "z";
        for (String filter : List.of("", "policy=%s,%s".formatted(TestChain.policy(0), TestChain.policy(1)))) {
            String list = "/v1/assets?" + filter;
            assertSorts(list, "name", "firstSeen", name);
            assertSorts(list, "text", "firstSeen", text);
            assertSorts(
                    list,
                    "text",
                    ",-name",
                    "firstSeen",
                    Comparator.comparing(text),
                    Comparator.comparing(name).reversed());
        }
    }

    @Test
    void transactionsAreInOrderWithThoseThatHaveNoTtlLast() {
        Comparator<JsonNode> byFee = Comparator.comparing(item -> number(item, "fee"));
        Comparator<JsonNode> byTtl =
                Comparator.comparing(item -> item.hasNonNull("ttl") ? number(item, "ttl") : BigInteger.TWO.pow(64));
        for (String filter : List.of("", "confirmations=2&fromSlot=" + secondSlot(), "metadataLabel=1")) {
            String list = "/v1/transactions?" + filter;
            assertSorts(list, "fee", "", "chain", byFee, ALL_TIE);
            assertSorts(list, "ttl", "", "chain", byTtl, ALL_TIE);
            assertSorts(list, "fee", ",-ttl", "chain", byFee, byTtl.reversed());
            assertSorts(list, "ttl", ",fee", "chain", byTtl, byFee);
        }
    }

    private String secondSlot() {
        return index.http().get("/v1/blocks/1").ok().get("slot").asText();
    }

    private <T extends Comparable<T>> void assertSorts(
            String list, String field, String chain, Function<JsonNode, T> value) {
        assertSorts(list, field, "", chain, Comparator.comparing(value), ALL_TIE);
    }

    /** @param more the later fields, whose order is {@code byMore} */
    private void assertSorts(
            String list,
            String field,
            String more,
            String chain,
            Comparator<JsonNode> rising,
            Comparator<JsonNode> byMore) {
        Http http = index.http();
        List<JsonNode> inChainOrder = http.walk(list);
        assertThat(inChainOrder).as(list).hasSizeGreaterThan(8);
        for (String ofField : List.of("", "-")) {
            for (String ofTies : List.of("", "-")) {
                List<JsonNode> expected = new ArrayList<>(inChainOrder);
                if (ofTies.equals("-")) {
                    Collections.reverse(expected);
                }
                expected.sort((ofField.isEmpty() ? rising : rising.reversed()).thenComparing(byMore));

                String sorted = list + "&limit=4&sort=" + ofField + field + more + "," + ofTies + chain;
                List<JsonNode> pages = http.pages(sorted);
                assertThat(pages.stream().flatMap(page -> page.get("items").valueStream()))
                        .as(sorted)
                        .isEqualTo(expected);
                String back = pages.get(2).get("prevCursor").asText();
                assertThat(http.get(Http.withCursor(sorted, back)).ok().get("items"))
                        .as("back along " + sorted)
                        .isEqualTo(pages.get(1).get("items"));
            }
        }
    }

    private static BigInteger number(JsonNode item, String field) {
        return new BigInteger(item.get(field).asText());
    }

    /** Each block spends some earlier outputs, and mints one name under two policies. */
    private static TestChain chain() {
        Random random = new Random(1);
        TestChain chain = new TestChain();
        List<OutputRef> unspent = new ArrayList<>();
        for (String name : NAMES) {
            TxBuilder builder = chain.tx();
            Collections.shuffle(unspent, random);
            IntStream.range(0, Math.min(4, unspent.size())).forEach(i -> builder.spend(unspent.remove(0)));
            List<AssetId> assets = Stream.of(0, 1)
                    .map(policy -> AssetId.of(TestChain.policy(policy), TestChain.hex(name)))
                    .toList();
            builder.mint(Map.of(assets.get(0), BigInteger.valueOf(6), assets.get(1), BigInteger.valueOf(6)));
            IntStream.range(0, 12)
                    .forEach(i -> builder.pay(
                            OWNERS.get(random.nextInt(OWNERS.size())),
                            1 + random.nextInt(5),
                            Map.of(assets.get(i % 2), BigInteger.ONE)));
            ForgedTx tx = builder.build();
            chain.add(Stream.concat(
                            Stream.of(tx),
                            Stream.generate(() -> withFeeAndTtl(chain.tx(), random))
                                    .limit(4))
                    .toArray(ForgedTx[]::new));
            IntStream.range(0, 12).forEach(i -> unspent.add(tx.output(i)));
        }
        return chain;
    }

    private static ForgedTx withFeeAndTtl(TxBuilder builder, Random random) {
        if (random.nextInt(5) > 0) {
            builder.ttl(BigInteger.TWO.pow(8 * random.nextInt(9)).subtract(BigInteger.ONE));
        }
        return builder.fee(100L * random.nextInt(12))
                .metadata(BigInteger.valueOf(random.nextInt(2)), TestChain.hex("00"))
                .build();
    }
}
