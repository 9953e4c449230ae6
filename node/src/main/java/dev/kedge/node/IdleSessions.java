package dev.kedge.node;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;

/**
 * Keeps connections to one node's socket open between the calls of {@link LocalNode}s. No call waits here: one that finds
 * none opens another, so there are never more connections than there have been calls at once. It is safe from any thread.
 */
public final class IdleSessions implements AutoCloseable {
    /** This is well below the hour after which a {@link NodeLink} expects the node to have hung up on it. */
    private static final Duration LONGEST_IDLE = Duration.ofMinutes(10);

    private record Idle(LocalSession session, long since) {}

    private final int mostKept;
    private final Deque<Idle> newestFirst = new ArrayDeque<>();
    private boolean closed;

    public IdleSessions(int mostKept) {
        this.mostKept = mostKept;
    }

    /** The node may have hung up on it in the meantime. */
    synchronized Optional<LocalSession> take() {
        while (!newestFirst.isEmpty()
                && System.nanoTime() - newestFirst.getLast().since() > LONGEST_IDLE.toNanos()) {
            newestFirst.removeLast().session().close();
        }
        return Optional.ofNullable(newestFirst.pollFirst()).map(Idle::session);
    }

    /** Closes it instead if an answer may still be on its way, which the next caller would take for its own. */
    synchronized void giveBack(LocalSession session) {
        if (session.isIdle() && !closed && newestFirst.size() < mostKept) {
            newestFirst.addFirst(new Idle(session, System.nanoTime()));
        } else {
            session.close();
        }
    }

    /** A connection that is in use is closed when its call ends. */
    @Override
    public synchronized void close() {
        closed = true;
        newestFirst.forEach(idle -> idle.session().close());
        newestFirst.clear();
    }
}
