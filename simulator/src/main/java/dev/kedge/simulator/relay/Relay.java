package dev.kedge.simulator.relay;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Stands in for a node: serves a chain node-to-node on loopback, or node-to-client on a Unix socket. */
public final class Relay implements AutoCloseable {
    private final ServerSocketChannel server;
    private final SocketAddress address;
    private final Script script = new Script();
    private final Set<RelayConnection> connections = ConcurrentHashMap.newKeySet();
    private final Thread acceptor;

    private Relay(ServerSocketChannel server, RelayChain chain, long magic, @Nullable NodeLedger ledger)
            throws IOException {
        this.server = server;
        this.address = server.getLocalAddress();
        acceptor = new Thread(() -> accept(chain, magic, ledger), "relay");
        acceptor.setDaemon(true);
        acceptor.start();
    }

    /** Port 0 is any free one. */
    public static Relay onPort(int port, RelayChain chain, long magic) throws IOException {
        return onLoopback(InetAddress.getLoopbackAddress(), port, chain, magic);
    }

    /** It also pulls its peers' transactions into the ledger. */
    public static Relay onPort(int port, RelayChain chain, long magic, NodeLedger ledger) throws IOException {
        return new Relay(listenOn(InetAddress.getLoopbackAddress(), port), chain, magic, ledger);
    }

    /** Listens on a loopback address of the caller's choice, such as IPv6's. */
    public static Relay onLoopback(InetAddress loopback, int port, RelayChain chain, long magic) throws IOException {
        return new Relay(listenOn(loopback, port), chain, magic, null);
    }

    /** It has no ledger, so it hangs up on a question or a transaction. */
    public static Relay onSocket(Path path, RelayChain chain, long magic) throws IOException {
        return onSocket(path, chain, magic, null);
    }

    public static Relay onSocket(Path path, RelayChain chain, long magic, @Nullable NodeLedger ledger)
            throws IOException {
        return new Relay(
                ServerSocketChannel.open(StandardProtocolFamily.UNIX).bind(UnixDomainSocketAddress.of(path)),
                chain,
                magic,
                ledger);
    }

    /** Spells the address as {@code --relay} or {@code --node-socket} takes it. */
    public String address() {
        return address instanceof InetSocketAddress tcp
                ? tcp.getAddress().getHostAddress() + ":" + tcp.getPort()
                : address.toString();
    }

    public Script script() {
        return script;
    }

    /** Cuts every connection, and goes on accepting new ones. */
    public void hangUp() {
        connections.forEach(RelayConnection::close);
    }

    @Override
    public void close() throws IOException {
        server.close();
        try {
            acceptor.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        hangUp();
        if (address instanceof UnixDomainSocketAddress socket) {
            Files.deleteIfExists(socket.getPath());
        }
    }

    private static ServerSocketChannel listenOn(InetAddress loopback, int port) throws IOException {
        return ServerSocketChannel.open()
                .setOption(StandardSocketOptions.SO_REUSEADDR, true)
                .bind(new InetSocketAddress(loopback, port));
    }

    private void accept(RelayChain chain, long magic, @Nullable NodeLedger ledger) {
        try {
            while (true) {
                RelayConnection connection = new RelayConnection(
                        server.accept(), address instanceof UnixDomainSocketAddress, chain, magic, script, ledger);
                connections.add(connection);
                connection.start(() -> connections.remove(connection));
            }
        } catch (IOException closed) {
            // The relay has been closed.
        }
    }
}
