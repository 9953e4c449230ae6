package dev.kedge.query;

import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.network.Timeline;
import org.jspecify.annotations.Nullable;

/** A block that a request rests on has left the chain. */
public final class RolledBackException extends Problem {
    private final transient @Nullable BlockRef fork;
    private final transient Timeline timeline;
    private final @Nullable String resumeCursor;

    public RolledBackException(
            String message, @Nullable BlockRef fork, Timeline timeline, @Nullable String resumeCursor) {
        super(Code.ROLLED_BACK, message);
        this.fork = fork;
        this.timeline = timeline;
        this.resumeCursor = resumeCursor;
    }

    /** The rows up to this block are still right. Null if none may be. */
    public @Nullable BlockRef fork() {
        return fork;
    }

    /** Gives the fork its time. */
    public Timeline timeline() {
        return timeline;
    }

    /** Null if the caller named the dead block, and so must choose another. */
    public @Nullable String resumeCursor() {
        return resumeCursor;
    }
}
