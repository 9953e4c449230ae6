package dev.kedge.node;

import java.time.Duration;

/** When a caller stops waiting for the node, by {@link System#nanoTime}, and the timeout that led to it. */
record Deadline(Duration timeout, long nanos) {
    static Deadline after(Duration timeout) {
        return new Deadline(timeout, System.nanoTime() + timeout.toNanos());
    }

    Duration left() {
        return Duration.ofNanos(Math.max(0, nanos - System.nanoTime()));
    }

    /** Once the time is up, the error names the caller's whole timeout, whichever step it ran out in. */
    PeerException explain(PeerException trouble) {
        return left().isZero()
                ? new PeerException("has not answered within " + timeout.toSeconds() + " s", trouble)
                : trouble;
    }
}
