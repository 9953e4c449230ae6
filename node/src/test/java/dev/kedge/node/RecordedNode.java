package dev.kedge.node;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.wire.MiniProtocol;
import dev.kedge.cardano.wire.Mux;
import java.io.IOException;
import java.io.InputStream;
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
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * Plays a recorded connection back to its first client, who must send the same bytes. A recording has a message on each line:
 * > from the client or < from the node, the mini-protocol's number, and hex.
 */
public final class RecordedNode implements AutoCloseable {
    private record Line(boolean fromClient, byte[] message) {}

    public final NodeAddress address;

    /** What the client sent where the recording has something else. */
    public final List<String> departures = new CopyOnWriteArrayList<>();

    private final Map<MiniProtocol, Deque<Line>> script = new EnumMap<>(MiniProtocol.class);
    private final Mux mux = new Mux(true);
    private final ServerSocketChannel server;
    private final Thread player = new Thread(this::play, "recorded-node");

    /** Listens on this socket, or on a loopback port if it is null. */
    public RecordedNode(String recording, Path socket) throws IOException {
        try (InputStream file = RecordedNode.class.getResourceAsStream(recording + ".txt")) {
            new String(file.readAllBytes(), UTF_8)
                    .lines()
                    .map(line -> line.split(" ", -1))
                    .forEach(parts -> script.computeIfAbsent(
                                    MiniProtocol.ofNumber(Integer.parseInt(parts[1])), first -> new ArrayDeque<>())
                            .add(new Line(parts[0].equals(">"), HexFormat.of().parseHex(parts[2]))));
        }
        if (socket == null) {
            server = ServerSocketChannel.open().bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
            address = new NodeAddress.Relay("127.0.0.1", server.socket().getLocalPort());
        } else {
            server = ServerSocketChannel.open(StandardProtocolFamily.UNIX).bind(UnixDomainSocketAddress.of(socket));
            address = new NodeAddress.Local(socket);
        }
        player.start();
    }

    /** The first message that the client sent in this mini-protocol. It must be asked before the client connects. */
    public byte[] firstRequest(MiniProtocol protocol) {
        return script.get(protocol).element().message();
    }

    @Override
    public void close() throws IOException {
        player.interrupt();
        server.close();
    }

    private void play() {
        try (SocketChannel client = server.accept()) {
            server.close();
            for (ByteBuffer read = ByteBuffer.allocate(Mux.READ_BYTES); client.read(read.clear()) >= 0; ) {
                mux.feed(read.flip());
                for (MiniProtocol protocol : MiniProtocol.values()) {
                    for (Span message = mux.poll(protocol); message != null; message = mux.poll(protocol)) {
                        answer(client, protocol, message);
                    }
                }
            }
        } catch (IOException closed) {
            // The test is over.
        }
    }

    /** Past the recording's end, it is silent. */
    private void answer(SocketChannel client, MiniProtocol protocol, Span message) throws IOException {
        Deque<Line> lines = script.getOrDefault(protocol, new ArrayDeque<>());
        if (!lines.isEmpty() && !Arrays.equals(lines.remove().message(), message.copy())) {
            departures.add(protocol + " " + message.hex());
        }
        while (!lines.isEmpty() && !lines.element().fromClient()) {
            client.write(mux.frame(protocol, lines.remove().message()));
        }
    }
}
