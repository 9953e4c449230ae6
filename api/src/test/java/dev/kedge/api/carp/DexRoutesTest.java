package dev.kedge.api.carp;

import static dev.kedge.api.support.ForgedDex.TOKEN;
import static dev.kedge.api.support.Plutus.constr;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.ForgedDex;
import dev.kedge.api.support.ForgedDex.Trade;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.Plutus;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.contract.Dex;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.ForgedTx;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The DEX routes, on forged transactions. */
class DexRoutesTest extends CarpFixture {
    private static final List<String> ALL_DEXES = List.of("MinSwap", "SundaeSwap", "WingRiders");
    private static final AssetId OTHER = TestChain.asset(2, "");

    @ParameterizedTest
    @EnumSource(Dex.class)
    void eachExchangesReservesAndSwapsAreRead(Dex dex) {
        ForgedDex forged = new ForgedDex(dex, this::add, TOKEN);
        Plutus.Data noSwap = constr(0, constr(0), constr(1), constr(0), constr(2));
        ForgedTx batch = add(forged.batch(
                900,
                800,
                Trade.sell(1, 10, 20),
                Trade.sell(2, 1, 1).withDatum(constr(0)),
                Trade.sell(3, 1, 1).withDatum(noSwap),
                Trade.sell(4, -1, 1),
                Trade.buy(1, 30, 40)));
        add(forged.batch(1, 1, Trade.sell(1, 1, 1)).collateral(chain.fund()).failed());
        // Sundae's liquidity tokens have its pools' policy, and anyone can hold them.
        add(forged.batch(
                AssetId.of(forged.poolToken().policy(), TestChain.hex("6c702001")), 2, 2, Trade.sell(1, 2, 2)));

        assertThat(untilTip("/dex/mean-price", "assetPairs", List.of(pair(TOKEN, null)), "dexes", ALL_DEXES))
                .hasToString("""
                        {"meanPrices":[{"tx_hash":"%s","block":"%s","dex":"%s","asset1":null,\
                        "asset2":{"policyId":"%s","assetName":"54"},"amount1":"900","amount2":"800"}]}\
                        """.formatted(
                                batch.hash(), chain.blocks().get(1).header().hash(), dex, TOKEN.policy()));
        for (String path : List.of("/dex/swap", "/dex/swap-price")) {
            assertThat(lines(
                            untilTip(path, "assetPairs", List.of(pair(null, TOKEN)), "dexes", List.of(dex.toString()))))
                    .containsExactly(dex + " 10 20 sell", dex + " 30 40 buy");
        }
        List<String> others =
                ALL_DEXES.stream().filter(name -> !name.equals(dex.toString())).toList();
        assertThat(lines(untilTip("/dex/swap", "assetPairs", List.of(pair(null, TOKEN)), "dexes", others)))
                .isEmpty();
    }

    @Test
    void carpsClientGetsWholeTransactionsAndTheLastPriceOfEachPair() throws IOException {
        tradeOnAll();
        try (CarpClient client = new CarpClient(http)) {
            Map<String, Object> request = new HashMap<>(
                    window(pair(null, TOKEN), pair(OTHER, null), pair(null, TestChain.asset(9, "")), pair(null, null)));
            assertThat(lines(client.query("dexMeanPrice", request)))
                    .containsExactly(
                            "MinSwap 101 1", "SundaeSwap 102 2", "WingRiders 103 3", "MinSwap 104 4", "MinSwap 105 5");
            request.put("limit", 1);
            List<List<String>> pages = new ArrayList<>();
            for (JsonNode page = client.query("dexSwap", request);
                    !page.get("swap").isEmpty();
                    page = client.query("dexSwap", request)) {
                pages.add(lines(page));
                JsonNode last = page.get("swap").get(page.get("swap").size() - 1);
                request.put("after", Map.of("block", last.get("block"), "tx", last.get("tx_hash")));
            }
            assertThat(pages)
                    .containsExactly(
                            List.of("MinSwap 1 2 sell", "MinSwap 3 4 buy"),
                            List.of("SundaeSwap 5 6 buy"),
                            List.of("WingRiders 7 8 sell"),
                            List.of("MinSwap 9 10 sell"),
                            List.of("MinSwap 11 12 sell", "MinSwap 13 14 sell"));

            BiFunction<String, List<Object>, List<String>> last =
                    (type, pairs) -> lines(client.query("dexLastPrice", Map.of("type", type, "assetPairs", pairs)));
            assertThat(last.apply("mean", List.of(pair(null, TOKEN), pair(TOKEN, null), pair(null, OTHER))))
                    .containsExactly("WingRiders 103 3", "SundaeSwap 102 2", "MinSwap 105 5", "MinSwap 104 4");
            assertThat(last.apply("sell", List.of(pair(null, TOKEN))))
                    .containsExactly("WingRiders 7 8", "MinSwap 13 14")
                    .isEqualTo(last.apply("buy", List.of(pair(TOKEN, null))));
            index.rollBackTo(chain.undo(1));
            assertThat(last.apply("sell", List.of(pair(null, TOKEN)))).containsExactly("WingRiders 7 8", "MinSwap 1 2");
        }
    }

    @Test
    void theLastPriceCanBeAskedOfOneExchangeAndALimitOfZeroIsTheDefault() {
        tradeOnAll();
        assertThat(lines(http.post(
                                "/dex/last-price",
                                Map.of(
                                        "type",
                                        "mean",
                                        "assetPairs",
                                        List.of(pair(null, TOKEN)),
                                        "dexes",
                                        List.of("SundaeSwap")))
                        .ok()))
                .containsExactly("SundaeSwap 102 2");
        assertThat(lines(http.post("/dex/swap", with(window(pair(null, OTHER)), "limit", 0))
                        .ok()))
                .containsExactly("MinSwap 9 10 sell");
    }

    @Test
    void aStrangersPaymentToAPoolsScriptHoldsNoPageUp() {
        ForgedDex minswap = new ForgedDex(Dex.MINSWAP, this::add, TOKEN);
        add(spendingTooMuchToShow().pay(minswap.pool(), 1, Map.of(TOKEN, BigInteger.ONE)));
        add(minswap.batch(101, 1, Trade.sell(1, 1, 2)));
        assertThat(lines(http.post("/dex/swap", window(pair(null, TOKEN))).ok()))
                .containsExactly("MinSwap 1 2 sell");
    }

    @Test
    void aPoolOfTwoTokensIsFoundInEitherOrder() {
        tradeOnAll();
        ForgedDex minswap = new ForgedDex(Dex.MINSWAP, this::add, TOKEN);
        Map<AssetId, BigInteger> held =
                Map.of(OTHER, BigInteger.TWO, TOKEN, BigInteger.TEN, minswap.poolToken(), BigInteger.ONE);
        Plutus.Data datum = constr(0, constr(0, OTHER.policy(), OTHER.name()), constr(0, TOKEN.policy(), TOKEN.name()));
        add(chain.tx().item(1, Plutus.inline(minswap.pool(), 5, held, datum)));
        assertThat(lines(
                        http.post("/dex/mean-price", window(pair(TOKEN, OTHER))).ok()))
                .containsExactly("MinSwap 2 10");
    }

    @Test
    void aMatchedIndexAnswersWhereItHasThePoolsOutputsOrTheOrders() {
        tradeOnAll();
        List<Bytes> pools = Arrays.stream(Dex.values())
                .<Bytes>flatMap(dex -> dex.poolScripts().stream())
                .toList();
        List<Bytes> orders = Arrays.stream(Dex.values())
                .<Bytes>flatMap(dex -> dex.orderKeys(0).stream())
                .toList();
        Map<String, Object> request = window(pair(null, TOKEN));
        Map.<List<Bytes>, List<Integer>>of(
                        pools,
                        List.of(200, 422),
                        List.of(TOKEN),
                        List.of(200, 422),
                        orders,
                        List.of(422, 200),
                        List.of(OTHER),
                        List.of(422, 422))
                .forEach((keys, statuses) -> {
                    try (TestIndex matched =
                            TestIndex.matching(chain.genesis, keys).append(chain.blocks())) {
                        List<Http.Answer> answers = Stream.of("/dex/mean-price", "/dex/swap")
                                .map(path -> matched.http().post(path, request))
                                .toList();
                        assertThat(answers.stream().map(Http.Answer::status))
                                .as("%s", keys)
                                .isEqualTo(statuses);
                        answers.stream()
                                .filter(answer -> answer.status() == 200)
                                .forEach(answer -> assertThat(answer.body())
                                        .isEqualTo(http.post(answer.raw().uri().getPath(), request)
                                                .ok()));
                    }
                });
    }

    @Test
    void theRulesHideAHiddenTokensPoolsAndAHiddenTradersTransactions() {
        tradeOnAll();
        Http guarded = index.http(
                1, "anonymous: {hide: {policies: [" + OTHER.policy() + "], credentials: [" + hash(1) + "]}}");
        assertThat(lines(guarded.post("/dex/swap", window(pair(null, TOKEN), pair(null, OTHER)))
                        .ok()))
                .containsExactly("SundaeSwap 5 6 buy", "WingRiders 7 8 sell");
    }

    @Test
    void badRequestsAreRefusedInCarpsWords() {
        Map<String, Object> good = window(pair(null, TOKEN));
        assertThat(lines(http.post("/dex/swap", with(good, "dexes", List.of())).ok()))
                .isEmpty();
        assertThat(lines(http.post("/dex/swap", with(good, "assetPairs", List.of()))
                        .ok()))
                .isEmpty();
        assertThat(http.post("/dex/swap", with(good, "assetPairs", Collections.nCopies(101, pair(null, TOKEN))))
                        .body())
                .hasToString("{\"code\":10,\"reason\":\"Exceeded request asset pair limit. Limit of 100, found 101\"}");
        assertThat(List.of(
                        http.post("/dex/swap", with(good, "dexes", List.of("Uniswap"))),
                        http.post(
                                "/dex/swap",
                                with(good, "assetPairs", List.of(Collections.singletonMap("asset1", null)))),
                        http.post(
                                "/dex/swap",
                                with(good, "assetPairs", List.of(Map.of("asset1", Map.of(), "asset2", Map.of())))),
                        http.post(
                                "/dex/swap",
                                with(
                                        good,
                                        "assetPairs",
                                        List.of(Map.of(
                                                "asset1",
                                                asset(TOKEN),
                                                "asset2",
                                                Map.of("policyId", "x", "assetName", ""))))),
                        http.post("/dex/last-price", Map.of("assetPairs", List.of(), "type", "best"))))
                .allSatisfy(answer -> assertThat(
                                answer.status() + " " + answer.body().get("code"))
                        .isEqualTo("422 5"));
    }

    @Test
    void theListedTransactionsGiveWhatTheHistoriesDoHoweverTheyWereWritten() throws InterruptedException {
        tradeOnAll();
        ForgedDex minswap = new ForgedDex(Dex.MINSWAP, this::add, TOKEN);
        add(minswap.batch(106, 6));
        Plutus.Data large = constr(0, new byte[200_000]);
        ForgedTx ballast = add(chain.tx().item(1, Plutus.inline(TestChain.enterprise(9), 1, Map.of(), large)));
        add(minswap.batch(107, 7, Trade.buy(3, 15, 16)).spend(ballast.output(0)));
        add(minswap.batch(108, 8, Trade.buy(3, 17, 18)));
        index.rollBackTo(chain.undo(1));
        assertThat(lines(http.post("/dex/swap", window(pair(TOKEN, null))).ok()))
                .endsWith("MinSwap 13 14 sell", "MinSwap 15 16 buy");
        try (TestIndex inOneBatch = new TestIndex()) {
            inOneBatch.writer().startAtGenesis(chain.genesis, false);
            assertThat(inOneBatch.append(chain.blocks()).tables().get("dex_event"))
                    .isNotNull()
                    .isEqualTo(index.tables().get("dex_event"));
        }
    }

    private void tradeOnAll() {
        add(new ForgedDex(Dex.MINSWAP, this::add, TOKEN).batch(101, 1, Trade.sell(1, 1, 2), Trade.buy(1, 3, 4)));
        add(new ForgedDex(Dex.SUNDAE_SWAP, this::add, TOKEN).batch(102, 2, Trade.buy(2, 5, 6)));
        add(new ForgedDex(Dex.WING_RIDERS, this::add, TOKEN).batch(103, 3, Trade.sell(2, 7, 8)));
        add(new ForgedDex(Dex.MINSWAP, this::add, OTHER).batch(104, 4, Trade.sell(2, 9, 10)));
        add(new ForgedDex(Dex.MINSWAP, this::add, TOKEN).batch(105, 5, Trade.sell(2, 11, 12), Trade.sell(1, 13, 14)));
    }

    private Map<String, Object> window(Object... pairs) {
        return Map.of(
                "assetPairs",
                List.of(pairs),
                "dexes",
                ALL_DEXES,
                "untilBlock",
                chain.undo(0).hex());
    }

    private static Map<String, Object> with(Map<String, Object> request, String field, Object value) {
        Map<String, Object> changed = new HashMap<>(request);
        changed.put(field, value);
        return changed;
    }

    private static Object pair(AssetId first, AssetId second) {
        Map<String, Object> pair = new HashMap<>();
        pair.put("asset1", asset(first));
        pair.put("asset2", asset(second));
        return pair;
    }

    private static Map<String, String> asset(AssetId asset) {
        return asset == null ? null : Map.of("policyId", asset.policy().hex(), "assetName", asset.nameHex());
    }

    private static List<String> lines(JsonNode answer) {
        return answer.elements()
                .next()
                .valueStream()
                .map(row -> Stream.of("dex", "amount1", "amount2", "direction")
                        .filter(row::has)
                        .map(field -> row.get(field).textValue())
                        .collect(Collectors.joining(" ")))
                .toList();
    }
}
