package dev.kedge.api.push;

import static dev.kedge.indexer.support.Following.eventually;
import static dev.kedge.indexer.support.TestChain.enterprise;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.api.Api;
import dev.kedge.api.support.EventReader;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.Keys;
import dev.kedge.api.support.OnTestChain;
import dev.kedge.api.support.SlowDownload;
import dev.kedge.api.support.TestIndex;
import dev.kedge.api.v1.ListRoutes;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.query.list.ListDefinition;
import dev.kedge.store.read.Snapshot;
import java.io.IOException;
import java.math.BigInteger;
import java.net.URI;
import java.net.http.HttpRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.io.function.Uncheck;
import org.junit.jupiter.api.Test;

/** Lists as server-sent events. */
class EventStreamsTest extends OnTestChain {
    private static final String DEPOSITS = "/v1/movements?limit=2&address=" + enterprise(1);

    @Test
    void aWalkThatEndsAsOfAnOlderBlockGoesOnToTheTipWithoutAnotherBlock() throws IOException {
        List.of(1L, 2L, 3L).forEach(this::pay);
        String midWalk = http.get(DEPOSITS).ok().get("nextCursor").asText();
        pay(4);

        try (EventReader events = open(http, DEPOSITS, midWalk)) {
            assertHears(events, "add [3]", "add [4]", "caughtUp 3");
        }
    }

    @Test
    void itGivesTheListAndThenEachChangeAndResumesOnAnotherServer() throws IOException {
        List.of(1L, 2L, 3L).forEach(this::pay);
        String lastId;
        try (EventReader events = open(http, DEPOSITS, null)) {
            assertThat(events.connection.getContentType()).startsWith("text/event-stream");
            assertHears(events, "add [1, 2]", "add [3]", "caughtUp 2");
            pay(4);
            assertHears(events, "add [4]", "caughtUp 3");
            index.switchTo(
                    chain.undo(1),
                    List.of(chain.add(chain.tx().pay(enterprise(1), 5).build())));
            assertHears(events, "dropAbove 20", "add [5]", "caughtUp 3");
            lastId = events.lastId();
        }
        index.switchTo(
                chain.undo(2),
                List.of(chain.add(), chain.add(chain.tx().pay(enterprise(1), 6).build())));

        try (EventReader events = open(index.http(100), DEPOSITS, lastId)) {
            assertHears(events, "dropAbove 10", "add [6]", "caughtUp 3");
        }
    }

    @Test
    void everyEventListCanBeStreamedAndNoOtherCan() throws IOException {
        for (ListDefinition<Snapshot, ?> list : ListRoutes.LISTS) {
            String path = "/v1/" + list.name() + "?limit=1000";
            if (list.name().matches("utxos|holdings|epochs|pools|dreps|proposals")) {
                assertThat(refusal(path, null).body().get("detail").asText()).contains("can be followed");
            } else {
                try (EventReader events = open(http, path, null)) {
                    assertThat(events.next().type()).isIn("add", "caughtUp");
                }
            }
        }
        assertThat(refusal(DEPOSITS + "&sort=-chain", null).code()).isEqualTo("invalid_parameter");
        assertThat(refusal(DEPOSITS, "nonsense").code()).isEqualTo("invalid_cursor");
    }

    @Test
    void waitingStreamsHoldNoThreadAndNoConnectionAndLeaveWithTheirClients() throws IOException {
        // The server has 250 threads, and 4 connections.
        List<EventReader> all = new ArrayList<>();
        try {
            while (all.size() < 300) {
                all.add(open(http, DEPOSITS, null));
                assertHears(all.get(all.size() - 1), "caughtUp -1");
            }
            assertThat(http.metric("kedge_event_streams")).isEqualTo(300);
            eventually(() -> http.metric("hikaricp_connections_active") == 0);
            pay(1);
            for (EventReader events : all) {
                assertHears(events, "add [1]", "caughtUp 0");
            }
        } finally {
            all.forEach(EventReader::close);
        }
        eventually(() -> http.metric("kedge_event_streams") == 0);
    }

    @Test
    void aQuietStreamGetsHeartbeats() throws IOException {
        try (EventReader events = open(http, DEPOSITS, null)) {
            assertHears(events, "caughtUp -1");
            eventually(() -> events.nextLine().equals(":"));
        }
    }

    @Test
    void aReaderThatTakesNothingIsCutOffWithOnePageReadForIt() throws IOException {
        for (int block = 0; block < 40; block++) {
            add(chain.tx()
                    .metadata(
                            BigInteger.ONE,
                            new CborWriter().bytes(new byte[400_000]).toBytes()));
        }
        try (SlowDownload slow = new SlowDownload(
                http, "/v1/transactions?include=cbor&limit=2&fromSlot=0", "HTTP/1.1\r\nAccept: text/event-stream")) {
            long snapshots = (long) http.metric("hikaricp_connections_usage_seconds_count");
            eventually(() -> http.metric("kedge_event_streams") == 0);

            assertThat(http.metric("hikaricp_connections_usage_seconds_count") - snapshots)
                    .as("pages read, of 20")
                    .isLessThan(8);
            assertThatThrownBy(slow::rest).isInstanceOf(IOException.class);
        }
    }

    @Test
    void aReconnectToAServerThatLagsIsToldToComeBack() throws IOException {
        try (TestIndex lagging = TestIndex.of(chain)) {
            pay(1);
            String ahead = http.get(DEPOSITS).ok().get("followCursor").asText();

            Http.Answer answer = lagging.http().send(streaming(lagging.http(), DEPOSITS, ahead));

            assertThat(answer.status()).isEqualTo(200);
            assertThat(answer.raw().body()).isEqualTo("retry: 1000\n: behind\n");
        }
    }

    @Test
    void whatEndsAStreamForGoodIsItsLastEvent() throws IOException {
        Http owner = Keys.ownerOf(index);
        Keys.change(owner, "deposits", "add", List.of(enterprise(1)));
        try (EventReader events =
                new EventReader(owner.base() + "/v1/movements?watchlist=deposits", Keys.OWNER, null)) {
            assertHears(events, "caughtUp -1");
            owner.call("DELETE", "/v1/watchlists/deposits").ok();
            pay(1);

            EventReader.Event last = events.next();
            assertThat(last.type() + " " + last.data().get("code").asText()).isEqualTo("problem not_found");
            assertThat(events.next()).isNull();
        }
    }

    @Test
    void aServerThatStopsEndsItsStreams() throws IOException {
        try (EventReader events = open(http, DEPOSITS, null)) {
            assertHears(events, "caughtUp -1");
            index.api(Api.DEFAULT_SCAN_BUDGET, null).close();
            assertThat(Stream.generate(() -> Uncheck.get(events::next)).takeWhile(Objects::nonNull))
                    .allMatch(event -> event.type().equals("caughtUp"));
        }
    }

    private void pay(long lovelace) {
        add(chain.tx().pay(enterprise(1), lovelace));
    }

    private Http.Answer refusal(String path, String lastId) {
        return http.send(streaming(http, path, lastId));
    }

    private static HttpRequest.Builder streaming(Http server, String path, String lastId) {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(server.base() + path)).header("Accept", "text/event-stream");
        return lastId == null ? request : request.header("Last-Event-ID", lastId);
    }

    private static EventReader open(Http server, String path, String lastId) throws IOException {
        return new EventReader(server.base() + path, null, lastId);
    }

    private static void assertHears(EventReader events, String... expected) throws IOException {
        for (String words : expected) {
            EventReader.Event event = events.next();
            assertThat(event.data().get("position").asText()).isEqualTo(event.id());
            assertThat(event.type() + " "
                            + switch (event.type()) {
                                case "add" -> Http.texts(event.data().get("rows"), "/output/lovelace");
                                case "dropAbove" -> event.data().get("slot");
                                default -> event.data().at("/until/height");
                            })
                    .isEqualTo(words);
        }
    }
}
