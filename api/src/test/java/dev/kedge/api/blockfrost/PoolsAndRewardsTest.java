package dev.kedge.api.blockfrost;

import static dev.kedge.api.blockfrost.PoolStory.ABSENT_OWNER;
import static dev.kedge.api.blockfrost.PoolStory.LAST_EPOCH;
import static dev.kedge.api.blockfrost.PoolStory.MILLION;
import static dev.kedge.api.blockfrost.PoolStory.MOVER;
import static dev.kedge.api.blockfrost.PoolStory.PLEDGER;
import static dev.kedge.api.blockfrost.PoolStory.SAVER;
import static dev.kedge.api.blockfrost.PoolStory.STRANDED;
import static dev.kedge.api.blockfrost.PoolStory.id;
import static dev.kedge.indexer.support.TestChain.reward;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.indexer.support.LedgerChain;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.store.verify.Verifier;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the preview blocks do not show of pools and rewards. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class PoolsAndRewardsTest {
    private final PoolStory story = new PoolStory();
    private final LedgerChain chain = story.chain;
    private final TestIndex index = chain.writeTo(new TestIndex());

    @AfterAll
    void close() {
        index.close();
    }

    @Test
    void aPoolThatComesBackHasItsOldPlaceAndRetirementsGoByEpochAndThenByCertificate() {
        assertThat(Http.texts(get("/pools"), "")).containsExactly(id(1), id(2), id(5), id(6), id(7));
        assertThat(rows("/pools/retired", "pool_id", "epoch")).containsExactly(id(4) + " 4", id(3) + " 4");
        assertThat(rows("/pools/retiring", "pool_id", "epoch")).containsExactly(id(7) + " 12", id(6) + " 15");
    }

    @Test
    void verifyFindsTheRollsSound() {
        assertThat(Verifier.run(index.url, 100, (checked, inAll) -> {})).allMatch(check -> check.breaches() == 0);
    }

    @Test
    void aForkAcrossBoundariesPutsThePoolsBackOnTheirRolls() {
        List<ForgedBlock> blocks = chain.blocks();
        int kept = (int) blocks.stream()
                .filter(block -> block.header().slot() < 2 * LedgerChain.EPOCH_LENGTH)
                .count();
        try (TestIndex forked = chain.writeTo(new TestIndex())) {
            forked.rollBackTo(blocks.get(kept - 1).header().hash());
            Http http = forked.http();
            assertThat(http.get("/api/v0/pools").ok()).hasSize(7);
            assertThat(http.get("/api/v0/pools/retired").ok()).isEmpty();
            assertThat(Http.texts(http.get("/api/v0/pools/retiring").ok(), "/pool_id"))
                    .containsExactly(id(5), id(4), id(3), id(2));
        }
    }

    @Test
    void aWalkStaysAtItsBlockWhileDelegatorsAndPoolsLeave() {
        List<ForgedBlock> blocks = chain.blocks();
        int early = (int) blocks.stream()
                .filter(block -> block.header().slot() < 2 * LedgerChain.EPOCH_LENGTH)
                .count();
        try (TestIndex moving = new TestIndex()) {
            moving.writer().startAtGenesis(chain.genesis, false);
            Http http = moving.append(blocks.subList(0, early)).http();
            Map<String, JsonNode> before = new HashMap<>();
            for (String list : List.of("/pools/extended", "/pools/retiring", "/pools/" + id(1) + "/delegators")) {
                String path = "/api/v0" + list + "?order=desc&count=";
                before.put(path, http.get(path + 100).ok());
                http.get(path + 1).ok();
            }
            moving.append(blocks.subList(early, blocks.size()));
            before.forEach((path, whole) -> IntStream.range(1, whole.size())
                    .forEach(row -> assertThat(
                                    http.get(path + "1&page=" + (row + 1)).ok())
                            .as(path)
                            .containsExactly(whole.get(row))));
            assertThat(before.values()).extracting(JsonNode::size).containsExactlyInAnyOrder(7, 4, 2);
        }
    }

    @Test
    void aPoolHasItsLastTermsAndAllItsCertificates() {
        JsonNode pool = get("/pools/" + id(2));
        assertThat(pool.get("margin_cost").asDouble()).isEqualTo(0.5);
        assertThat(Http.texts(pool.get("registration"), ""))
                .containsExactly(story.ofPoolTwo.get(0), story.ofPoolTwo.get(2));
        assertThat(Http.texts(pool.get("retirement"), "")).containsExactly(story.ofPoolTwo.get(1));
        assertThat(Http.texts(pool.get("owners"), ""))
                .containsExactly(pool.get("reward_account").asText())
                .containsExactly(reward(PLEDGER).toString());
        assertThat(rows("/pools/" + id(2) + "/updates", "action"))
                .containsExactly("registered", "deregistered", "registered");
        assertThat(get("/pools/" + id(2) + "/metadata").toString()).isEqualTo("{}");
    }

    @Test
    void liveStakeIsOutputsAndRewardsAndOnlyADelegatingOwnerPledges() {
        long absent = MILLION + chain.balance(ABSENT_OWNER);
        long pledger = 2 * MILLION + chain.balance(PLEDGER);
        long mover = 4 * MILLION + chain.balance(MOVER);
        long live = absent + pledger + mover;
        long allLive = live + 3 * MILLION + chain.balance(SAVER);
        assertThat(IntStream.of(ABSENT_OWNER, PLEDGER, MOVER, SAVER)).allMatch(staker -> chain.balance(staker) > 0);
        assertThat(rows("/pools/" + id(2) + "/delegators", "address", "live_stake"))
                .containsExactly(
                        reward(ABSENT_OWNER) + " " + absent,
                        reward(PLEDGER) + " " + pledger,
                        reward(MOVER) + " " + mover);

        JsonNode pool = get("/pools/" + id(2));
        assertThat(fields(pool, "live_stake", "live_pledge", "live_delegators")).isEqualTo(live + " " + pledger + " 3");
        assertThat(pool.get("live_size").asDouble()).isCloseTo((double) live / allLive, within(1e-12));
        double saturated = get("/network").at("/supply/total").asDouble()
                / get("/epochs/latest/parameters").get("n_opt").asInt();
        assertThat(pool.get("live_saturation").asDouble()).isCloseTo(live / saturated, within(1e-12));
        assertThat(get("/network").at("/stake/live").asLong()).isEqualTo(allLive);
        assertThat(fields(get("/pools/" + id(1)), "live_pledge", "blocks_epoch"))
                .matches("0 (9|10)");
    }

    @Test
    void aRetiredPoolHasNoDelegatorsThoughTheirAccountsStillNameIt() {
        assertThat(fields(get("/pools/" + id(3)), "live_stake", "live_delegators", "active_stake"))
                .isEqualTo("0 0 0");
        assertThat(get("/pools/" + id(3) + "/delegators")).isEmpty();
        assertThat(get("/accounts/" + reward(STRANDED)).get("pool_id").asText()).isEqualTo(id(3));
        assertThat(index.http()
                        .get("/v1/accounts/" + reward(STRANDED))
                        .ok()
                        .get("pool")
                        .isNull())
                .isTrue();
        // The snapshot for epoch 5 is taken just before the pool leaves.
        assertThat(rows("/accounts/" + reward(STRANDED) + "/history", "active_epoch", "amount", "pool_id"))
                .isEqualTo(Stream.of(2, 3, 4, 5)
                        .map(epoch -> epoch + " " + 5 * MILLION + " " + id(3))
                        .toList());
        assertThat(rows("/pools/" + id(3) + "/history", "epoch", "blocks", "rewards", "fees"))
                .containsExactly("2 0 0 0", "3 0 0 0", "4 0 0 0", "5 0 0 0");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 100})
    void rewardsGoByTheEpochInWhichTheyWereEarnedAndWithinItByTypeBothWays(int count) {
        assertThat(rewardsOf(ABSENT_OWNER, "asc", count))
                .containsExactly(
                        "2 leader",
                        "2 member",
                        "3 leader",
                        "3 member",
                        "4 leader",
                        "4 member",
                        "4 pool_deposit_refund",
                        "5 leader",
                        "5 member");
        assertThat(rewardsOf(ABSENT_OWNER, "desc", count))
                .containsExactly(
                        "5 leader",
                        "5 member",
                        "4 leader",
                        "4 member",
                        "4 pool_deposit_refund",
                        "3 leader",
                        "3 member",
                        "2 leader",
                        "2 member");
    }

    @Test
    void anAccountsRewardsAddUpToItsSummary() {
        assertThat(rows("/accounts/" + reward(ABSENT_OWNER) + "/rewards", "type", "pool_id", "amount"))
                .contains("pool_deposit_refund " + id(3) + " " + LedgerChain.POOL_DEPOSIT);
        long earned = sum(get("/accounts/" + reward(SAVER) + "/rewards").valueStream());
        long withdrawn = sum(get("/accounts/" + reward(SAVER) + "/withdrawals").valueStream());
        assertThat(withdrawn).isPositive().isEqualTo(earned - chain.balance(SAVER));
        assertThat(fields(
                        get("/accounts/" + reward(SAVER)),
                        "rewards_sum",
                        "withdrawals_sum",
                        "withdrawable_amount",
                        "controlled_amount"))
                .isEqualTo(earned + " " + withdrawn + " " + chain.balance(SAVER) + " "
                        + (3 * MILLION + chain.balance(SAVER)));
        assertThat(rows("/accounts/" + reward(SAVER) + "/registrations", "deposit"))
                .containsExactly("2000000");
    }

    @Test
    void aPoolsHistoryHasWhatItsAccountsGotUnderTheTermsOfEachEpoch() {
        List<JsonNode> paid = Stream.of(ABSENT_OWNER, PLEDGER, MOVER)
                .flatMap(staker ->
                        get("/accounts/" + reward(staker) + "/rewards").valueStream())
                .filter(row -> row.get("pool_id").asText().equals(id(2)))
                .toList();
        JsonNode history = get("/pools/" + id(2) + "/history");
        assertThat(Http.texts(history, "/epoch")).containsExactly("2", "3", "4", "5", "6");
        for (JsonNode row : history) {
            long epoch = row.get("epoch").asLong();
            long rewards =
                    sum(paid.stream().filter(reward -> reward.get("epoch").asLong() == epoch));
            long cost = 340 * LedgerChain.ADA;
            // It registered again in epoch 2.
            long fees = epoch == LAST_EPOCH - 1 ? 0 : cost + (rewards - cost) / (epoch < 5 ? 10 : 2);
            JsonNode stakes = get("/epochs/" + epoch + "/stakes/" + id(2));
            assertThat(fields(row, "rewards", "fees", "blocks", "active_stake", "delegators_count"))
                    .isEqualTo(rewards + " " + fees + " "
                            + get("/epochs/" + epoch + "/blocks/" + id(2)).size() + " " + sum(stakes.valueStream())
                            + " " + stakes.size());
        }
        assertThat(history.at("/0/active_size").asDouble()).isEqualTo(3.0 / 15);
    }

    @Test
    void aHiddenPoolIsNotNamedAndItsDelegatorsKeepTheirRewards() {
        Http http = index.under("{hide: {credentials: [" + id(1) + "]}}");
        assertThat(http.get("/api/v0/pools/" + id(1)).status()).isEqualTo(404);
        assertThat(Http.texts(http.get("/api/v0/pools").ok(), "")).containsExactly(id(2), id(5), id(6), id(7));
        String rewards = "/accounts/" + reward(SAVER) + "/rewards";
        JsonNode shown = http.get("/api/v0" + rewards).ok();
        assertThat(Http.texts(shown, "/amount")).isEqualTo(rows(rewards, "amount"));
        assertThat(Http.texts(shown, "/pool_id")).containsOnly("Hidden pool");
    }

    @Test
    void aHiddenStakerLeavesNoHoleInThePagesOfAnEpochsStakes() {
        List<String> all = rows("/epochs/2/stakes", "stake_address");
        Http http = index.under("{hide: {credentials: [" + all.get(0) + "]}}");
        assertThat(Http.texts(http.get("/api/v0/epochs/2/stakes?count=2&page=2").ok(), "/stake_address"))
                .isEqualTo(all.subList(3, 5));
    }

    private List<String> rewardsOf(int staker, String order, int count) {
        String path = "/accounts/" + reward(staker) + "/rewards?order=" + order + "&count=" + count + "&page=";
        return Stream.iterate(1, page -> page + 1)
                .map(page -> rows(path + page, "epoch", "type"))
                .takeWhile(page -> !page.isEmpty())
                .flatMap(List::stream)
                .toList();
    }

    private JsonNode get(String path) {
        return index.http().get("/api/v0" + path).ok();
    }

    private List<String> rows(String path, String... names) {
        return get(path).valueStream().map(row -> fields(row, names)).toList();
    }

    private static String fields(JsonNode row, String... names) {
        return Stream.of(names).map(name -> row.required(name).asText()).collect(Collectors.joining(" "));
    }

    private static long sum(Stream<JsonNode> rows) {
        return rows.mapToLong(row -> row.get("amount").asLong()).sum();
    }
}
