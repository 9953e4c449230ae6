package dev.kedge.api.http;

import dev.kedge.query.fairness.Caller;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.CancelledKeyException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Notices callers who hang up. Jetty does not look at a connection while its request is being answered, so this does: a socket that
 * is ready to be read, and has nothing to read, has been closed. It takes no byte, so a request that follows on the connection is safe.
 */
final class HangUps implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(HangUps.class);

    /** Most requests end between two looks, and so cost no call to the system. */
    private static final long BETWEEN_LOOKS_MILLIS = 100;

    private final class SocketWatch implements Caller.Watch {
        final SocketChannel socket;
        private final Runnable action;
        private boolean closed;

        SocketWatch(SocketChannel socket, Runnable action) {
            this.socket = socket;
            this.action = action;
        }

        /** A watch that is still open was open throughout the look, so no reader of the body can have emptied the socket. */
        synchronized void act() {
            if (!closed) {
                action.run();
            }
        }

        @Override
        public synchronized void close() {
            closed = true;
            watches.remove(this);
        }
    }

    private final Set<SocketWatch> watches = ConcurrentHashMap.newKeySet();
    private final ScheduledExecutorService looks = Executors.newSingleThreadScheduledExecutor();
    private final Selector selector;

    @SuppressWarnings("FutureReturnValueIgnored") // A look reports its own failures.
    HangUps() {
        try {
            selector = Selector.open();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        looks.scheduleWithFixedDelay(this::look, BETWEEN_LOOKS_MILLIS, BETWEEN_LOOKS_MILLIS, TimeUnit.MILLISECONDS);
    }

    Caller callerAt(SocketChannel socket, String name) {
        return new Caller() {
            @Override
            public String name() {
                return name;
            }

            @Override
            public Watch onHangUp(Runnable action) {
                SocketWatch watch = new SocketWatch(socket, action);
                watches.add(watch);
                return watch;
            }
        };
    }

    @Override
    public void close() {
        if (!looks.isShutdown()) {
            looks.execute(this::closeSelector);
            looks.shutdown();
        }
    }

    private void look() {
        if (!selector.isOpen()) {
            return;
        }
        try {
            List<SocketWatch> open = List.copyOf(watches);
            Set<SocketChannel> readable =
                    readableAmong(open.stream().map(watch -> watch.socket).collect(Collectors.toSet()));
            for (SocketWatch watch : open) {
                if (!watch.socket.isOpen() || (readable.contains(watch.socket) && isAtItsEnd(watch.socket))) {
                    watch.act();
                }
            }
        } catch (IOException | RuntimeException e) {
            LOG.warn("Could not look for callers who have hung up", e);
        }
    }

    private Set<SocketChannel> readableAmong(Set<SocketChannel> sockets) throws IOException {
        selector.keys().stream().filter(key -> !sockets.contains(key.channel())).forEach(SelectionKey::cancel);
        for (SocketChannel socket : sockets) {
            try {
                socket.register(selector, SelectionKey.OP_READ);
            } catch (ClosedChannelException | CancelledKeyException closedByTheServer) {
                LOG.debug("A watched connection has been closed");
            }
        }
        selector.selectedKeys().clear();
        selector.selectNow();
        return selector.selectedKeys().stream()
                .map(key -> (SocketChannel) key.channel())
                .collect(Collectors.toSet());
    }

    private static boolean isAtItsEnd(SocketChannel readable) {
        try {
            return readable.socket().getInputStream().available() == 0;
        } catch (IOException reset) {
            return true;
        }
    }

    private void closeSelector() {
        try {
            selector.close();
        } catch (IOException e) {
            LOG.debug("The selector did not close: {}", e.toString());
        }
    }
}
