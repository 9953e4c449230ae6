package dev.kedge.api.kupo;

import static dev.kedge.indexer.support.Following.eventually;
import static dev.kedge.indexer.support.TestChain.base;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kedge.api.Api;
import dev.kedge.api.access.AccessFile;
import dev.kedge.api.status.HealthThresholds;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.Plutus;
import dev.kedge.api.support.SlowDownload;
import dev.kedge.api.support.TestAuthorizer;
import dev.kedge.api.support.TestIndex;
import dev.kedge.api.support.TestSettings;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.query.scan.RangeScan;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Answers far larger than the sockets' buffers, while the chain moves under them. */
class LongAnswersTest {
    private static final int OUTPUTS = 3_000;
    private static final String ALL = "/kupo/matches/" + base(1, 2) + "?resolve_hashes&order=oldest_first";

    private final TestChain chain = new TestChain();
    private final ForgedTx last = fill();
    private final TestIndex index = TestIndex.of(chain);

    @AfterEach
    void close() {
        index.close();
    }

    @Test
    void slowClientsHoldNoConnectionAndGetTheMatchesOfOneBlock() throws IOException {
        Http http = index.http();
        List<SlowDownload> clients = new ArrayList<>();
        for (int i = 0; i <= TestIndex.CONNECTIONS; i++) {
            clients.add(new SlowDownload(http, ALL + (i % 2 == 0 ? "&unspent" : "")));
        }
        eventually(() -> http.metric("hikaricp_connections_active{pool=\"api\"}") == 0);
        index.append(chain.add(
                new TxBuilder().spend(last.output(0)).pay(base(1, 2), OUTPUTS).build()));
        index.append(chain.add());
        index.rollBackTo(chain.undo(1));

        for (SlowDownload client : clients) {
            try (client) {
                assertIsWhole(client.rest());
            }
        }
    }

    @Test
    void aLongAnswerIsNotCompressed() {
        assertThat(index.http()
                        .send(HttpRequest.newBuilder(URI.create(index.http().base() + ALL))
                                .header("Accept-Encoding", "gzip"))
                        .ok())
                .hasSizeGreaterThanOrEqualTo(OUTPUTS);
    }

    @ParameterizedTest
    @ValueSource(strings = {"HTTP/1.1", "HTTP/1.1\r\nConnection: close", "HTTP/1.0"})
    void anAnswerIsBrokenOffOnlyIfItsBlockIsRolledBack(String protocol) throws IOException {
        try (SlowDownload client = new SlowDownload(index.http(), ALL, protocol)) {
            assertIsWhole(client.rest());
        }
        try (SlowDownload client = new SlowDownload(index.http(), ALL, protocol)) {
            index.rollBackTo(chain.undo(1));
            index.append(chain.add(last));
            assertThatThrownBy(client::rest)
                    .isInstanceOf(IOException.class)
                    .isNotInstanceOf(SocketTimeoutException.class);
        }
        eventually(() -> index.http().metric("kedge_requests_seconds_count{route=\"/kupo/matches/{}\"") == 2);
    }

    @Test
    void aFailureThatPassesIsRiddenOut() throws IOException {
        AtomicInteger rowsAskedAbout = new AtomicInteger();
        try (TestAuthorizer authorizer = new TestAuthorizer()) {
            authorizer.does(TestAuthorizer.allowing((question, item) -> {
                if (rowsAskedAbout.incrementAndGet() == OUTPUTS / 2) {
                    throw new IllegalStateException("once");
                }
                return true;
            }));
            try (SlowDownload client =
                    new SlowDownload(index.http(100, "anonymous: {}\n" + authorizer.rule(20_000)), ALL)) {
                assertIsWhole(client.rest());
            }
            assertThat(rowsAskedAbout.get()).isGreaterThan(OUTPUTS);
        }
    }

    @Test
    void anAnswerKeepsToTheRulesThatItBeganUnderUntilItsCallerIsShutOut(@TempDir Path folder) throws IOException {
        Path rules = Files.writeString(folder.resolve("rules.yaml"), "anonymous: {}");
        Api.Settings settings = TestSettings.of(0, 1, 2, HealthThresholds.DEFAULT, AccessFile.read(rules));
        try (Api api = new Api(index.url, settings)) {
            Http http = new Http(api.port());
            String one = "/kupo/matches/0@" + last.hash();
            try (SlowDownload finishing = new SlowDownload(http, ALL);
                    SlowDownload shutOut = new SlowDownload(http, ALL)) {
                Files.writeString(
                        rules,
                        "anonymous: {hide: {credentials: [" + TestChain.key(1).hashHex() + "]}}");
                eventually(() -> http.get(one).ok().isEmpty());
                assertIsWhole(finishing.rest());

                Files.writeString(rules, "keys: []");
                eventually(() -> http.get(one).status() == 401);
                assertThatThrownBy(shutOut::rest)
                        .isInstanceOf(IOException.class)
                        .isNotInstanceOf(SocketTimeoutException.class);
            }
        }
    }

    @Test
    void aReadMayEndAmongTheOutputsOfOneTransaction() {
        int outputs = RangeScan.LARGEST_READ + 10;
        TxBuilder tx = chain.tx();
        IntStream.range(0, outputs).forEach(coins -> tx.pay(base(3, 4), coins));
        ForgedTx made = tx.build();
        index.append(chain.add(made));

        assertThat(index.http()
                        .get("/kupo/matches/*@" + made.hash() + "?unspent&order=oldest_first")
                        .ok()
                        .valueStream()
                        .map(match -> match.at("/value/coins").asInt()))
                .containsExactlyElementsOf(IntStream.range(0, outputs).boxed().toList());
    }

    @Test
    void aClientThatLeavesEndsItsRequest() throws IOException {
        Http http = index.http();
        new SlowDownload(http, ALL).close();
        eventually(() -> http.metric("kedge_requests_seconds_count{route=\"/kupo/matches/{}\"") == 1);
    }

    private static void assertIsWhole(byte[] body) throws IOException {
        JsonNode matches = new ObjectMapper().readTree(body);
        assertThat(matches.valueStream().map(match -> match.at("/value/coins").asInt()))
                .containsExactlyElementsOf(IntStream.range(0, OUTPUTS).boxed().toList());
        assertThat(Http.texts(matches, "/spent_at")).containsOnly("null");
    }

    /** Each output names a datum of 2 KB, which makes the answer 13 MB. */
    private ForgedTx fill() {
        Plutus.Data datum = Plutus.constr(0, Collections.nCopies(32, new byte[64]));
        ForgedTx made = null;
        for (int first = 0; first < OUTPUTS; first += 100) {
            TxBuilder tx = chain.tx().witness(4, datum.cbor());
            IntStream.range(first, first + 100)
                    .forEach(coins -> tx.item(1, Plutus.hashed(base(1, 2), coins, Map.of(), datum)));
            made = tx.build();
            chain.add(made);
        }
        return made;
    }
}
