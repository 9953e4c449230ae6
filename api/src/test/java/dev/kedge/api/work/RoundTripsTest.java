package dev.kedge.api.work;

import static dev.kedge.indexer.support.TestChain.asset;
import static dev.kedge.indexer.support.TestChain.base;
import static dev.kedge.indexer.support.TestChain.enterprise;
import static dev.kedge.indexer.support.TestChain.hex;
import static dev.kedge.indexer.support.TestChain.policy;
import static dev.kedge.indexer.support.TestChain.reward;
import static java.math.BigInteger.ONE;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.Api;
import dev.kedge.api.status.HealthThresholds;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.api.support.TestSettings;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.query.access.Ticket;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import dev.kedge.store.packed.Fields;
import dev.kedge.store.pool.Snapshots;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.sql.Sql;
import java.io.IOException;
import java.math.BigInteger;
import java.net.URI;
import java.net.http.HttpRequest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A single thing takes at most two round trips to PostgreSQL and a page three, and both still see one state of the index. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class RoundTripsTest {
    /** The driver changes how it sends a statement at its fifth run. */
    private static final int WARM_UP = 5;

    private static final int MOST_TRIES = 4;

    private static final Address WALLET = base(1, 2);
    private static final Address EMPTIED = base(3, 4);
    private static final AssetId NFT = asset(1, "nft 7");
    private static final AssetId WITH_DATUM = AssetId.of(policy(2), hex("000de14041"));
    private static final AssetId REFERENCE = AssetId.of(policy(2), hex("000643b041"));

    private final TestChain chain = new TestChain();
    private final List<ForgedTx> payments = payments();
    private final ForgedTx payment = payments.get(300);
    private final ForgedBlock block = chain.blocks().get(31);
    private final TestIndex index = TestIndex.of(chain);
    private final TripCounter counter = new TripCounter(index.url);
    private final Api api = new Api(
            counter.url(),
            TestSettings.of(0, Api.DEFAULT_SCAN_BUDGET, 1, HealthThresholds.DEFAULT, null),
            TestSettings.STOPPED_CLOCK);
    private final Http http = new Http(api.port());
    private SoftAssertions softly;

    RoundTripsTest() throws IOException {}

    /** Enough of them that each tree has several leaves. The chain's first block has the mints, and each later one has ten of these. */
    private List<ForgedTx> payments() {
        Map<AssetId, BigInteger> minted = new HashMap<>(Map.of(WITH_DATUM, ONE, REFERENCE, ONE));
        IntStream.range(0, 250).forEach(number -> minted.put(asset(1, "nft " + number), ONE));
        CborWriter entry = new CborWriter()
                .map(1)
                .text(policy(1).hex())
                .map(1)
                .text("nft 7")
                .map(1)
                .text("name")
                .text("Seven");
        ForgedTx mint = chain.tx()
                .mint(minted)
                .metadata(BigInteger.valueOf(721), entry.toBytes())
                .pay(EMPTIED, 1)
                .pay(WALLET, 1, minted)
                .build();
        chain.add(mint);
        List<ForgedTx> all = new ArrayList<>();
        for (ForgedTx last = mint; all.size() < 600; all.add(last)) {
            last = new TxBuilder()
                    .spend(last.output(0))
                    .reference(mint.output(1))
                    .pay(enterprise(10 + all.size()), 1)
                    .pay(WALLET, 2)
                    .build();
        }
        for (int first = 0; first < all.size(); first += 10) {
            chain.add(all.subList(first, first + 10).toArray(ForgedTx[]::new));
        }
        return all;
    }

    @BeforeEach
    void start() {
        softly = new SoftAssertions();
    }

    @AfterAll
    void close() throws IOException {
        try (index;
                counter) {
            api.close();
        }
    }

    @Test
    void aSingleThingTakesTwoAtMost() {
        String hash = block.header().hash().hex();
        gets(1, "/v1/tip", "/api/v0/txs/" + payment.hash(), "/kupo/checkpoints/100");
        gets(2, "/v1/balance?address=" + WALLET, "/v1/balance?address=" + reward(2));
        gets(
                2,
                "/v1/balance?address=" + WALLET + "&until="
                        + chain.blocks().get(chain.blocks().size() - 4).header().hash());
        gets(2, "/v1/transactions/" + payment.hash(), "/v1/assets/" + NFT.hex());
        gets(2, "/v1/blocks/latest", "/v1/blocks/20", "/v1/blocks/" + hash);
        gets(2, "/api/v0/addresses/" + WALLET, "/api/v0/assets/" + NFT.hex());
        gets(2, "/v1/assets/" + WITH_DATUM.hex(), "/api/v0/assets/" + WITH_DATUM.hex());
        gets(1, "/api/v0/addresses/" + EMPTIED, "/api/v0/addresses/" + enterprise(609));
        gets(2, "/api/v0/txs/" + payment.hash() + "/utxos", "/api/v0/txs/" + payment.hash() + "/cbor");
        gets(2, "/api/v0/blocks/latest", "/api/v0/blocks/20", "/api/v0/blocks/" + hash);
        posts(2, "/block/latest", Map.of("offset", 3));
        posts(
                2,
                "/transaction/output",
                Map.of("utxoPointers", List.of(Map.of("txHash", payment.hash().hex(), "index", 1))));
        softly.assertAll();
    }

    @Test
    void aPageTakesThree() {
        for (String list : List.of(
                "/v1/transactions?limit=25&address=" + WALLET,
                "/v1/transactions?limit=25&sort=-chain&address=" + reward(2),
                "/v1/utxos?limit=25&address=" + WALLET,
                "/v1/assets?limit=25&policy=" + policy(1))) {
            gets(3, list);
            String second =
                    Http.withCursor(list, http.get(list).ok().get("nextCursor").textValue());
            gets(3, second);
            index.append(chain.add());
            gets(3, second);
        }
        for (String list : List.of(
                "/addresses/" + WALLET + "/transactions",
                "/addresses/" + WALLET + "/utxos",
                "/accounts/" + reward(2) + "/utxos",
                "/assets/policy/" + policy(1),
                "/assets/" + NFT.hex() + "/transactions")) {
            gets(3, "/api/v0" + list + "?count=20");
        }
        gets(3, "/api/v0/addresses/" + WALLET + "/transactions", "/api/v0/assets/policy/" + policy(1));
        laterPagesOfBlockfrost("/addresses/" + WALLET + "/transactions");
        laterPagesOfBlockfrost("/addresses/" + WALLET + "/utxos");
        laterPagesOfBlockfrost("/assets/policy/" + policy(1));
        gets(3, "/kupo/matches/" + WALLET + "?unspent&created_before=100");
        gets(3, "/kupo/matches/" + EMPTIED, "/kupo/matches/" + WALLET + "?created_before=50&order=oldest_first");
        gets(3, "/v1/transactions?include=cbor&address=" + WALLET);
        Map<String, String> after = Map.of(
                "block", block.header().hash().hex(), "tx", payment.hash().hex());
        for (boolean withInputs : List.of(false, true)) {
            posts(3, "/transaction/history", history(Map.of("withInputContext", withInputs)));
            posts(3, "/transaction/history", history(Map.of("withInputContext", withInputs, "after", after)));
        }
        softly.assertAll();
    }

    /** In each of these, what one trip finds tells what the next must ask for. */
    @Test
    void theseNeedMore() {
        gets(3, "/v1/assets/" + NFT.fingerprint());
        gets(4, "/v1/transactions?limit=25&include=change&address=" + WALLET);
        softly.assertAll();
    }

    @Test
    void aForkBetweenTwoTripsGivesTheAnswerOfTheNewChain() {
        OutputRef fund = chain.fund();
        Address owner = base(5, 6);
        Supplier<ForgedBlock> rival = new Supplier<>() {
            private int number;

            /** Each is in the same slot, and gives the owner's id to a stranger or takes it back. */
            @Override
            public ForgedBlock get() {
                TxBuilder tx = new TxBuilder().spend(fund);
                number++;
                IntStream.range(0, number % 2 * 9).forEach(other -> tx.pay(base(5_000 + other, 7_000 + other), 1_000));
                return chain.add(tx.pay(owner, number).build());
            }
        };
        index.append(rival.get());
        for (String path : List.of(
                "/v1/balance?address=" + owner,
                "/v1/transactions?address=" + owner,
                "/v1/utxos?address=" + owner,
                "/api/v0/addresses/" + owner + "/transactions",
                "/api/v0/addresses/" + owner + "/utxos",
                "/kupo/matches/" + owner,
                "/kupo/matches/" + owner + "?unspent")) {
            JsonNode before = http.get(path).ok();
            counter.afterNextTrip(() -> index.switchTo(chain.undo(1), List.of(rival.get())));
            JsonNode during = http.get(path).ok();

            assertThat(during)
                    .as(path)
                    .isNotEqualTo(before)
                    .isEqualTo(http.get(path).ok());
        }
    }

    @Test
    void anAnswerThatNeedsNoRowIsNotStale() {
        long next = http.get("/v1/tip").ok().get("height").asLong() + 1;
        assertThat(http.get("/api/v0/blocks/" + next).status()).isEqualTo(404);
        index.append(chain.add());
        assertThat(http.get("/api/v0/blocks/" + next).status()).isEqualTo(200);

        HttpRequest.Builder unlessAtThisTip = HttpRequest.newBuilder(URI.create(http.base() + "/kupo/checkpoints"))
                .header("If-None-Match", chain.tip().header().hash().hex());
        assertThat(http.send(unlessAtThisTip).status()).isEqualTo(304);
        index.append(chain.add());
        assertThat(http.send(unlessAtThisTip).status()).isEqualTo(200);
    }

    @Test
    void aWalkThroughBlockfrostsPagesBeginsAtTheTrueTip() {
        String newest = "/api/v0/addresses/" + base(8, 9) + "/transactions?order=desc";
        for (int paid = 1; paid <= 2; paid++) {
            http.get("/v1/tip").ok();
            index.append(chain.add(chain.tx().pay(base(8, 9), 1).build()));
            assertThat(http.get(newest).ok()).hasSize(paid);
        }
    }

    /** The leaves that hold the same entries can differ, and a request must not mix them. */
    @Test
    void aForkThatReturnsToTheSameTipCountsAsAChange() {
        AtomicInteger runs = new AtomicInteger();
        try (Snapshots snapshots = Snapshots.single(index.url)) {
            snapshots.read(Ticket.UNRESTRICTED, Snapshot::tip);
            snapshots.read(Ticket.UNRESTRICTED, snapshot -> {
                snapshot.confirm();
                if (runs.incrementAndGet() == 1) {
                    index.append(chain.add()).rollBackTo(chain.undo(1));
                }
                return snapshot.blocks().oldest();
            });
        }
        assertThat(runs).hasValue(2);
    }

    /** The first is how Kedge connects behind a pooler. With the others, the driver gives each statement a transaction of its own. */
    @ParameterizedTest
    @CsvSource({"prepareThreshold,0", "prepareThreshold,-1", "preferQueryMode,simple"})
    void someConnectionsAlwaysReadInATransaction(String setting, String value) {
        Map<String, String> parameters = new HashMap<>(index.url.parameters());
        parameters.put(setting, value);
        try (Snapshots snapshots =
                Snapshots.single(new DatabaseUrl(index.url.hosts(), index.url.database(), parameters))) {
            BlockRef before = snapshots.read(Ticket.UNRESTRICTED, Snapshot::tip);
            Optional<BlockRef> afterABlock = snapshots.read(Ticket.UNRESTRICTED, snapshot -> {
                snapshot.confirm();
                index.append(chain.add());
                return snapshot.blocks().tip();
            });
            assertThat(afterABlock).contains(before);
        }
    }

    /** Both are more than the sockets hold, so in one trip each side would wait for the other to read. */
    @Test
    void aLargeQuestionDoesNotTravelBehindALargeAnswer() {
        int bytes = 12 << 20;
        try (Snapshots snapshots = Snapshots.single(index.url)) {
            List<Integer> lengths = snapshots.read(Ticket.UNRESTRICTED, snapshot -> {
                var answer = snapshot.later(
                        Sql.of("SELECT repeat('x', ?)", bytes),
                        row -> row.getString(1).length());
                var question =
                        snapshot.later(Sql.of("SELECT length(?)", (Object) new byte[bytes]), row -> row.getInt(1));
                return List.of(question.get().get(0), answer.get().get(0));
            });
            assertThat(lengths).containsExactly(bytes, bytes);
        }
    }

    /** A wrong place would only cost a trip, and the counts above meet small slots alone. */
    @Test
    void theDatabaseWritesAPositionAsTheTreesDo() {
        String written = "SELECT " + Fields.positionInSql("place") + " FROM (SELECT ?::bigint AS place) given";
        for (long slot : List.of(0, 111, 112, 12_287, 12_288, 2_097_151, 2_097_152, 536_870_911)) {
            long position = Position.of(slot, (int) (slot % 13_000));
            byte[] inSql = Sessions.read(
                    index.url, sql -> sql.fetchSingle(written, position).get(0, byte[].class));
            assertThat(inSql).isEqualTo(Fields.of().position(position).done());
        }
    }

    private Map<String, Object> history(Map<String, Object> more) {
        Map<String, Object> body = new HashMap<>(more);
        body.putAll(Map.of(
                "addresses", List.of(WALLET.toString()),
                "untilBlock", chain.blocks().get(58).header().hash().hex(),
                "limit", 50));
        return body;
    }

    /** A block arrives after the first page. */
    private void laterPagesOfBlockfrost(String list) {
        AtomicInteger number = new AtomicInteger();
        Runnable nextPage = () -> assertThat(http.get("/api/v0" + list + "?count=21&page=" + number.incrementAndGet())
                        .ok())
                .hasSize(21);
        nextPage.run();
        index.append(chain.add());
        takes(3, "later pages of " + list, nextPage);
    }

    private void gets(int trips, String... paths) {
        for (String path : paths) {
            takes(trips, path, () -> assertThat(http.get(path).ok()).isNotEmpty());
        }
    }

    private void posts(int trips, String path, Map<String, Object> body) {
        takes(trips, path + " " + body, () -> http.post(path, body).ok());
    }

    /** It may count again, since a request that a busy machine holds up goes on in a transaction. */
    private void takes(int trips, String what, Runnable request) {
        IntStream.range(0, WARM_UP).forEach(run -> request.run());
        int counted = counter.tripsOf(request);
        for (int tries = 1; counted > trips && tries < MOST_TRIES; tries++) {
            counted = counter.tripsOf(request);
        }
        softly.assertThat(counted).as(what).isEqualTo(trips);
    }
}
