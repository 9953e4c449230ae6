package dev.kedge.api.v1;

import static dev.kedge.indexer.support.TestChain.asset;
import static dev.kedge.indexer.support.TestChain.base;
import static dev.kedge.indexer.support.TestChain.key;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.indexer.support.TestChain;
import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CursorsTest {
    private static final String HISTORY = "/v1/transactions?limit=2&address=" + key(2);

    private static TestIndex index;
    private static Http http;

    /** Six transactions, whose fees are 6 down to 1. The stored cursors below are of this very chain: do not change it. */
    private static TestChain chain() {
        TestChain chain = new TestChain();
        for (int fee = 6; fee > 0; fee--) {
            Map<AssetId, BigInteger> token = Map.of(asset(1, "t" + fee), BigInteger.ONE);
            chain.add(chain.tx()
                    .pay(base(10 + fee, 2), 5, token)
                    .mint(token)
                    .fee(fee)
                    .build());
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

    /** Callers store cursors, so every later release must read these. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            next | transactions?address=KEY | AfAAAAAAAAAAMoXLdpsVWyW_vDWkAKrOyDgAAAAAAB6da2mmTaaQY1wgLjnvwsAsAAAAAAHgAAAAAAAAajWUdbu8np9AZw | /fee | 2 1
            previous | transactions?address=KEY | AfEAAAAAAAAAMoXLdpsVWyW_vDWkAKrOyDgAAAAAAB6da2mmTaaQY1wgLjnvwsAsAAAAAACgAAAAAAAAQRSJopcvic2zMg | /fee | 6 5
            follow | transactions?address=KEY | AfYAAAAAAAAAFCmw0kXBsA5Gku_ccYLNUAYAAAAAABQpsNJFwbAORpLv3HGCzVAGAAAAAAFP__9_____bP2FgWjTYdjiyQ | /fee | 3 2
            caller's until | transactions?address=KEY | AfQAAAAAAAAAFCmw0kXBsA5Gku_ccYLNUAYAAAAAAAo9BITwnqC-DFURYrLY6jWpAAAAAACgAAAAAAAA2tFFsaeCgdKhBA | /fee | 4
            sorted | transactions?address=KEY&sort=-ttl,fee | AfAAAAAAAAAAMoXLdpsVWyW_vDWkAKrOyDgAAAAAADKFy3abFVslv7w1pACqzsg4AAAAAAKAAAAAAAAA_wIBArSQJ-l93QUqplA | /fee | 3 4
            in a range | transactions?address=KEY&sort=-chain&toSlot=40&relation=output | AfAAAAAAAAAAMoXLdpsVWyW_vDWkAKrOyDgAAAAAAChMT-3q4iv9ph1xT2Jg4geQAAAAAAHgAAAAAAAArD4lSXvbf_zO3g | /fee | 4 5
            in an offset | transactions?address=KEY&valid=true | AfAAAQAAAAAAMoXLdpsVWyW_vDWkAKrOyDgAAAAAAACG5zjUOkW3Fl4U0tQnShTQAAAAAAAAAAAAAAAArYbDyDfJZ-YKJg | /fee | 4 3
            by text | assets?sort=text&policy=POLICY | AfAAAAAAAAAAMoXLdpsVWyW_vDWkAKrOyDgAAAAAADKFy3abFVslv7w1pACqzsg4AAAAAAKAAAAAAAAAAnQygt44-idboZk6HA | /text | t3 t4
            first seen | addresses?credential=KEY | AfAAAAAAAAAAMoXLdpsVWyW_vDWkAKrOyDgAAAAAAAo9BITwnqC-DFURYrLY6jWpAAAAAACgAAAAAAAAhCx-A4OLZbDjYQ | /firstSeen/block/height | 2 3
            restart | utxos?address=KEY | AQAAADoAswNhOEya0wc | /block/height | 0 1
            """)
    void storedCursorsStayGood(String kind, String list, String cursor, String field, String values) {
        String path = "/v1/"
                + list.replace("KEY", key(2).toString())
                        .replace("POLICY", TestChain.policy(1).hex()) + "&limit=2&cursor=" + cursor;
        assertThat(Http.texts(http.get(path).ok().get("items"), field)).as(kind).containsExactly(values.split(" "));
    }

    @ParameterizedTest
    @CsvSource({"1,29", "10,29", "11,19", "20,19"})
    void aForkThatAnInstanceNeverSawHasASafePointBelowIt(int depth, int safeHeight) {
        TestChain chain = new TestChain();
        IntStream.range(0, 40).forEach(i -> chain.add());
        String follow;
        try (TestIndex loser = TestIndex.of(chain)) {
            follow = loser.http().get("/v1/blocks").ok().get("followCursor").asText();
        }
        chain.undo(depth);
        IntStream.range(0, depth + 1).forEach(i -> chain.add());
        try (TestIndex winner = TestIndex.of(chain)) {
            JsonNode problem =
                    winner.http().get(Http.withCursor("/v1/blocks", follow)).body();
            assertThat(problem.at("/forkPoint/height").asText()).isEqualTo(String.valueOf(safeHeight));
            assertThat(Http.texts(
                            winner.http()
                                    .get(Http.withCursor(
                                            "/v1/blocks",
                                            problem.get("resumeCursor").asText()))
                                    .ok()
                                    .get("items"),
                            "/hash"))
                    .isEqualTo(chain.blocks().stream()
                            .skip(safeHeight + 1)
                            .map(block -> block.header().hash().hex())
                            .toList());
        }
    }

    @Test
    void aCallersUntilOnAForkThatAnInstanceNeverSawHasASafePointToo() {
        TestChain chain = new TestChain();
        IntStream.range(0, 40).forEach(i -> chain.add());
        String asOfTip =
                "/v1/blocks?limit=2&until=" + chain.blocks().get(39).header().hash();
        String cursor;
        try (TestIndex loser = TestIndex.of(chain)) {
            cursor = loser.http().get(asOfTip).ok().get("nextCursor").asText();
        }
        chain.undo(1);
        IntStream.range(0, 2).forEach(i -> chain.add());
        try (TestIndex winner = TestIndex.of(chain)) {
            JsonNode problem =
                    winner.http().get(Http.withCursor(asOfTip, cursor)).body();
            assertThat(problem.at("/forkPoint/height").asText()).isEqualTo("29");
            assertThat(problem.get("detail").asText()).contains("`until` names was rolled back");
        }
    }

    @Test
    void aStoredCursorIsAheadOfAnInstanceOnTheOtherSideOfASlotBattle() {
        TestChain other = chain();
        other.undo(4);
        other.add();
        try (TestIndex standby = TestIndex.of(other)) {
            String asOfHeight2 =
                    "AfYAAAAAAAAAFCmw0kXBsA5Gku_ccYLNUAYAAAAAABQpsNJFwbAORpLv3HGCzVAGAAAAAAFP__9_____bP2FgWjTYdjiyQ";
            assertThat(standby.http().get(Http.withCursor(HISTORY, asOfHeight2)).code())
                    .isEqualTo("behind");
        }
    }

    @Test
    void untilTakesAHeight() {
        String byHash = HISTORY + "&until=" + chain().blocks().get(3).header().hash();
        assertThat(http.pages(HISTORY + "&until=3")).hasSize(2).isEqualTo(http.pages(byHash));
        assertThat(http.get("/v1/balance?until=3&part=stake&address=" + key(2))
                        .ok()
                        .get("lovelace")
                        .asInt())
                .isEqualTo(20);
        String cursor = http.get(byHash).ok().get("nextCursor").asText();
        assertThat(http.get(Http.withCursor(HISTORY + "&until=4", cursor)).code())
                .isEqualTo("invalid_cursor");
        assertThat(http.get(HISTORY + "&until=6").body().get("detail").asText()).contains("its tip is at height 5");
    }

    @Test
    void anyChangedOrMissingCharacterIsRefused() {
        String cursor = http.get(HISTORY).ok().get("nextCursor").asText();
        assertThat(cursor).matches("[\\w-]{20,100}");
        for (int at = 0; at < cursor.length(); at++) {
            char changed = (char)
                    (cursor.charAt(at) == 'A'
                            ? 'B'
                            : Character.isLetter(cursor.charAt(at)) && at % 2 == 0 ? cursor.charAt(at) ^ 32 : 'A');
            for (String wrong :
                    List.of(cursor.substring(0, at) + changed + cursor.substring(at + 1), cursor.substring(0, at))) {
                assertThat(http.get(Http.withCursor(HISTORY, wrong)).code())
                        .as(wrong)
                        .isEqualTo("invalid_cursor");
            }
        }
    }

    @Test
    void aCursorIsBoundToItsQueryInNormalForm() {
        String cursor = http.get(HISTORY + "&address=" + base(16, 2))
                .ok()
                .get("nextCursor")
                .asText();
        String respelt = "/v1/transactions?limit=9&include=cbor&sort=chain&address=0x"
                + base(16, 2).hex().toUpperCase(Locale.ROOT) + "," + TestChain.reward(2) + "," + key(2);
        assertThat(http.get(Http.withCursor(respelt, cursor)).ok().get("items")).hasSize(4);
        for (String other : List.of(
                HISTORY,
                respelt + "&valid=true",
                respelt + "&fromSlot=1",
                respelt.replace("=chain", "=-chain"),
                respelt + "&until=" + chain().blocks().get(3).header().hash(),
                "/v1/utxos?address=" + key(2) + "," + base(16, 2))) {
            assertThat(http.get(Http.withCursor(other, cursor)).code())
                    .as(other)
                    .isEqualTo("invalid_cursor");
        }
    }

    @Test
    void cursorsAreTheSameOnAnInstanceWithAnotherPastButNotAnotherStart() {
        TestChain detour = new TestChain();
        detour.add(detour.tx().pay(base(7, 8), 1).build());
        try (TestIndex other = TestIndex.of(detour);
                TestIndex partial = new TestIndex()) {
            other.rollBackTo(detour.undo(1));
            assertThat(other.append(chain().blocks()).http().pages(HISTORY)).isEqualTo(http.pages(HISTORY));

            partial.writer()
                    .startAfter(
                            TestChain.NETWORK, chain().blocks().get(0).header().hash(), 0L, false);
            partial.append(chain().blocks().subList(1, 6));
            assertThat(partial.http()
                            .get(Http.withCursor(
                                    HISTORY,
                                    http.get(HISTORY).ok().get("nextCursor").asText()))
                            .code())
                    .isEqualTo("invalid_cursor");
            assertThat(partial.http()
                            .get("/v1/balance?part=stake&address=" + key(2))
                            .ok()
                            .get("complete")
                            .asBoolean())
                    .isFalse();
            assertThat(partial.http().walk("/v1/assets?include=supply", "/supply"))
                    .containsOnly("null");
        }
    }
}
