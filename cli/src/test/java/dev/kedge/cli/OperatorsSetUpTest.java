package dev.kedge.cli;

import static dev.kedge.indexer.support.TestChain.key;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.access.ApiKey;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cli.support.KedgeProcess;
import dev.kedge.indexer.support.TestChain;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Access rules behind a proxy, with a simple authorizer, and at their largest. */
class OperatorsSetUpTest {
    private final TestIndex index = TestIndex.of(new TestChain());

    @TempDir
    Path folder;

    @AfterEach
    void close() {
        index.close();
    }

    @Test
    void callersBehindATrustedProxyHaveARateEachAndCannotChooseTheirAddress() throws IOException {
        Path rules = Files.writeString(folder.resolve("rules"), "anonymous: {requestsPerSecond: 0.001}");
        try (KedgeProcess trusting = new KedgeProcess(serving(rules, "--trusted-proxy", "127.0.0.1,10.0.0.0/8"))) {
            assertThat(statuses(
                            trusting.http(),
                            "192.0.2.1",
                            "192.0.2.2:4711",
                            "192.0.2.9, 192.0.2.1",
                            "192.0.2.2, 10.1.1.1",
                            "2001:db8::1",
                            "[2001:db8::2]:80",
                            "::ffff:192.0.2.1",
                            "unknown",
                            "relay.invalid"))
                    .containsExactly(200, 200, 429, 429, 200, 429, 429, 200, 429);
        }
        assertThat(statuses(index.http(100, Files.readString(rules)), "192.0.2.1", "192.0.2.2"))
                .containsExactly(200, 429);
    }

    /** It speaks HTTP/1.0, and closes each connection only once the next request has come over it. */
    @Test
    void anAuthorizerThatHasClosedItsConnectionIsAskedAgain() throws Exception {
        try (ServerSocket authorizer = new ServerSocket(0, 50, InetAddress.getLoopbackAddress())) {
            Thread answering = new Thread(() -> answerOnceOnEachConnection(authorizer));
            answering.start();
            Http http = index.http(
                    100,
                    "anonymous: {}\nauthorizer: {url: \"http://127.0.0.1:" + authorizer.getLocalPort()
                            + "/\", timeoutMs: 20000}");
            assertThat(Stream.generate(() -> http.get("/v1/blocks/-1").status()).limit(10))
                    .containsOnly(200);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aFileOf60MegabytesIsLoadedAndReloadedIn512OfHeap(boolean ofKeys) throws IOException {
        Path rules = folder.resolve("rules");
        String hidden = HexFormat.of().formatHex(key(1_000).hash());
        try (BufferedWriter out = Files.newBufferedWriter(rules)) {
            out.write(ofKeys ? "keys:\n" : "anonymous:\n hide:\n  credentials:\n");
            for (int i = 0; i < (ofKeys ? 650_000 : 1_000_000); i++) {
                out.write(
                        ofKeys
                                ? "- {name: k" + i + ", sha256: " + ApiKey.sha256("k" + i) + "}\n"
                                : "  - "
                                        + HexFormat.of()
                                                .formatHex(key(2_000 + i).hash()) + "\n");
            }
        }
        assertThat(Files.size(rules)).isGreaterThan(59_000_000);
        try (KedgeProcess kedge = KedgeProcess.inHeap("512m", serving(rules))) {
            Http http = kedge.http();
            assertThat((ofKeys ? http.withKey("k649999") : http).walk("/v1/utxos"))
                    .hasSize(50);
            Files.writeString(
                    rules,
                    ofKeys ? "anonymous: {hide: {credentials: [" + hidden + "]}}" : "  - " + hidden,
                    StandardOpenOption.APPEND);
            kedge.awaitOutput("Reloaded");
            assertThat(http.walk("/v1/utxos")).hasSize(49);
        }
    }

    private Object[] serving(Path rules, Object... more) {
        return Stream.concat(
                        Stream.of("serve", "--port", 0, "--db-url", index.url.withPassword(), "--access", rules),
                        Stream.of(more))
                .toArray();
    }

    private static List<Integer> statuses(Http http, String... forwardedFor) {
        return Stream.of(forwardedFor)
                .map(header -> http.send(HttpRequest.newBuilder(URI.create(http.base() + "/v1/tip"))
                                .header("X-Forwarded-For", header))
                        .status())
                .toList();
    }

    private static void answerOnceOnEachConnection(ServerSocket authorizer) {
        while (!authorizer.isClosed()) {
            try (Socket socket = authorizer.accept()) {
                socket.setSoTimeout(5_000);
                InputStream in = socket.getInputStream();
                String question = "";
                while (!question.endsWith("}]}")) {
                    question += (char) in.readNBytes(1)[0];
                }
                socket.getOutputStream()
                        .write("HTTP/1.0 200 OK\r\nContent-Length: 16\r\n\r\n{\"allow\":[true]}".getBytes(UTF_8));
                assertThat(in.read()).isIn((int) 'P', -1);
            } catch (IOException closed) {
                // The loop goes on to the next connection, if there is one.
            }
        }
    }
}
