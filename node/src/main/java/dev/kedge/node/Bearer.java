package dev.kedge.node;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.nio.channels.UnsupportedAddressTypeException;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** A TCP or Unix socket whose every wait has a limit and can be interrupted. */
final class Bearer implements AutoCloseable {
    private final SocketChannel socket;
    private final Selector selector;

    private Bearer(SocketChannel socket, Selector selector) {
        this.socket = socket;
        this.selector = selector;
    }

    /** @param limit for each of the node's addresses */
    static Bearer connect(NodeAddress node, Duration limit) throws InterruptedException {
        Set<String> failures = new LinkedHashSet<>();
        try {
            for (SocketAddress address : node.resolve()) {
                try {
                    return connect(address, limit);
                } catch (IOException | UnsupportedAddressTypeException e) {
                    failures.add(Objects.toString(e.getMessage(), "this host has no IPv6"));
                }
            }
        } catch (IOException e) {
            failures.add("no such host");
        }
        throw new PeerException("cannot be reached (" + String.join("; ", failures)
                + "). Check the address, and that the node is running");
    }

    private static Bearer connect(SocketAddress address, Duration limit) throws IOException, InterruptedException {
        Bearer bearer = null;
        boolean connected = false;
        try {
            boolean tcp = address instanceof InetSocketAddress;
            bearer = new Bearer(
                    tcp ? SocketChannel.open() : SocketChannel.open(StandardProtocolFamily.UNIX), Selector.open());
            if (tcp) {
                bearer.connectOverTcp(address, limit);
            } else {
                bearer.connectLocally(address, limit);
            }
            connected = true;
            return bearer;
        } finally {
            if (bearer != null && !connected) {
                bearer.close();
            }
        }
    }

    private void connectOverTcp(SocketAddress address, Duration limit) throws IOException, InterruptedException {
        socket.configureBlocking(false);
        socket.setOption(StandardSocketOptions.TCP_NODELAY, true);
        if (!socket.connect(address)) {
            await(SelectionKey.OP_CONNECT, limit.toNanos());
            if (!socket.finishConnect()) {
                throw new IOException("no answer in " + limit.toSeconds() + " s");
            }
        }
    }

    /**
     * A node's socket queues only eight connections. Beyond those, a connect that cannot block fails at once, and one that
     * can waits for its turn. Java gives that wait no limit, so a timer ends it by closing the socket.
     */
    private void connectLocally(SocketAddress address, Duration limit) throws IOException, InterruptedException {
        CompletableFuture<Boolean> inTime =
                new CompletableFuture<Boolean>().completeOnTimeout(false, limit.toNanos(), TimeUnit.NANOSECONDS);
        CompletableFuture<Void> closedIfLate = inTime.thenAccept(ended -> {
            if (!ended) {
                close();
            }
        });
        try {
            socket.connect(address);
        } catch (ClosedChannelException lateOrInterrupted) {
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
        } finally {
            inTime.complete(true);
            closedIfLate.join();
        }
        if (!socket.isOpen()) {
            throw new PeerException("has been too busy to take a connection for " + limit.toSeconds() + " s");
        }
        socket.configureBlocking(false);
    }

    /** Reads what has arrived, waiting for it at most this long. False if nothing has. */
    boolean read(ByteBuffer into, long nanos) throws InterruptedException {
        try {
            int read = socket.read(into);
            if (read == 0 && nanos > 0) {
                await(SelectionKey.OP_READ, nanos);
                read = socket.read(into);
            }
            if (read < 0) {
                throw PeerException.hangUp("closed the connection", null);
            }
            return read > 0;
        } catch (IOException e) {
            throw lost(e);
        }
    }

    void write(ByteBuffer bytes, Duration limit) throws InterruptedException {
        long deadline = System.nanoTime() + limit.toNanos();
        try {
            for (socket.write(bytes); bytes.hasRemaining(); socket.write(bytes)) {
                long left = deadline - System.nanoTime();
                if (left <= 0) {
                    throw new PeerException("has stopped reading");
                }
                await(SelectionKey.OP_WRITE, left);
            }
        } catch (IOException e) {
            throw lost(e);
        }
    }

    @Override
    public void close() {
        try (socket;
                selector) {
            selector.wakeup();
        } catch (IOException alreadyBroken) {
            // Nothing more was to be sent or read.
        }
    }

    private void await(int operation, long nanos) throws IOException, InterruptedException {
        socket.register(selector, operation);
        selector.select(ready -> {}, Math.max(1, TimeUnit.NANOSECONDS.toMillis(nanos)));
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
    }

    private static PeerException lost(IOException cause) {
        return PeerException.hangUp("dropped the connection (" + cause.getMessage() + ")", cause);
    }
}
