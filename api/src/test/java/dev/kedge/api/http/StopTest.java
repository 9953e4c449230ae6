package dev.kedge.api.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.support.Http;
import dev.kedge.api.support.SlowDownload;
import dev.kedge.query.access.Viewer;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.eclipse.jetty.server.Request;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What a stop does to each kind of connection. */
class StopTest {
    /** More than the sockets' buffers hold. */
    private static final int LARGE_BYTES = 16 << 20;

    private final CompletableFuture<Boolean> slowRequestBegan = new CompletableFuture<>();
    private final CompletableFuture<Object> slowAnswer = new CompletableFuture<>();
    private final HttpServer server = new HttpServer(
            List.of(
                    Route.undescribed("/large", request -> new Resource("text/plain", new byte[LARGE_BYTES])),
                    Route.undescribed("/slow", request -> {
                        slowRequestBegan.complete(true);
                        return slowAnswer.join();
                    })),
            List.of(),
            new Reply(404, "none"),
            new Everyone(),
            new SimpleMeterRegistry());

    @BeforeEach
    void listen() {
        server.listen("127.0.0.1", 0);
    }

    @Test
    void aClientThatPausesInADownloadGetsAllOfIt() throws Exception {
        CompletableFuture<Void> stopped;
        try (Socket silent = silentConnection();
                SlowDownload download = new SlowDownload(new Http(server.port()), "/large")) {
            stopped = stopLater();
            awaitEnd(silent);
            Thread.sleep(1_000);
            assertThat(download.rest().length).isEqualTo(LARGE_BYTES);
        }
        stopped.get(60, SECONDS);
    }

    @Test
    void aSilentConnectionIsEndedWhileARequestGoesOn() throws Exception {
        try (Socket silent = silentConnection()) {
            CompletableFuture<Http.Answer> slow = new Http(server.port()).getLater("/slow");
            slowRequestBegan.get(60, SECONDS);
            CompletableFuture<Void> stopped = stopLater();
            awaitEnd(silent);
            slowAnswer.complete(new Resource("text/plain", "whole".getBytes(UTF_8)));
            assertThat(slow.join().raw().body()).isEqualTo("whole");
            stopped.get(60, SECONDS);
        }
    }

    private CompletableFuture<Void> stopLater() {
        return CompletableFuture.runAsync(
                () -> server.stop(() -> slowAnswer.completeExceptionally(HttpServer.stopping())));
    }

    /** One that is kept alive after an answer. */
    private Socket silentConnection() throws IOException {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.port());
        socket.setSoTimeout(60_000);
        socket.getOutputStream().write("GET /other HTTP/1.1\r\nHost: test\r\n\r\n".getBytes(UTF_8));
        assertThat(new String(socket.getInputStream().readNBytes(12), UTF_8)).isEqualTo("HTTP/1.1 404");
        return socket;
    }

    private static void awaitEnd(Socket socket) throws IOException {
        socket.getInputStream().readAllBytes();
    }

    private static final class Everyone implements Admission {
        @Override
        public Supplier<Viewer> admit(Sender sender) {
            return () -> Viewer.UNRESTRICTED;
        }

        @Override
        public Sender identify(Request request, String keyHeader) {
            return new Sender(null, "127.0.0.1", "everyone");
        }
    }
}
