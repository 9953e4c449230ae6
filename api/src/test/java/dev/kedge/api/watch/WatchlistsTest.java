package dev.kedge.api.watch;

import static dev.kedge.indexer.support.TestChain.base;
import static dev.kedge.indexer.support.TestChain.enterprise;
import static dev.kedge.indexer.support.TestChain.key;
import static dev.kedge.indexer.support.TestChain.reward;
import static org.assertj.core.api.Assertions.assertThat;

import com.bloxbean.cardano.client.crypto.Bech32;
import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.Keys;
import dev.kedge.api.support.OnTestChain;
import dev.kedge.api.support.Payer;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.address.Address;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import dev.kedge.store.sql.Sessions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.jooq.impl.DSL;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Who may use a watchlist, and from which block a change of it counts. */
class WatchlistsTest extends OnTestChain {
    private static final String LIST = "/v1/watchlists/deposits";
    private static final String MOVEMENTS = "/v1/movements?watchlist=deposits";
    private static final String AMOUNT = "/output/lovelace";

    private final Http owner = Keys.ownerOf(index);

    @Test
    void itBelongsToItsKeyAlone() {
        change("add", enterprise(1));
        pay(enterprise(1), 5);
        Http rival = owner.withKey(Keys.RIVAL);

        for (String path : List.of(
                LIST,
                MOVEMENTS,
                "/v1/transactions?watchlist=deposits",
                "/v1/utxos?watchlist=deposits",
                "/v1/balance?watchlist=deposits")) {
            assertThat(owner.get(path).status()).isEqualTo(200);
            assertThat(rival.get(path).status()).as(path).isEqualTo(404);
            for (Http other : List.of(owner.withKey(Keys.PLAIN), owner.withKey(null), http)) {
                assertThat(other.get(path).body().get("detail").asText()).contains("watchlists: true");
            }
        }
        assertThat(rival.call("DELETE", LIST).status()).isEqualTo(404);
        assertThat(http.call("PUT", LIST).status()).isEqualTo(403);
        assertThat(rival.call("PUT", LIST).ok().get("subjects").asInt()).isZero();
        assertThat(rival.walk(MOVEMENTS)).isEmpty();
        assertThat(owner.call("PUT", LIST).ok().get("subjects").asInt()).isOne();

        owner.call("DELETE", LIST).ok();
        assertThat(owner.get(MOVEMENTS).code()).isEqualTo("not_found");
        assertThat(Sessions.<Integer>read(index.url, sql -> sql.fetchCount(DSL.table("watched"))))
                .isZero();
    }

    @Test
    void oneCursorGoesOnWhileSubjectsComeAndGo() {
        pay(enterprise(1), 1);
        String since = change("add", enterprise(1)).at("/since/hash").asText();
        pay(enterprise(1), 2);
        pay(enterprise(2), 3);
        JsonNode first = owner.get(MOVEMENTS).ok();
        change("add", enterprise(2));
        pay(enterprise(2), 4);
        change("remove", enterprise(1));
        pay(enterprise(1), 5);
        change("add", enterprise(1));
        pay(enterprise(1), 6);

        assertThat(Http.texts(first.get("items"), AMOUNT)).containsExactly("2");
        assertThat(Http.texts(owner.get(after(first)).ok().get("items"), AMOUNT))
                .containsExactly("4", "6");
        assertThat(owner.walk(MOVEMENTS + "&limit=1", AMOUNT)).containsExactly("2", "4", "6");
        assertThat(owner.walk("/v1/movements?until=" + since + "&address=" + enterprise(1), AMOUNT))
                .containsExactly("1");
    }

    @Test
    void addingASubjectAgainKeepsItsSince() {
        JsonNode since = change("add", enterprise(1)).get("since");
        pay(enterprise(1), 1);

        assertThat(at(change("add", enterprise(1), enterprise(2)), "/added", "/subjects"))
                .containsExactly("1", "2");
        assertThat(sinceOf(enterprise(1))).isEqualTo(since);
        assertThat(sinceOf(enterprise(3))).isNull();
        assertThat(owner.walk(MOVEMENTS, AMOUNT)).containsExactly("1");
    }

    @Test
    void aForkMovesTheSeamDownAndTellsAFollowerThatHasNoRowOfItsOwnToDrop() {
        change("add", enterprise(2));
        pay(enterprise(1), 1);
        ForgedTx undone = pay(enterprise(1), 2);

        change("add", enterprise(1));
        change("remove", enterprise(2));
        JsonNode caughtUp = owner.get(MOVEMENTS).ok();
        assertThat(caughtUp.get("items")).isEmpty();

        // The new block is in the very slot of the old `since`.
        index.switchTo(
                chain.undo(1),
                List.of(chain.add(undone, chain.tx().pay(enterprise(2), 11).build())));

        JsonNode rollback = owner.get(after(caughtUp)).body();
        assertThat(rollback.get("forkPoint")).isEqualTo(sinceOf(enterprise(1)));
        JsonNode resumed = owner.get(
                        Http.withCursor(MOVEMENTS, rollback.get("resumeCursor").asText()))
                .ok();
        assertThat(Http.texts(resumed.get("items"), AMOUNT)).containsExactly("2");
        assertThat(owner.walk(
                        "/v1/movements?until=" + rollback.at("/forkPoint/hash").asText() + "&address=" + enterprise(1),
                        AMOUNT))
                .containsExactly("1");

        undo(2);
        assertThat(owner.get(Http.withCursor(
                                MOVEMENTS, rollback.get("resumeCursor").asText()))
                        .code())
                .as("a deeper fork")
                .isEqualTo("rolled_back");
    }

    @Test
    void aChangeThatRacesABlockCountsFromTheBlockThatItNames() {
        change("add");
        CompletableFuture<Void> blocks = CompletableFuture.runAsync(
                () -> IntStream.range(0, 25).forEach(block -> {
                    TxBuilder tx = chain.tx();
                    IntStream.range(0, 60).forEach(payee -> tx.pay(enterprise(payee), block));
                    add(tx);
                }),
                task -> new Thread(task).start());
        Map<String, Long> sinceByAddress = new HashMap<>();
        List<JsonNode> followed = new ArrayList<>();
        JsonNode page = owner.get(MOVEMENTS + "&limit=1000").ok();
        for (int payee = 0;
                !blocks.isDone()
                        || !page.get("items").isEmpty()
                        || page.at("/until/height").asInt() < 24;
                payee++) {
            followed.addAll(page.get("items").valueStream().toList());
            if (payee < 60) {
                sinceByAddress.put(
                        enterprise(payee).toString(),
                        change("add", enterprise(payee)).at("/since/height").asLong());
            }
            page = owner.get(after(page) + "&limit=1000").ok();
        }
        blocks.join();

        assertThat(followed)
                .containsExactlyElementsOf(owner.walk("/v1/movements?limit=1000").stream()
                        .filter(row -> row.at("/block/height").asLong()
                                > sinceByAddress.getOrDefault(
                                        row.at("/output/address").asText(), Long.MAX_VALUE))
                        .toList());
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 2_500})
    void outputsAndTheBalanceHaveEveryOutputOfThePresentSubjectsOnceAndAWalkKeepsItsSubjects(int strangers) {
        add(chain.tx()
                .pay(base(1, 2), 1)
                .pay(base(1, 3), 2)
                .pay(base(4, 2), 4)
                .pay(base(5, 6), 8)
                .pay(base(2, 1), 16)
                .pay(enterprise(7), 32));
        Keys.change(owner, "deposits", "add", Keys.strangers(strangers));
        change("add", base(1, 2), Bech32.encode(key(1).hash(), "addr_vkh"), reward(2), base(5, 6));
        String utxos = "/v1/utxos?watchlist=deposits&limit=2";
        assertThat(at(owner.get("/v1/balance?watchlist=deposits").ok(), "/lovelace", "/utxos"))
                .containsExactly("15", "4");
        assertThat(owner.walk(utxos + "&sort=-lovelace", "/lovelace")).containsExactly("8", "4", "2", "1");
        String second =
                Http.withCursor(utxos, owner.get(utxos).ok().get("nextCursor").asText());

        change("remove", base(5, 6));
        change("add", enterprise(7));

        assertThat(Http.texts(owner.get(second).ok().get("items"), "/lovelace")).containsExactly("4", "8");
        assertThat(owner.walk(utxos, "/lovelace")).containsExactly("1", "2", "4", "32");
        owner.call("DELETE", LIST).ok();
        change("add", enterprise(7));
        assertThat(owner.get(second).code()).as("of another list of that name").isEqualTo("rolled_back");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 2_500})
    void pendingTransactionsApply(int strangers) {
        Payer payer = new Payer(1);
        ForgedTx funds = add(chain.tx().pay(payer.address, TestChain.FUND));
        Keys.change(owner, "deposits", "add", Keys.strangers(strangers));
        change("add", payer.address);
        index.execute("UPDATE sync_state SET reported_at = now(), heard_at = now()");
        ForgedTx payment = payer.sign(new TxBuilder()
                .spend(funds.output(0))
                .fee(1_000_000)
                .pay(enterprise(1), 9_000_000)
                .pay(payer.address, 990_000_000));
        assertThat(owner.post("/v1/transactions", HexFormat.of().formatHex(payment.whole()))
                        .status())
                .isEqualTo(202);

        assertThat(owner.walk("/v1/utxos?watchlist=deposits&pending=true", "/lovelace"))
                .containsExactly("990000000");
        assertThat(owner.get("/v1/balance?watchlist=deposits&pending=true")
                        .ok()
                        .get("lovelace")
                        .asText())
                .isEqualTo("990000000");
    }

    @Test
    void aMistakeNamesItsCauseAndChangesNothing() {
        change("add");
        String good = "\"" + enterprise(1) + "\"";
        Map.of(
                        "{\"add\": [" + good + ", \"addr_test1wrong\"]}",
                        "An item of `add` cannot be \"addr_test1wrong\"",
                        "{\"add\": [" + good + ", \"" + hash(1) + "\"]}",
                        "part=payment",
                        "{\"add\": " + good + "}",
                        "not an array of strings",
                        "{\"add\": [" + good + "], \"remove\": [" + good + "]}",
                        "both",
                        "{\"subjects\": [" + good + "]}",
                        "no field \"subjects\"",
                        "{}",
                        "neither")
                .forEach((body, cause) -> assertThat(owner.post(LIST + "/subjects", body)
                                .body()
                                .path("detail")
                                .asText())
                        .contains(cause, "Nothing was changed"));
        assertThat(owner.get(LIST).ok().get("subjects").asInt()).isZero();
        assertThat(owner.get(MOVEMENTS + "&address=" + enterprise(1))
                        .body()
                        .get("detail")
                        .asText())
                .contains("exclude each other");
        assertThat(owner.call("PUT", "/v1/watchlists/a%20b").code()).isEqualTo("invalid_parameter");
        assertThat(owner.post("/v1/watchlists/other/subjects", "{\"add\": []}")
                        .body()
                        .get("detail")
                        .asText())
                .contains("PUT /v1/watchlists/other");

        index.execute("UPDATE watchlist SET subjects = 1000000");
        assertThat(owner.post(LIST + "/subjects", "{\"add\": [" + good + "]}").code())
                .isEqualTo("too_large");
    }

    @Test
    void aMatchedIndexTakesOnlyTheSubjectsThatItCovers() {
        try (TestIndex matched = TestIndex.matching(chain.genesis, List.of(key(1)))) {
            Http server = Keys.ownerOf(matched);
            Keys.change(server, "deposits", "add", List.of(enterprise(1)));
            assertThat(server.post(
                                    LIST + "/subjects",
                                    Map.of("add", List.of(enterprise(2).toString())))
                            .code())
                    .isEqualTo("not_indexed");
            matched.append(chain.add(
                    chain.tx().pay(enterprise(1), 5).pay(enterprise(2), 6).build()));

            assertThat(server.walk(MOVEMENTS, AMOUNT)).containsExactly("5");
        }
    }

    private JsonNode change(String field, Object... subjects) {
        return Keys.change(owner, "deposits", field, List.of(subjects));
    }

    private JsonNode sinceOf(Address address) {
        return owner.get(LIST + "?address=" + address).ok().get("since").get(address.toString());
    }

    private ForgedTx pay(Address payee, long lovelace) {
        return add(chain.tx().pay(payee, lovelace));
    }

    private static String after(JsonNode page) {
        return Http.withCursor(
                MOVEMENTS,
                page.get(page.get("hasMore").asBoolean() ? "nextCursor" : "followCursor")
                        .asText());
    }
}
