package dev.kedge.api.v1;

import static dev.kedge.indexer.support.TestChain.address;
import static dev.kedge.indexer.support.TestChain.asset;
import static dev.kedge.indexer.support.TestChain.base;
import static dev.kedge.indexer.support.TestChain.enterprise;
import static dev.kedge.indexer.support.TestChain.key;
import static dev.kedge.indexer.support.TestChain.reward;
import static org.assertj.core.api.Assertions.assertThat;

import com.bloxbean.cardano.client.crypto.Bech32;
import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.indexer.support.TestChain;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A credential's spelling decides in which part of an address it counts, so that a stranger's outputs do not pass for yours. */
class AddressPartsTest {
    private static final byte[] PUBLIC_KEY = new byte[32];
    private static final String OF_PUBLIC_KEY =
            Credential.ofVerificationKey(Span.of(PUBLIC_KEY)).hashHex();

    /** Each gets twice the lovelace and tokens of the one before, so that a sum tells which outputs are in it. */
    private static final List<Address> PAID = List.of(
            enterprise(1),
            base(9, 1),
            base(1, 2),
            base(2, 1),
            base(1, 1),
            base(9, 2),
            enterprise(2),
            address("70" + key(3).hashHex()),
            address("20" + key(9).hashHex() + key(3).hashHex()),
            address("60" + OF_PUBLIC_KEY),
            address("00" + key(9).hashHex() + OF_PUBLIC_KEY));

    private static final int PAYS_1 = 1 + 4 + 16;
    private static final int STAKES_1 = 2 + 8 + 16;
    private static final int PAYS_2 = 8 + 64;
    private static final int STAKES_2 = 4 + 32;

    /** The lists that count outputs, with each item's amount. */
    private static final Map<String, String> AMOUNTS = Map.of(
            "/v1/utxos?", "/lovelace",
            "/v1/movements?", "/output/lovelace",
            "/v1/holdings?", "/quantity",
            "/v1/transactions?include=change&", "/change/lovelace");

    private static TestIndex index;
    private static Http http;

    /** The stored cursors below are of this very chain: do not change it. */
    private static TestChain chain() {
        TestChain chain = new TestChain();
        for (int i = 0; i < PAID.size(); i++) {
            Map<AssetId, BigInteger> tokens = Map.of(asset(1, "t"), BigInteger.valueOf(1L << i));
            chain.add(chain.tx().pay(PAID.get(i), 1L << i, tokens).mint(tokens).build());
        }
        return chain;
    }

    @BeforeAll
    static void start() {
        index = TestIndex.of(chain());
        http = index.http();
    }

    @AfterAll
    static void stop() {
        index.close();
    }

    static Stream<Arguments> filters() {
        return Stream.of(
                Arguments.of(spelled("addr_vkh", 1), PAYS_1),
                Arguments.of(spelled("addr_vkh", 1).toUpperCase(Locale.ROOT), PAYS_1),
                Arguments.of(spelled("addr_shared_vkh", 1), PAYS_1),
                Arguments.of(Bech32.encode(PUBLIC_KEY, "addr_vk"), 512),
                Arguments.of(Bech32.encode(new byte[64], "addr_xvk"), 512),
                Arguments.of(spelled("script", 3), 128),
                Arguments.of(reward(1).toString(), STAKES_1),
                Arguments.of(reward(1).hex(), STAKES_1),
                Arguments.of("f0" + key(3).hashHex(), 256),
                Arguments.of(spelled("stake_vkh", 1), STAKES_1),
                Arguments.of(Bech32.encode(PUBLIC_KEY, "stake_vk"), 1024),
                Arguments.of(spelled("addr_vkh", 1) + "," + reward(2), PAYS_1 | STAKES_2),
                Arguments.of(spelled("addr_vkh", 2) + "," + reward(1), PAYS_2 | STAKES_1),
                Arguments.of(spelled("addr_vkh", 1) + "," + reward(1), PAYS_1 | STAKES_1),
                Arguments.of(spelled("addr_vkh", 1) + "," + reward(1) + "," + reward(2), PAYS_1 | STAKES_1 | STAKES_2),
                Arguments.of(spelled("addr_vkh", 1) + "," + base(9, 1) + "," + base(1, 2), PAYS_1 | 2),
                Arguments.of(spelled("addr_vkh", 1) + "&part=any", PAYS_1 | STAKES_1),
                Arguments.of(spelled("addr_vkh", 1) + "&part=stake", STAKES_1),
                Arguments.of(reward(1) + "&part=payment", PAYS_1),
                Arguments.of(key(1).hashHex() + "&part=payment", PAYS_1),
                Arguments.of(key(1) + "," + key(2) + "&part=any", PAYS_1 | STAKES_1 | PAYS_2 | STAKES_2));
    }

    @ParameterizedTest
    @MethodSource("filters")
    void everyAnswerAboutMoneyCountsThePartsThatWereNamed(String filter, int expected) {
        assertCounts(http, filter, expected);
    }

    @Test
    void aMatchedIndexCountsTheSame() {
        TestChain chain = chain();
        try (TestIndex matched = TestIndex.matching(chain.genesis, List.of(key(1), key(2)))) {
            assertCounts(
                    matched.append(chain.blocks()).http(), spelled("addr_vkh", 1) + "," + reward(2), PAYS_1 | STAKES_2);
        }
    }

    @Test
    void aSpellingThatNamesNoPartIsAskedForOne() {
        List<String> paths = Stream.concat(AMOUNTS.keySet().stream(), Stream.of("/v1/balance?"))
                .toList();
        for (String silent : List.of(
                key(1).hashHex(),
                key(1).toString(),
                spelled("pool", 1),
                spelled("drep", 1),
                spelled("cc_hot_vkh", 1),
                spelled("policy_vkh", 1),
                "22" + key(1).hashHex())) {
            for (String path : paths) {
                Http.Answer answer = http.get(path + "address=" + reward(2) + "," + silent);
                assertThat(answer.code()).as(path + silent).isEqualTo("invalid_parameter");
                assertThat(answer.body().get("detail").asText()).contains(silent, "part=payment", "part=any");
            }
        }
    }

    @Test
    void aHistoryListsTheSameTransactionsUnderEverySpelling() {
        for (String filter : List.of(
                key(1).hashHex(),
                key(1) + "&part=any",
                spelled("addr_vkh", 1),
                spelled("addr_vkh", 1) + "&include=change",
                reward(1) + "&include=change")) {
            assertThat(http.walk("/v1/transactions?address=" + filter, "/block/height"))
                    .as(filter)
                    .containsExactly("0", "1", "2", "3", "4");
        }
    }

    @Test
    void theOtherApisCountOnlyThePartThatIsAskedFor() {
        assertThat(http.get("/api/v0/addresses/" + spelled("addr_vkh", 1))
                        .ok()
                        .at("/amount/0/quantity")
                        .asInt())
                .isEqualTo(PAYS_1);
        Map.of(
                        "/api/v0/addresses/" + spelled("addr_vkh", 1) + "/utxos",
                        PAYS_1,
                        "/api/v0/accounts/" + reward(1) + "/utxos",
                        STAKES_1)
                .forEach((path, expected) -> assertThat(sum(http.get(path).ok(), "/amount/0/quantity"))
                        .as(path)
                        .isEqualTo(expected));
        Map.of(spelled("addr_vkh", 1) + "/*", PAYS_1, reward(1).toString(), STAKES_1)
                .forEach((pattern, expected) -> assertThat(
                                sum(http.get("/kupo/matches/" + pattern).ok(), "/value/coins"))
                        .as(pattern)
                        .isEqualTo(expected));
    }

    @Test
    void aCursorIsBoundToThePartsThatCountAndNotToHowTheyWereNamed() {
        String list = "/v1/utxos?limit=1&address=";
        String payment = nextCursor(list + spelled("addr_vkh", 1));
        assertThat(rest(list + key(1) + "&part=payment", payment, "/lovelace")).containsExactly("4", "16");
        String mixed = nextCursor(list + spelled("addr_vkh", 1) + "," + reward(2));
        assertThat(rest(list + spelled("stake_vkh", 2) + "," + spelled("addr_vkh", 1), mixed, "/lovelace"))
                .containsExactly("4", "16", "32");
        String any = nextCursor(list + spelled("addr_vkh", 1) + "&part=any");
        assertThat(Stream.of(
                                Http.withCursor(list + reward(1), payment),
                                Http.withCursor(list + spelled("addr_vkh", 1) + "&part=any", payment),
                                Http.withCursor(list + spelled("addr_vkh", 2) + "," + reward(1), mixed),
                                Http.withCursor(list + spelled("addr_vkh", 1), any))
                        .map(path -> http.get(path).code()))
                .containsOnly("invalid_cursor");
    }

    /** Version 0.2.0 gave these for the first row of key 1, or of its bare hash, with no {@code part}. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /v1/holdings? | false | A_AAAAAAAABk8JxfQh3KqNq62UkTub-7BAAAAAAo7ZO0OxGARrrP0ElQ3etUbwAAAAAAAAAAAAAABgEAAAAAAAAAAAowu_6G
            /v1/holdings? | true | A_AAAAAAAABk8JxfQh3KqNq62UkTub-7BAAAAAAo7ZO0OxGARrrP0ElQ3etUbwAAAAAAAAAAAAAABgEAAAAAAAAAAAowttph
            /v1/movements? | false | AvAAAAAAAABk8JxfQh3KqNq62UkTub-7BAAAAAAAsTYyZYFxSmV1WbsW25SP8wAAAAAAAAABAAAAAAAACu_etWuh4RKtREnFX05C
            /v1/movements? | true | AvAAAAAAAABk8JxfQh3KqNq62UkTub-7BAAAAAAAsTYyZYFxSmV1WbsW25SP8wAAAAAAAAABAAAAAAAACu_etWuh4RKtKxKhH-sU
            /v1/transactions?include=change& | false | AvAAAAAAAABk8JxfQh3KqNq62UkTub-7BAAAAAAAsTYyZYFxSmV1WbsW25SP8wAAAAAAAAAAAAAAAAAACu_etWuh4RKt9bHhJPh1
            /v1/transactions?include=change& | true | AvAAAAAAAABk8JxfQh3KqNq62UkTub-7BAAAAAAAsTYyZYFxSmV1WbsW25SP8wAAAAAAAAAAAAAAAAAACu_etWuh4RKt6_DW9cNB
            /v1/utxos? | false | A_AAAAAAAABk8JxfQh3KqNq62UkTub-7BAAAAAAo7ZO0OxGARrrP0ElQ3etUbwAAAAAAAAAAAAAAAAAACs0AgOo
            /v1/utxos? | true | A_AAAAAAAABk8JxfQh3KqNq62UkTub-7BAAAAAAo7ZO0OxGARrrP0ElQ3etUbwAAAAAAAAAAAAAAAAAACs9kkv4
            """)
    void aStoredWalkGoesOnAsItBeganWithOrWithoutPartAny(String list, boolean bare, String cursor) {
        for (String filter : bare
                ? List.of(key(1).hashHex())
                : List.of(spelled("addr_vkh", 1), reward(1).toString(), key(1).toString())) {
            String path = list + "limit=1&address=" + filter;
            assertThat(List.of(path, path + "&part=any"))
                    .allSatisfy(asked ->
                            assertThat(rest(asked, cursor, AMOUNTS.get(list))).containsExactly("2", "4", "8", "16"));
            assertThat(http.get(Http.withCursor(path + "&part=payment", cursor)).code())
                    .isEqualTo("invalid_cursor");
        }
    }

    @Test
    void aStoredWalkThatMustStartAgainGoesByTheSpellingIfThatNamesAPart() {
        String stored = "A_AAAAAAAABk8JxfQh3KqNq62UkTub-7BAAAAAAo7ZO0OxGARrrP0ElQ3etUbwAAAAAAAAAAAAAAAAAACs0AgOo";
        TestChain chain = chain();
        try (TestIndex forked = TestIndex.of(chain)) {
            forked.rollBackTo(chain.undo(PAID.size() - 4));
            Map.of(
                            spelled("addr_vkh", 1),
                            1 + 4,
                            reward(1).toString(),
                            2 + 8,
                            spelled("addr_vkh", 1) + "&part=any",
                            1 + 2 + 4 + 8,
                            key(1).toString(),
                            1 + 2 + 4 + 8)
                    .forEach((filter, expected) -> {
                        String path = "/v1/utxos?address=" + filter;
                        JsonNode refusal =
                                forked.http().get(Http.withCursor(path, stored)).body();
                        JsonNode page = forked.http()
                                .get(Http.withCursor(
                                        path, refusal.get("resumeCursor").asText()))
                                .ok();
                        assertThat(sum(page.get("items"), "/lovelace"))
                                .as(filter)
                                .isEqualTo(expected);
                    });
        }
    }

    @Test
    void theStrangersStakePartOnTheSharedCaseIsNotInTheBalance() {
        try (TestIndex shared = TestIndex.ofCase("payment-or-stake.hex")) {
            String balance = "/v1/balance?address=addr_vkh100x8akrt0cstackxk9n8w6qrauqacvd0r30m5cu7yej3c3kphu0";
            assertThat(Stream.of(balance, balance + "&part=any")
                            .map(path ->
                                    shared.http().get(path).ok().get("lovelace").asText()))
                    .containsExactly("5000000", "905000000");
        }
    }

    private static void assertCounts(Http api, String filter, int expected) {
        AMOUNTS.forEach((list, amount) -> assertThat(sum(api.walk(list + "limit=2&address=" + filter), amount))
                .as(list)
                .isEqualTo(expected));
        JsonNode balance = api.get("/v1/balance?address=" + filter).ok();
        assertThat(List.of(
                        balance.get("lovelace").asInt(),
                        balance.get("assets").get(asset(1, "t").hex()).asInt(),
                        balance.get("utxos").asInt()))
                .containsExactly(expected, expected, Integer.bitCount(expected));
    }

    private static int sum(Iterable<JsonNode> items, String amount) {
        return Http.texts(items, amount).stream().mapToInt(Integer::parseInt).sum();
    }

    private static String nextCursor(String path) {
        return http.get(path).ok().get("nextCursor").asText();
    }

    private static List<String> rest(String path, String from, String field) {
        List<String> values = new ArrayList<>();
        for (String cursor = from; cursor != null; ) {
            JsonNode page = http.get(Http.withCursor(path, cursor)).ok();
            values.addAll(Http.texts(page.get("items"), field));
            cursor = page.get("nextCursor").textValue();
        }
        return values;
    }

    private static String spelled(String prefix, int key) {
        return Bech32.encode(key(key).hash(), prefix);
    }
}
