package dev.kedge.api.v1;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.api.Api;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Owner;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.AssetLabel;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.indexer.support.Preview;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Holds a matched index to a full one of the same chain. The tests of every route and the paging model have more. */
class MatchedAnswersTest {
    private static final Address OWN = TestChain.base(1, 2);
    private static final Address STRANGER = TestChain.enterprise(9);
    private static final AssetId OF_THE_POLICY = TestChain.asset(1, "a");
    private static final AssetId UNMATCHED = TestChain.asset(2, "b");
    private static final AssetId ALONE = AssetLabel.with(AssetLabel.NFT, TestChain.asset(3, "c"));
    private static final String POOL = "581c" + TestChain.key(7).hashHex();

    private static final TestChain CHAIN = TestChain.withoutLedger();
    private static final ForgedTx MINT = CHAIN.tx()
            .mint(Map.of(UNMATCHED, BigInteger.TEN))
            .pay(STRANGER, 9, Map.of(UNMATCHED, BigInteger.TEN))
            .build();
    private static final ForgedTx PAYMENT = new TxBuilder()
            .spend(new OutputRef(MINT.hash(), 0))
            .mint(Map.of(OF_THE_POLICY, BigInteger.ONE, ALONE, BigInteger.ONE))
            .pay(OWN, 5, Map.of(UNMATCHED, BigInteger.TEN))
            .pay(STRANGER, 2, Map.of(OF_THE_POLICY, BigInteger.ONE, ALONE, BigInteger.ONE))
            .pay(STRANGER, 2)
            .certificate(TestChain.hex("8302" + TestChain.key(2) + POOL))
            .build();
    private static final ForgedTx SPENDING = new TxBuilder()
            .spend(new OutputRef(PAYMENT.hash(), 0))
            .spend(new OutputRef(PAYMENT.hash(), 2))
            .pay(STRANGER, 7, Map.of(UNMATCHED, BigInteger.TEN))
            .build();
    private static final ForgedTx RETIREMENT =
            CHAIN.tx().certificate(TestChain.hex("8304" + POOL + "00")).build();

    private static TestIndex full;
    private static TestIndex matched;

    @BeforeAll
    static void load() {
        CHAIN.add(MINT, PAYMENT);
        CHAIN.add(SPENDING);
        CHAIN.add(RETIREMENT);
        full = TestIndex.of(CHAIN);
        matched = TestIndex.matching(CHAIN.genesis, List.of(TestChain.key(2), OF_THE_POLICY.policy(), ALONE))
                .append(CHAIN.blocks());
    }

    @AfterAll
    static void close() {
        full.close();
        matched.close();
    }

    @Test
    void whatOneCoveredFilterHoldsIsExactWhateverTheOthersName() {
        assertSame(
                full,
                matched,
                "transactions?include=change,outputs&address=" + OWN,
                "transactions?address=" + OWN + "&asset=" + UNMATCHED.hex(),
                "transactions?hash=" + SPENDING.hash() + "&policy=" + UNMATCHED.policy(),
                "transactions?hash=" + MINT.hash() + "&policy=" + OF_THE_POLICY.policy(),
                "movements?address=" + OWN + "&policy=" + UNMATCHED.policy(),
                "utxos?address=" + STRANGER + "&asset=" + OF_THE_POLICY.fingerprint(),
                "utxos?asset=" + TestChain.asset(1, "never minted").hex(),
                "holdings?address=" + STRANGER + "&asset=" + ALONE.fingerprint(),
                "balance?address=" + TestChain.base(3, 2),
                "balance?until=" + CHAIN.blocks().get(0).header().hash() + "&part=any&address="
                        + TestChain.key(2).hashHex(),
                "outputs/" + PAYMENT.hash() + "/0",
                "assets/" + ALONE.hex(),
                "blocks");
        String wallet = "/api/v0/addresses/" + OWN + "/utxos/";
        assertThat(matched.http().get(wallet + TestChain.asset(4, "d").hex()).ok())
                .isEmpty();
    }

    @Test
    void theRestIsRefusedAndNeverEmpty() {
        assertThat(List.of(
                        "balance?address=" + OWN + "," + STRANGER,
                        "balance?part=any&address=" + TestChain.key(1),
                        "transactions?address=" + STRANGER + "&policy=" + OF_THE_POLICY.policy(),
                        "transactions?hash=" + PAYMENT.hash() + "," + MINT.hash(),
                        "transactions?address=" + OWN + "&after="
                                + CHAIN.blocks().get(0).header().hash() + ":" + MINT.hash(),
                        "transactions?block=1",
                        "transactions/" + RETIREMENT.hash(),
                        "utxos?tx=" + PAYMENT.hash(),
                        "utxos?asset=" + UNMATCHED.fingerprint(),
                        "utxos?asset=" + TestChain.asset(1, "never minted").fingerprint(),
                        "assets?policy=" + ALONE.policy(),
                        "holdings?fromSlot=5&address=" + OWN,
                        "outputs/" + PAYMENT.hash() + "/2"))
                .allSatisfy(path ->
                        assertThat(matched.http().get("/v1/" + path).code()).isEqualTo("not_indexed"));
    }

    @Test
    void aWalkHearsOfTheForkThatUndoesWhatCoveredIt() {
        try (TestIndex forking = TestIndex.matching(CHAIN.genesis, List.of(OF_THE_POLICY.policy()))
                .append(CHAIN.blocks())) {
            List<String> polls = Stream.of(
                            "/v1/transactions?hash=" + PAYMENT.hash(), "/v1/mints?asset=" + OF_THE_POLICY.fingerprint())
                    .map(list -> list + "&cursor="
                            + forking.http().get(list).ok().get("followCursor").asText())
                    .toList();
            forking.rollBackTo(CHAIN.genesis.network().genesisHash());

            assertThat(polls)
                    .allSatisfy(
                            poll -> assertThat(forking.http().get(poll).code()).isEqualTo("rolled_back"));
        }
    }

    @Test
    void nothingIsClaimedOfStrangersInputsAndOutputs() {
        JsonNode inputs =
                matched.http().get("/v1/transactions/" + SPENDING.hash()).ok().get("inputs");
        assertThat(inputs.get(0).path("lovelace").asText()).isEqualTo("5");
        assertThat(inputs.get(1).fieldNames()).toIterable().containsExactly("tx", "index");

        JsonNode outputs =
                matched.http().get("/v1/transactions/" + PAYMENT.hash()).ok().get("outputs");
        assertThat(outputs.valueStream().map(output -> output.path("spent").asText("left out")))
                .containsExactly("true", "false", "left out");

        Map<String, Object> withInputs = Map.of(
                "addresses",
                List.of(OWN.toString()),
                "untilBlock",
                CHAIN.tip().header().hash().hex(),
                "withInputContext",
                true);
        assertThat(matched.http().post("/transaction/history", withInputs).status())
                .isEqualTo(422);
    }

    @Test
    void aStrangersRetirementEndsADelegation() {
        String account = "accounts/" + TestChain.reward(2);
        assertSame(full, matched, account, account + "?confirmations=1");
        assertThat(matched.http()
                        .get("/v1/" + account + "?confirmations=1")
                        .ok()
                        .hasNonNull("pool"))
                .isTrue();
        assertThat(matched.http().get("/v1/" + account).ok().hasNonNull("pool")).isFalse();
    }

    @Test
    void cursorsDoNotPassBetweenAFullAndAMatchedIndex() {
        String path = "/v1/transactions?limit=1&address=" + OWN;
        for (List<TestIndex> pair : List.of(List.of(full, matched), List.of(matched, full))) {
            String cursor = pair.get(0).http().get(path).ok().get("nextCursor").asText();
            assertThat(pair.get(1).http().get(Http.withCursor(path, cursor)).code())
                    .isEqualTo("invalid_cursor");
        }
        assertThat(matched.http().get("/v1/tip").ok().get("matched").asBoolean())
                .isTrue();
    }

    @Test
    void whatTheRulesHideLooksLikeWhatIsUnknown() {
        Http http = matched.http(
                Api.DEFAULT_SCAN_BUDGET,
                "anonymous: {hide: {credentials: [" + TestChain.key(1) + "], policies: [" + OF_THE_POLICY.policy()
                        + "]}}");
        assertThat(http.walk("/v1/transactions?address=" + TestChain.reward(2))).isEmpty();
        assertThat(http.get("/v1/transactions/" + PAYMENT.hash()).code()).isEqualTo("not_indexed");
        assertThat(http.get("/v1/utxos?asset=" + OF_THE_POLICY.fingerprint()).code())
                .isEqualTo("not_indexed");
    }

    @Test
    void oneThatAlsoStartsMidChainSaysWhatItLacks() {
        try (TestIndex both = new TestIndex()) {
            Header start = CHAIN.blocks().get(0).header();
            both.writer().match(MatchedKeys.of(List.of(STRANGER)));
            both.writer().startAfter(TestChain.NETWORK, start.hash(), start.slot(), false);
            both.append(CHAIN.blocks().subList(1, 3)).assertSound();

            assertThat(both.http().walk("/v1/transactions?include=change&address=" + STRANGER, "/change"))
                    .containsExactly("null");
            assertThat(both.http()
                            .get("/v1/balance?address=" + STRANGER)
                            .ok()
                            .get("complete")
                            .asBoolean())
                    .isFalse();
            assertThat(both.http().get("/v1/balance?address=" + OWN).code()).isEqualTo("not_indexed");
        }
    }

    @Test
    void onPreviewEachKeysListsAreThoseOfTheFullIndex() {
        TestIndex whole = TestIndex.preview();
        List<String> addresses = sample(whole, "addresses", "/address");
        List<String> stakers = sample(whole, "certificates?type=stake_delegation", "/stakeAddress");
        List<String> policies = sample(whole, "assets", "/policy");
        List<Bytes> keys = Stream.of(addresses, stakers, policies)
                .flatMap(List::stream)
                .map(text -> Owner.parse(text).orElseThrow().keys().get(0))
                .toList();
        try (TestIndex some = new TestIndex()) {
            some.writer().match(MatchedKeys.of(keys));
            some.importFiles(Preview.GENESIS, false, 4 << 20, Preview.folder());

            for (String owner : List.of(String.join(",", addresses), String.join(",", stakers))) {
                String filter = "address=" + owner;
                assertSame(
                        whole,
                        some,
                        "transactions?include=change&" + filter,
                        "movements?" + filter,
                        "utxos?" + filter,
                        "balance?" + filter);
            }
            String filter = "policy=" + String.join(",", policies);
            assertSame(
                    whole,
                    some,
                    "transactions?" + filter,
                    "movements?" + filter,
                    "utxos?" + filter,
                    "mints?" + filter,
                    "assets?include=supply,token&" + filter);
            stakers.forEach(staker -> assertSame(whole, some, "accounts/" + staker));
            assertThat(some.http().walk("/v1/holdings?" + filter))
                    .isNotEmpty()
                    .containsExactlyInAnyOrderElementsOf(whole.http().walk("/v1/holdings?" + filter));
        }
    }

    /** Some ten, from all over the first page. */
    private static List<String> sample(TestIndex index, String list, String field) {
        JsonNode page = index.http()
                .get("/v1/" + list + (list.contains("?") ? "&" : "?") + "limit=1000")
                .ok();
        List<String> all =
                Http.texts(page.get("items"), field).stream().distinct().toList();
        return IntStream.iterate(0, i -> i < all.size(), i -> i + 1 + all.size() / 10)
                .mapToObj(all::get)
                .toList();
    }

    private static void assertSame(TestIndex whole, TestIndex some, String... paths) {
        for (String path : paths) {
            Function<TestIndex, Object> answer = index -> path.matches("(balance|\\w+/).*")
                    ? index.http().get("/v1/" + path).ok()
                    : index.http().walk("/v1/" + path + (path.contains("?") ? "&" : "?") + "limit=1000");
            Object expected = answer.apply(whole);
            if (path.startsWith("accounts/")) {
                // Only the ledger knows them, and a matched index has none.
                ((ObjectNode) expected).putNull("rewards");
            }
            assertThat(answer.apply(some)).as(path).isEqualTo(expected);
        }
    }
}
