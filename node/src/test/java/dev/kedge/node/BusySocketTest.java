package dev.kedge.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.SocketException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A node's socket with a full backlog, which refuses a connect that cannot block. */
@Timeout(120)
class BusySocketTest {
    private static final int NODES_BACKLOG = 8;
    private static final Duration AMPLE = Duration.ofMinutes(5);

    private final List<SocketChannel> queued = new ArrayList<>();
    private ServerSocketChannel server;
    private NodeAddress.Local node;

    private final FutureTask<Bearer> connecting = new FutureTask<>(() -> Bearer.connect(node, AMPLE));
    private final Thread caller = new Thread(connecting);

    @BeforeEach
    void fillTheBacklog(@TempDir Path folder) throws IOException {
        node = new NodeAddress.Local(folder.resolve("socket"));
        UnixDomainSocketAddress address = UnixDomainSocketAddress.of(node.socket());
        server = ServerSocketChannel.open(StandardProtocolFamily.UNIX).bind(address, NODES_BACKLOG);
        assertThatThrownBy(() -> {
                    while (queued.size() < 10 * NODES_BACKLOG) {
                        SocketChannel other = SocketChannel.open(StandardProtocolFamily.UNIX);
                        queued.add(other);
                        other.configureBlocking(false);
                        other.connect(address);
                    }
                })
                .isInstanceOf(SocketException.class);
    }

    @AfterEach
    void close() throws IOException {
        server.close();
        for (SocketChannel other : queued) {
            other.close();
        }
    }

    @Test
    void aConnectionWaitsForItsTurn() throws Exception {
        startConnecting();
        server.accept().close();
        try (Bearer connected = connecting.get()) {
            assertThat(connected).isNotNull();
        }
    }

    @Test
    void theWaitCanBeInterrupted() throws InterruptedException {
        startConnecting();
        caller.interrupt();
        assertThatThrownBy(connecting::get).hasCauseInstanceOf(InterruptedException.class);
    }

    @Test
    void aNodeThatStaysBusyIsToldFromOneThatIsDown() throws IOException {
        assertThatThrownBy(() -> Bearer.connect(node, Duration.ofMillis(100)))
                .isInstanceOf(PeerException.class)
                .hasMessageContaining("too busy");
        server.close();
        assertThatThrownBy(() -> Bearer.connect(node, AMPLE)).hasMessageContaining("cannot be reached");
        Files.delete(node.socket());
        assertThatThrownBy(() -> Bearer.connect(node, AMPLE)).hasMessageContaining("cannot be reached");
    }

    private void startConnecting() throws InterruptedException {
        caller.start();
        while (caller.isAlive()
                && Arrays.stream(caller.getStackTrace())
                        .noneMatch(frame ->
                                frame.isNativeMethod() && frame.getMethodName().startsWith("connect"))) {
            Thread.sleep(5);
        }
    }
}
