package dev.kedge.node;

import org.jspecify.annotations.Nullable;

/** The node cannot be used for now. Its message completes a sentence that starts with the node's address. */
public final class PeerException extends RuntimeException {
    private final boolean hangUp;

    public PeerException(String what) {
        this(what, null, false);
    }

    public PeerException(String what, Throwable cause) {
        this(what, cause, false);
    }

    private PeerException(String what, @Nullable Throwable cause, boolean hangUp) {
        super(what, cause);
        this.hangUp = hangUp;
    }

    static PeerException hangUp(String what, @Nullable Throwable cause) {
        return new PeerException(what, cause, true);
    }

    /** Whether the node ended the connection. */
    boolean isHangUp() {
        return hangUp;
    }
}
