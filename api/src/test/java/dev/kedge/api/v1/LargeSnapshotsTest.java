package dev.kedge.api.v1;

import static org.assertj.core.api.Assertions.assertThat;

import com.bloxbean.cardano.client.crypto.Bech32;
import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.Api;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.indexer.support.LedgerChain;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.ForgedTx;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Walks over snapshots that fill several stored pages, with one pool whose members fill several rows. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class LargeSnapshotsTest {
    private static final int STAKERS = 700;
    private static final int LAST_EPOCH = 5;
    private static final int LARGE = 1;
    private static final int SMALL = 2;
    private static final int IDLE = 3;

    private final LedgerChain chain = new LedgerChain();
    private final TestIndex index = new TestIndex();
    private final Map<String, List<JsonNode>> whole = new HashMap<>();

    /** The idle pool makes no block, so its members earn nothing, and it retires. Staker 4 moves to the small pool. */
    @BeforeAll
    void load() {
        chain.add(
                LARGE,
                chain.registerPool(LARGE, 1, 5),
                chain.registerPool(SMALL, 10, 5),
                chain.registerPool(IDLE, 3, 5));
        chain.add(
                LARGE,
                IntStream.rangeClosed(1, STAKERS)
                        .mapToObj(staker -> chain.stake(staker, stakeOf(staker), poolOf(staker)))
                        .toArray(ForgedTx[]::new));
        chain.growInto(1, LARGE, SMALL);
        chain.add(LARGE, chain.delegate(4, SMALL), chain.retirePool(IDLE, 4));
        chain.growInto(LAST_EPOCH, LARGE, SMALL).writeTo(index);
        Stream.of("stakes", "rewards")
                .forEach(list -> whole.put(list, index.http().walk("/v1/" + list + "?limit=1000")));
    }

    @AfterAll
    void close() {
        index.close();
    }

    @Test
    void theFirstSnapshotHasWhatEachStakerWasGivenInTheOrderOfTheirHashes() {
        assertThat(whole.get("stakes").subList(0, STAKERS))
                .extracting(row -> Http.texts(
                        List.of(row.get("epoch"), row.get("account"), row.get("pool"), row.get("lovelace")), ""))
                .isEqualTo(IntStream.rangeClosed(1, STAKERS)
                        .boxed()
                        .sorted(Comparator.comparing(
                                staker -> TestChain.key(staker).hashHex()))
                        .map(staker ->
                                List.of("2", account(staker), pool(poolOf(staker)), String.valueOf(stakeOf(staker))))
                        .toList());
    }

    @Test
    void eachAccountsRewardsAddUpToItsBalance() {
        Map<String, Long> paid = whole.get("rewards").stream()
                .collect(Collectors.toMap(
                        row -> row.get("account").asText(),
                        row -> row.get("lovelace").asLong(),
                        Long::sum));

        assertThat(paid)
                .hasSizeBetween(600, STAKERS - 1)
                .isEqualTo(IntStream.rangeClosed(1, STAKERS)
                        .boxed()
                        .filter(staker -> chain.balance(staker) > 0)
                        .collect(Collectors.toMap(LargeSnapshotsTest::account, chain::balance)));
    }

    static Stream<Arguments> questions() {
        String few = accounts(IntStream.of(1, 3, 4, 10, 129, STAKERS, STAKERS + 1));
        String many = accounts(IntStream.rangeClosed(1, 60).map(number -> 11 * number));
        Stream<String> ofBoth = Stream.of(
                        "limit=128",
                        "limit=512&pool=" + pool(LARGE),
                        "limit=171&epoch=3&pool=" + pool(LARGE),
                        "limit=67&pool=" + pool(SMALL) + "," + pool(IDLE),
                        "limit=333&epoch=2,4,9",
                        "limit=2&account=" + few,
                        "limit=1&epoch=3&account=" + few + "&pool=" + pool(SMALL),
                        "limit=41&account=" + many)
                .flatMap(query -> Stream.of("stakes?" + query, "rewards?" + query));
        Stream<String> byType = Stream.of(
                "rewards?limit=500&type=member",
                "rewards?limit=1&type=leader",
                "rewards?limit=1&type=refund,treasury",
                "rewards?limit=1&type=refund&epoch=4&pool=" + pool(IDLE),
                "rewards?limit=1&type=leader,refund&account=" + few);
        return Stream.concat(ofBoth, byType)
                .flatMap(path -> Stream.of(Arguments.of(path, Api.DEFAULT_SCAN_BUDGET), Arguments.of(path, 150)));
    }

    @ParameterizedTest
    @MethodSource("questions")
    void aWalkInEitherDirectionGivesTheRowsOfTheWholeListThatMatch(String path, int scanBudget) {
        String[] parts = path.split("[?&]", -1);
        List<JsonNode> expected = new ArrayList<>(whole.get(parts[0]));
        Stream.of(parts)
                .skip(2)
                .map(filter -> filter.split("[=,]", -1))
                .forEach(filter -> expected.removeIf(
                        row -> !List.of(filter).contains(row.get(filter[0]).asText())));

        assertThat(index.http(scanBudget).walk("/v1/" + path)).isNotEmpty().isEqualTo(expected);
        Collections.reverse(expected);
        assertThat(index.http(scanBudget).walk("/v1/" + path + "&sort=-chain")).isEqualTo(expected);
    }

    @Test
    void aFullLastPageEndsTheWalk() {
        assertThat(index.http().pages("/v1/stakes?epoch=2,3&limit=" + STAKERS))
                .extracting(page -> page.get("items").size())
                .containsExactly(STAKERS, STAKERS);
    }

    private static long stakeOf(int staker) {
        return (100_000L + staker) * LedgerChain.ADA;
    }

    private static int poolOf(int staker) {
        if (staker % 10 == 0) {
            return SMALL;
        }
        return staker % 20 == 3 ? IDLE : LARGE;
    }

    private static String accounts(IntStream stakers) {
        return stakers.mapToObj(LargeSnapshotsTest::account).collect(Collectors.joining(","));
    }

    private static String account(int staker) {
        return TestChain.reward(staker).toString();
    }

    private static String pool(int pool) {
        return Bech32.encode(LedgerChain.pool(pool).hash(), "pool");
    }
}
