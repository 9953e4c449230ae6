package dev.kedge.simulator.relay;

import dev.kedge.cardano.Point;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a relay is to do wrong, and what it has seen its clients do. */
public final class Script {

    /** A fault that was asked for happens once, at the next chance. */
    public enum Fault {
        /** Hangs up between a header and its body, or for a local client in the middle of a block. */
        HANG_UP_BEFORE_BODY,
        NO_BLOCKS,
        /** A block whose last transaction or segment is not what its header commits to. */
        WRONG_BODY,
        /** Leaves one block out of chain-sync. */
        SKIP_BLOCK,
        OVERSIZED_MESSAGE
    }

    private final List<Fault> due = new ArrayList<>();
    private final Deque<List<Point>> offers = new ArrayDeque<>();
    private @Nullable Runnable fork;
    private int blocksBeforeFork;
    private boolean stalled;
    private Duration latency = Duration.ofMillis(2);
    private int connections;
    private int keepAlives;
    private int deepestPipeline;
    private int longestRange;
    private long bytesSent;

    public synchronized void cause(Fault fault) {
        due.add(fault);
    }

    /** How long after a request its reply comes, as over a network. A local socket has none. */
    public synchronized void delayReplies(Duration roundTrip) {
        latency = roundTrip;
    }

    /** While stalled, the relay keeps its connections open and sends nothing. */
    public synchronized void stall(boolean stall) {
        stalled = stall;
        notifyAll();
    }

    /** Changes the chain in the middle of a client's sync, once chain-sync has sent it this many more blocks. */
    public synchronized void forkAfter(int blocks, Runnable change) {
        blocksBeforeFork = blocks;
        fork = change;
    }

    public synchronized boolean isPlayedOut() {
        return due.isEmpty() && fork == null;
    }

    public synchronized int connections() {
        return connections;
    }

    public synchronized int keepAlives() {
        return keepAlives;
    }

    /** The most chain-sync requests that were unanswered at once. */
    public synchronized int deepestPipeline() {
        return deepestPipeline;
    }

    public synchronized int longestRange() {
        return longestRange;
    }

    public synchronized long bytesSent() {
        return bytesSent;
    }

    /** The points of the latest searches for an intersection, oldest search first. */
    public synchronized List<List<Point>> offers() {
        return List.copyOf(offers);
    }

    synchronized Duration latency() {
        return latency;
    }

    synchronized boolean isDue(Fault fault) {
        return due.remove(fault);
    }

    synchronized void beforeSending(int bytes) throws InterruptedException {
        while (stalled) {
            wait();
        }
        bytesSent += bytes;
    }

    synchronized void sentBlock() {
        if (fork != null && --blocksBeforeFork == 0) {
            fork.run();
            fork = null;
        }
    }

    synchronized void sawConnection() {
        connections++;
    }

    synchronized void sawKeepAlive() {
        keepAlives++;
    }

    synchronized void sawPipeline(int depth) {
        deepestPipeline = Math.max(deepestPipeline, depth);
    }

    synchronized void sawRange(int length) {
        longestRange = Math.max(longestRange, length);
    }

    synchronized void sawOffer(List<Point> points) {
        offers.add(points);
        if (offers.size() > 100) {
            offers.remove();
        }
    }
}
