package dev.kedge.indexer.follow;

import dev.kedge.cardano.Failures;
import dev.kedge.indexer.node.ChainEvent;
import dev.kedge.indexer.node.NodeClient;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Runs a node's client on a thread of its own, so that receiving and decoding overlap with writing. It holds a bounded
 * number of bytes: when the database is slow, the client waits, and with it the socket.
 */
final class EventQueue implements AutoCloseable {
    private static final long EVENT_OVERHEAD = 256;

    private final Deque<ChainEvent> events = new ArrayDeque<>();
    private final long maxBytes;
    private final Thread thread;
    private long bytes;
    private @Nullable Throwable failure;

    EventQueue(NodeClient client, long maxBytes) {
        this.maxBytes = maxBytes;
        thread = new Thread(
                () -> {
                    try {
                        client.stream(this::put);
                    } catch (InterruptedException | RuntimeException | Error e) {
                        fail(e);
                    }
                },
                "node");
        thread.setDaemon(true);
        thread.start();
    }

    /** Null if nothing comes in time. Whatever ended the client is thrown after its last event. */
    synchronized @Nullable ChainEvent poll(Duration limit) throws InterruptedException {
        long deadline = System.nanoTime() + limit.toNanos();
        while (events.isEmpty()) {
            Failures.rethrow(failure);
            long left = deadline - System.nanoTime();
            if (left <= 0) {
                return null;
            }
            TimeUnit.NANOSECONDS.timedWait(this, left);
        }
        bytes -= size(events.element());
        notifyAll();
        return events.remove();
    }

    @Override
    public void close() {
        thread.interrupt();
    }

    private synchronized void put(ChainEvent event) throws InterruptedException {
        while (bytes >= maxBytes) {
            wait();
        }
        events.add(event);
        bytes += size(event);
        notifyAll();
    }

    private synchronized void fail(Throwable cause) {
        failure = cause;
        notifyAll();
    }

    private static long size(ChainEvent event) {
        return EVENT_OVERHEAD
                + (event instanceof ChainEvent.Forward forward ? forward.block().heapBytes() : 0);
    }
}
