package dev.kedge.api.v1;

import static org.assertj.core.api.Assertions.assertThat;

import com.bloxbean.cardano.client.crypto.Bech32;
import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.indexer.support.LedgerChain;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.forge.ForgedTx;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What v1 says of pools and epochs on a chain written by hand, under access rules, across a fork, and with no ledger. */
class LedgerAnswersTest {
    private static final long STAKE = 1_000_000 * LedgerChain.ADA;
    private static final List<String> ROUTES = List.of(
            "/v1/epochs",
            "/v1/pools",
            "/v1/stakes",
            "/v1/rewards",
            "/v1/dreps",
            "/v1/dreps/abstain",
            "/v1/proposals",
            "/v1/committee",
            "/v1/epochs/0",
            "/v1/epochs/latest",
            "/v1/pools/" + pool(1));

    private final LedgerChain chain = new LedgerChain();
    private final TestIndex index = new TestIndex();

    /** Stakers 1 and 2 own the pools of their numbers, and 3 and 4 are members of those. */
    @BeforeEach
    void stake() {
        chain.add(1, chain.registerPool(1, 1, 5), chain.registerPool(2, 2, 10));
        chain.add(
                1,
                chain.stake(1, STAKE, 1),
                chain.stake(2, STAKE, 2),
                chain.stake(3, 2 * STAKE, 1),
                chain.stake(4, 3 * STAKE, 2));
    }

    @AfterEach
    void close() {
        index.close();
    }

    @Test
    void aPoolIsAsOfTheBlockAskedFor() {
        chain.growInto(2, 1);
        String changed =
                until(chain.add(2, chain.registerPool(2, 2, 20), chain.retirePool(2, 4), chain.delegate(3, 2)));
        String nextEpoch = until(chain.growInto(3, 1).tip());
        Http http = chain.growInto(4, 1).writeTo(index).http();
        String path = "/v1/pools/" + LedgerChain.pool(2).hashHex();
        String fields =
                "/status /margin /nextTerms/margin /retirementEpoch /activeStake /liveStake /delegators /blocks /epochBlocks";

        assertThat(values(http.get(path + "?until=1").ok(), fields))
                .containsExactly("active", "10/100", "", "null", "0", "" + 4 * STAKE, "2", "0", "0");
        assertThat(values(http.get(path + "?" + changed).ok(), fields))
                .containsExactly("retiring", "10/100", "20/100", "4", "" + 4 * STAKE, "" + 6 * STAKE, "3", "1", "1");
        assertThat(values(http.get(path + "?" + nextEpoch).ok(), fields))
                .containsExactly("retiring", "20/100", "", "4", "" + 4 * STAKE, "" + 6 * STAKE, "3", "1", "0");
        assertThat(values(http.get(path).ok(), fields))
                .containsExactly("retired", "20/100", "", "4", "" + 6 * STAKE, "0", "0", "1", "0");
        assertThat(http.get(path + "?confirmations=1").ok().get("status").asText())
                .isEqualTo("retiring");
        assertThat(http.walk("/v1/pools?status=retiring&" + changed, "/pool")).containsExactly(pool(2));
        assertThat(http.walk("/v1/pools?status=active,retiring", "/pool")).containsExactly(pool(1));
        assertThat(http.get(path + "?confirmations=1000").code()).isEqualTo("not_found");
    }

    @Test
    void epochsWithNoBlockAreListedAtTheBlockThatEndsThem() {
        String late =
                chain.addAt(3 * LedgerChain.EPOCH_LENGTH + 7, 1).header().hash().hex();
        Http http = chain.writeTo(index).http();

        assertThat(http.walk("/v1/epochs?limit=1"))
                .extracting(epoch -> values(epoch, "/epoch /blocks /transactions /fees /activeStake /block/hash"))
                .containsExactly(
                        List.of(
                                "0",
                                "2",
                                "6",
                                "1200000",
                                "null",
                                chain.genesis.network().genesisHash().hex()),
                        List.of("1", "0", "0", "0", "0", late),
                        List.of("2", "0", "0", "0", "" + 7 * STAKE, late),
                        List.of("3", "1", "0", "0", "" + 7 * STAKE, late));
        assertThat(http.walk("/v1/stakes?limit=1&sort=-chain&account=" + TestChain.reward(3), "/epoch"))
                .containsExactly("4", "3", "2");
        assertThat(http.walk("/v1/stakes?epoch=3", "/epoch")).containsExactly("3", "3", "3", "3");
        assertThat(values(http.get("/v1/epochs/latest?until=0").ok(), "/epoch /blocks /transactions /until/height"))
                .containsExactly("0", "1", "2", "0");
        assertThat(http.get("/v1/epochs/1?confirmations=1").code()).isEqualTo("not_found");
        assertThat(http.walk("/v1/blocks?limit=1&epoch=1,3,0,2147483647", "/height"))
                .containsExactly("0", "1", "2");
    }

    @Test
    void noBoundaryOfABlockComesAfterItsTransactions() {
        ForgedTx tx = chain.delegate(3, 2);
        String after = "?after="
                + chain.addAt(5 * LedgerChain.EPOCH_LENGTH, 1, tx).header().hash() + ":" + tx.hash();
        Http http = chain.growInto(6, 1).writeTo(index).http();

        assertThat(http.walk("/v1/epochs" + after, "/epoch")).containsExactly("6");
        assertThat(http.walk("/v1/stakes" + after, "/epoch")).containsOnly("7");
    }

    @Test
    void aNonceThatTheIndexLacksIsNull() {
        Http http = chain.growInto(1, 1).writeTo(index).http();
        assertThat(http.walk("/v1/epochs", "/nonce")).hasSize(2).allMatch(nonce -> nonce.matches("[0-9a-f]{64}"));

        index.execute("DELETE FROM epoch_nonce WHERE epoch = 1");

        assertThat(http.get("/v1/epochs/1").ok().get("nonce").isNull()).isTrue();
    }

    @Test
    void aForkOverABoundaryTakesItsRewardsBack() {
        Http http = chain.growInto(5, 1, 2).writeTo(index).http();
        String path = "/v1/rewards?account=" + TestChain.reward(3);
        JsonNode before = http.get(path).ok();
        String pools = Http.withCursor(
                "/v1/pools",
                http.get("/v1/pools?limit=1").ok().get("nextCursor").asText());
        Hash fork = chain.undo(1);
        index.switchTo(fork, List.of(chain.addAt(chain.nextSlot() - 1, 1, chain.deregister(3)), chain.add(1)));

        Http.Answer refusal =
                http.get(Http.withCursor(path, before.get("followCursor").asText()));

        assertThat(Http.texts(before.get("items"), "/epoch")).containsExactly("2", "3");
        assertThat(values(refusal.body(), "/code /forkPoint/hash")).containsExactly("rolled_back", fork.hex());
        assertThat(http.walk(path, "/epoch")).containsExactly("2");
        assertThat(http.walk("/v1/rewards?type=member&epoch=3", "/account"))
                .containsExactly(TestChain.reward(4).toString());
        assertThat(values(http.get(pools).body(), "/code /forkPoint")).containsExactly("rolled_back", "null");
    }

    @Test
    void stakeAndRewardsAreTheAccountsRowsAndAHiddenPoolIsNull() {
        chain.growInto(4, 1, 2).writeTo(index);
        Http tenant = index.under("{allow: {credentials: [" + TestChain.reward(3) + "]}}");
        Http hiding = index.under("{hide: {credentials: [" + pool(1) + ", " + TestChain.reward(4) + "]}}");

        for (String list : List.of("/v1/stakes?", "/v1/rewards?")) {
            String own = list + "account=" + TestChain.reward(3);
            assertThat(tenant.walk(list)).isNotEmpty().isEqualTo(index.http().walk(own));
            assertThat(hiding.walk(list, "/account"))
                    .isNotEmpty()
                    .doesNotContain(TestChain.reward(4).toString());
            assertThat(hiding.walk(own, "/pool")).containsOnly("null");
            assertThat(hiding.walk(list + "pool=" + pool(1))).isEmpty();
        }
        assertThat(hiding.walk("/v1/pools", "/pool")).containsExactly(pool(2));
        assertThat(hiding.get("/v1/pools/" + pool(1)).code()).isEqualTo("not_found");
        assertThat(hiding.walk("/v1/blocks?producer=" + pool(1))).isEmpty();
        assertThat(tenant.walk("/v1/pools")).isEmpty();
        assertThat(index.under("{allow: {credentials: [" + TestChain.reward(1) + "]}}")
                        .walk("/v1/pools", "/pool"))
                .containsExactly(pool(1));
    }

    @Test
    void aStoppedLedgerGivesItsReasonAndNoFigureEvenOfAnEarlierBlock() {
        Http http = chain.writeTo(index).http();
        ROUTES.forEach(route -> http.get(route).ok());

        index.append(chain.forgeAt(chain.nextSlot(), 1, chain.tx(-5, tx -> tx.withdraw(TestChain.reward(4), 5))));

        ROUTES.forEach(route -> assertRefused(http.get(route + "?until=1"), "stopped", "is not the balance"));
        assertThat(http.walk("/v1/blocks?epoch=0&producer=" + pool(1))).hasSize(3);
    }

    @Test
    void aMatchedIndexHasNoLedgerButFiltersItsBlocks() {
        chain.add(2);
        index.writer().match(MatchedKeys.of(List.of(TestChain.key(3))));
        Http http = chain.writeTo(index).http();

        ROUTES.forEach(route -> assertRefused(http.get(route), "absent", "--match"));
        assertThat(http.walk("/v1/blocks?epoch=0&producer=" + pool(2), "/height"))
                .containsExactly("2");
    }

    @Test
    void blocksAreNotFilteredByProducerWhileSomeLackTheirHeaders() {
        Http http = chain.writeTo(index).http();
        index.execute("DELETE FROM block_header WHERE slot = 0; INSERT INTO header_gap VALUES (0)");

        Http.Answer answer = http.get("/v1/blocks?producer=" + pool(1));

        assertThat(answer.code()).isEqualTo("not_indexed");
        assertThat(answer.body().get("detail").asText()).contains("Import the chain's files again");
    }

    @Test
    void aWrongValueIsRefusedWithWhatItMustBe() {
        Http http = chain.writeTo(index).http();
        Map.of(
                        "/v1/pools/" + TestChain.reward(1),
                        "pool1…",
                        "/v1/blocks?producer=abcd",
                        "56 hex digits",
                        "/v1/pools?status=gone",
                        "active, retiring, retired",
                        "/v1/rewards?type=bonus",
                        "member, leader, refund, treasury, reserves",
                        "/v1/stakes?epoch=-1",
                        "a whole number from 0",
                        "/v1/epochs/first",
                        "a whole number from 0",
                        "/v1/stakes?account=" + TestChain.base(1, 1),
                        "a credential is needed")
                .forEach((path, advice) -> assertThat(values(http.get(path).body(), "/code /detail"))
                        .as(path)
                        .contains("invalid_parameter")
                        .anyMatch(detail -> detail.contains(advice)));
    }

    private static void assertRefused(Http.Answer answer, String... words) {
        assertThat(values(answer.body(), "/status /code")).containsExactly("501", "no_ledger");
        assertThat(answer.body().get("detail").asText()).contains(words);
    }

    private static List<String> values(JsonNode item, String pointers) {
        return Stream.of(pointers.split(" ", -1))
                .map(pointer -> item.at(pointer).asText())
                .toList();
    }

    private static String until(ForgedBlock block) {
        return "until=" + block.header().hash();
    }

    private static String pool(int pool) {
        return Bech32.encode(LedgerChain.pool(pool).hash(), "pool");
    }
}
