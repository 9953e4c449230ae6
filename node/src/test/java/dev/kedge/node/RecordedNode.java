package dev.kedge.node;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.wire.MiniProtocol;
import dev.kedge.cardano.wire.Mux;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.function.Function;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.Uncheck;

/**
 * Plays recorded connections back to its first clients, who must send the same bytes. A recording has a message on each line:
 * > from the client or < from the node, the mini-protocol's number, and hex. At a line that starts with - it waits for {@link #resume}.
 */
public final class RecordedNode implements AutoCloseable {
    private record Line(String mark, byte[] message) {
        boolean fromClient() {
            return mark.equals(">");
        }
    }

    public final NodeAddress address;

    /** What a client sent where its recording has something else. */
    public final List<String> departures = new CopyOnWriteArrayList<>();

    private final List<Map<MiniProtocol, Deque<Line>>> scripts;
    private final ServerSocketChannel server;
    private final List<Thread> players = new CopyOnWriteArrayList<>();
    private final CountDownLatch resumed = new CountDownLatch(1);

    /** Listens on this socket, or on a loopback port if it is null. */
    public RecordedNode(String recording, Path socket) throws IOException {
        this(List.of(recording), socket);
    }

    /** Each recording is for one connection, in the order in which they are made. */
    public RecordedNode(List<String> recordings, Path socket) throws IOException {
        scripts = recordings.stream().map(RecordedNode::scriptOf).toList();
        if (socket == null) {
            server = ServerSocketChannel.open().bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
            address = new NodeAddress.Relay("127.0.0.1", server.socket().getLocalPort());
        } else {
            server = ServerSocketChannel.open(StandardProtocolFamily.UNIX).bind(UnixDomainSocketAddress.of(socket));
            address = new NodeAddress.Local(socket);
        }
        startPlayer(0);
    }

    /** What the client sent in this mini-protocol. */
    public static List<byte[]> requestsIn(String recording, MiniProtocol protocol) {
        return scriptOf(recording).get(protocol).stream()
                .filter(Line::fromClient)
                .map(Line::message)
                .toList();
    }

    /** The first message that the client sent in this mini-protocol. It must be asked before the client connects. */
    public byte[] firstRequest(MiniProtocol protocol) {
        return scripts.get(0).get(protocol).element().message();
    }

    /** Whether that connection has got to the end of this mini-protocol's lines. */
    public boolean hasPlayed(int connection, MiniProtocol protocol) {
        return scripts.get(connection).get(protocol).isEmpty();
    }

    public void resume() {
        resumed.countDown();
    }

    @Override
    public void close() throws IOException {
        players.forEach(Thread::interrupt);
        server.close();
    }

    private static Map<MiniProtocol, Deque<Line>> scriptOf(String recording) {
        Map<MiniProtocol, Deque<Line>> script = new EnumMap<>(MiniProtocol.class);
        Uncheck.get(() -> IOUtils.toString(RecordedNode.class.getResource(recording + ".txt"), UTF_8))
                .lines()
                .map(line -> line.split(" ", -1))
                .forEach(parts -> script.computeIfAbsent(
                                MiniProtocol.ofNumber(Integer.parseInt(parts[1])),
                                first -> new ConcurrentLinkedDeque<>())
                        .add(new Line(parts[0], HexFormat.of().parseHex(parts[2]))));
        return script;
    }

    private void startPlayer(int connection) {
        Thread player = new Thread(() -> play(connection), "recorded-node");
        players.add(player);
        player.start();
    }

    private void play(int connection) {
        Mux mux = new Mux(true);
        try (SocketChannel client = server.accept()) {
            if (connection + 1 < scripts.size()) {
                startPlayer(connection + 1);
            } else {
                server.close();
            }
            for (ByteBuffer read = ByteBuffer.allocate(Mux.READ_BYTES); client.read(read.clear()) >= 0; ) {
                mux.feed(read.flip());
                for (MiniProtocol protocol : MiniProtocol.values()) {
                    Deque<Line> lines = scripts.get(connection).getOrDefault(protocol, new ArrayDeque<>());
                    for (Span message = mux.poll(protocol); message != null; message = mux.poll(protocol)) {
                        if (!lines.isEmpty() && !Arrays.equals(lines.remove().message(), message.copy())) {
                            departures.add(protocol + " " + message.hex());
                        }
                        answer(client, lines, reply -> mux.frame(protocol, reply));
                    }
                }
            }
        } catch (IOException | InterruptedException closed) {
            // The test is over.
        }
    }

    /** Past the recording's end, it is silent. */
    private void answer(SocketChannel client, Deque<Line> lines, Function<byte[], ByteBuffer> framed)
            throws IOException, InterruptedException {
        while (!lines.isEmpty() && !lines.element().fromClient()) {
            Line line = lines.remove();
            if (line.mark.equals("-")) {
                resumed.await();
            } else {
                client.write(framed.apply(line.message));
            }
        }
    }
}
