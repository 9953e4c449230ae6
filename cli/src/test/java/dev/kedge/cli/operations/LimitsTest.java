package dev.kedge.cli.operations;

import static dev.kedge.indexer.support.Following.eventually;
import static dev.kedge.indexer.support.TestChain.asset;
import static dev.kedge.indexer.support.TestChain.enterprise;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.RawRequest;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cli.support.KedgeProcess;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.io.IOException;
import java.math.BigInteger;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** Past each limit, on a real process with 128 MB of heap. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class LimitsTest {
    private static final String LARGE =
            "/v1/transactions?include=cbor,inputs,outputs&limit=1000&address=" + enterprise(1);
    private static final String UNFINISHED_BODY =
            "POST /v1/utxos/query HTTP/1.1\r\nHost: x\r\nContent-Length: 99\r\n\r\n{";
    private static final String OVERLOADED = "kedge_problems_total{code=\"overloaded\"";

    private final TestChain chain = new TestChain();
    private final List<String> hashes = new ArrayList<>();
    private TestIndex index;
    private KedgeProcess kedge;
    private Http http;

    /** 1,000 transactions of the largest size, each spending one output of the last; joined, their page would be over 100 MB. */
    @BeforeAll
    void load() {
        OutputRef coin = chain.fund();
        for (int block = 0; block < 200; block++) {
            List<ForgedTx> five = new ArrayList<>();
            while (five.size() < 5) {
                ForgedTx tx = new TxBuilder()
                        .spend(coin)
                        .item(1, largeOutput())
                        .item(1, largeOutput())
                        .mint(Map.of(asset(1, "a"), BigInteger.ONE))
                        .build();
                five.add(tx);
                hashes.add(tx.hash().hex());
                coin = new OutputRef(tx.hash(), 0);
            }
            chain.add(five.toArray(ForgedTx[]::new));
        }
        index = TestIndex.of(chain);
        kedge = KedgeProcess.inHeap("128m", "serve", "--port", 0, "--db-url", index.url.withPassword());
        http = kedge.http();
    }

    @AfterEach
    void isStillWell() {
        eventually(() -> http.get("/v1/blocks?limit=1").status() == 200);
        assertThat(kedge.output()).doesNotContain("OutOfMemory", "\tat ");
    }

    @AfterAll
    void close() {
        try (TestIndex loaded = index) {
            kedge.close();
        }
    }

    @Test
    void pagesOfLargeRowsAreCutShortAndLoseNothing() {
        List<JsonNode> pages = http.pages(LARGE + "&toSlot=390");
        assertThat(pages).hasSizeGreaterThan(5).allMatch(page -> page.toString().length() < 2 << 20);
        assertThat(pages.stream().flatMap(page -> Http.texts(page.get("items"), "/hash").stream()))
                .containsExactlyElementsOf(hashes.subList(0, 200));
        JsonNode back = http.get(Http.withCursor(
                        LARGE + "&toSlot=390", pages.get(3).get("prevCursor").asText()))
                .ok();
        assertThat(back.get("items")).isEqualTo(pages.get(2).get("items"));
        assertThat(http.get(Http.withCursor(
                                LARGE + "&toSlot=390", back.get("prevCursor").asText()))
                        .ok()
                        .get("items"))
                .isEqualTo(pages.get(1).get("items"));

        List<JsonNode> utxos = http.pages("/v1/utxos?limit=1000&sort=lovelace&policy=" + TestChain.policy(1));
        assertThat(utxos).hasSizeGreaterThan(10);
        assertThat(utxos.stream()
                        .flatMap(page -> Http.texts(page.get("items"), "/tx").stream())
                        .distinct())
                .containsExactlyElementsOf(hashes);
        assertThat(http.metric("kedge_short_pages_total{cause=\"size\"")).isGreaterThan(15);
    }

    @Test
    void carpsPagesAreCutShortToo() {
        String tip = chain.tip().header().hash().hex();
        assertThat(Http.texts(
                        http.post(
                                        "/transaction/history",
                                        Map.of(
                                                "addresses",
                                                List.of(enterprise(1).toString()),
                                                "untilBlock",
                                                tip,
                                                "withInputContext",
                                                true))
                                .ok()
                                .get("transactions"),
                        "/transaction/hash"))
                .hasSizeBetween(1, 50)
                .satisfies(page -> assertThat(hashes).startsWith(page.toArray(String[]::new)));
        for (String route : List.of("/asset/mint-burn-history", "/asset/utxos")) {
            assertThat(Http.texts(
                            http.post(
                                            route,
                                            Map.of(
                                                    "policyIds",
                                                    List.of(TestChain.policy(1).hex()),
                                                    "untilBlock",
                                                    tip,
                                                    "limit",
                                                    1_000))
                                    .ok(),
                            "/txId"))
                    .isNotEmpty()
                    .satisfies(page -> assertThat(hashes).startsWith(page.toArray(String[]::new)));
        }
    }

    @Test
    void aRequestPastALimitIsRefusedWithTheLimit() {
        Map<String, String> refusals = Map.of(
                " ".repeat(1 << 20) + "{}", "over 1048576 bytes",
                "{\"address\": " + "[".repeat(17), "16 deep",
                "{\"address\": [" + "1,".repeat(400_000) + "1]}", "20000 values",
                "{\"address\": \"" + "a,".repeat(400_000) + "a\"}", "the most is 1000",
                "{\"cursor\": \"" + "A".repeat(900_000) + "\"}", "is not a cursor");
        refusals.forEach((body, limit) -> assertThat(
                        http.post("/v1/utxos/query", body).body().get("detail").asText())
                .contains(limit));
        assertThat(http.get("/v1/utxos?address=" + "a".repeat(200_000)).code()).isEqualTo("too_large");
        List<String> most = IntStream.range(0, 1_000)
                .mapToObj(i -> TestChain.base(i, i).toString())
                .toList();
        http.get("/v1/utxos?address=" + String.join(",", most)).ok();
    }

    @Test
    void overloadIsShedWhileTheWriterAndHealthGoOn() throws SQLException {
        List<CompletableFuture<Http.Answer>> flood;
        try (Connection holder = index.url.connect();
                Statement lock = holder.createStatement()) {
            lock.execute("BEGIN; LOCK TABLE orphan");
            // Each is held up as it looks for this block among the orphans.
            flood = Stream.generate(() -> http.getLater("/v1/blocks?until=" + "0".repeat(64)))
                    .limit(300)
                    .toList();
            eventually(() -> flood.stream()
                    .anyMatch(answer -> answer.isDone() && answer.join().code().equals("overloaded")));
            index.append(chain.add());
            assertThat((long) http.metric("kedge_tip_height"))
                    .isEqualTo(chain.tip().header().height());
            assertThat(http.get("/health/ready").body().get("detail").asText()).contains("The last block is from");
        }
        assertThat(flood.stream().map(CompletableFuture::join))
                .allMatch(answer -> answer.status() == 409
                        || (answer.status() == 503
                                && answer.raw()
                                        .headers()
                                        .firstValue("Retry-After")
                                        .isPresent()));
    }

    @Test
    void slowAndVanishedClientsHoldNoConnectionAndLittleHeap() throws IOException {
        List<RawRequest> clients = new ArrayList<>();
        try {
            for (int i = 0; i < 20; i++) {
                clients.add(RawRequest.send(http, UNFINISHED_BODY));
            }
            // Ten answers are more than a socket's buffers take.
            for (int i = 0; i < 20; i++) {
                clients.add(RawRequest.send(http, RawRequest.get(LARGE).repeat(10)));
            }
            eventually(() -> http.metric("kedge_unsent_bytes") > 0 && http.metric("hikaricp_connections_active") == 0);
            assertThat(http.metric("kedge_unsent_bytes")).isLessThanOrEqualTo(16 << 20);
            http.get("/v1/blocks").ok();
        } finally {
            for (RawRequest client : clients) {
                client.close();
            }
        }
        eventually(() -> http.metric("kedge_unsent_bytes") == 0);
    }

    @Test
    void oneCallersUnreadStreamsLeaveRoomForAnothers() throws IOException {
        assertOneCallerCannotUseUp("/kupo/matches/" + enterprise(1) + "?resolve_hashes", 140);
    }

    @Test
    void oneCallersUnreadAnswersLeaveRoomForAnothers() throws IOException {
        List<RawRequest> unread = new ArrayList<>();
        double refusedBefore = http.metric(OVERLOADED);
        try {
            while (http.metric(OVERLOADED) == refusedBefore) {
                assertThat(unread).hasSizeLessThan(100);
                double held = http.metric("kedge_unsent_bytes");
                // Ten answers are more than a socket's buffers take.
                unread.add(RawRequest.send(http, RawRequest.get(LARGE).repeat(10)));
                eventually(() -> http.metric("kedge_unsent_bytes") > held || http.metric(OVERLOADED) > refusedBefore);
            }
            assertThat(http.metric("kedge_unsent_bytes")).isLessThanOrEqualTo(12 << 20);
            assertThat(statusForAnother(LARGE)).isEqualTo(200);
        } finally {
            for (RawRequest request : unread) {
                request.close();
            }
        }
        eventually(() -> http.metric("kedge_unsent_bytes") == 0);
    }

    @Test
    void oneCallersUnfinishedBodiesLeaveThreadsForAnother() throws IOException {
        List<RawRequest> uploads = new ArrayList<>();
        try {
            while (uploads.size() < 300) {
                uploads.add(RawRequest.send(http, UNFINISHED_BODY));
            }
            eventually(() -> http.get("/v1/blocks?limit=1").code().equals("overloaded"));
            assertThat(statusForAnother("/v1/blocks?limit=1")).isEqualTo(200);
            http.get("/health/live").ok();
        } finally {
            for (RawRequest upload : uploads) {
                upload.close();
            }
        }
    }

    @Test
    void aCallersWaiterTooManyIsRefusedButNotAnothers() throws IOException {
        String list = "/v1/blocks?fromSlot=" + chain.tip().header().slot();
        String wait = list + "&wait=60&cursor="
                + http.get(list).ok().get("followCursor").asText();
        List<RawRequest> waiters = new ArrayList<>();
        try {
            while (http.metric("kedge_problems_total{code=\"too_many_waiting\"") == 0) {
                assertThat(waiters).hasSizeLessThan(1_200);
                for (int i = 0; i < 50; i++) {
                    waiters.add(RawRequest.send(http, RawRequest.get(wait)));
                }
                eventually(() -> http.metric("kedge_waiting_requests")
                                + http.metric("kedge_problems_total{code=\"too_many_waiting\"")
                        == waiters.size());
            }
            assertThat(http.get(wait).body().get("detail").asText()).contains("without `wait`");
            double waiting = http.metric("kedge_waiting_requests");
            RawRequest ofAnother = RawRequest.fromAnother(http, RawRequest.get(wait));
            waiters.add(ofAnother);
            eventually(() -> http.metric("kedge_waiting_requests") == waiting + 1);
            index.append(chain.add());
            assertThat(List.of(waiters.get(0).status(), ofAnother.status())).containsOnly(200);
        } finally {
            for (RawRequest waiter : waiters) {
                waiter.close();
            }
        }
    }

    private int statusForAnother(String path) throws IOException {
        try (RawRequest request = RawRequest.fromAnother(http, RawRequest.get(path))) {
            return request.status();
        }
    }

    /** Sends a request again and again, reading no more than the status, until it is refused. Then another caller sends it. */
    private void assertOneCallerCannotUseUp(String path, int mostPlaces) throws IOException {
        List<RawRequest> unread = new ArrayList<>();
        try {
            do {
                assertThat(unread).hasSizeLessThan(mostPlaces);
                unread.add(RawRequest.send(http, RawRequest.get(path)));
            } while (unread.get(unread.size() - 1).status() == 200);
            assertThat(unread).hasSizeGreaterThan(2);
            assertThat(statusForAnother(path)).isEqualTo(200);
        } finally {
            for (RawRequest request : unread) {
                request.close();
            }
        }
    }

    private static byte[] largeOutput() {
        CborWriter out = new CborWriter()
                .map(3)
                .number(0)
                .bytes(enterprise(1))
                .number(1)
                .array(2)
                .number(1)
                .raw(TxBuilder.assets(Map.of(asset(1, "a"), BigInteger.ONE)));
        return out.number(2)
                .array(2)
                .number(1)
                .embedded(new CborWriter().bytes(new byte[7_900]).toBytes())
                .toBytes();
    }
}
