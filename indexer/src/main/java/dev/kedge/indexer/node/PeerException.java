package dev.kedge.indexer.node;

/** The node cannot be followed for now. Its message completes a sentence that starts with the node's address. */
public final class PeerException extends RuntimeException {
    public PeerException(String what) {
        super(what);
    }

    public PeerException(String what, Throwable cause) {
        super(what, cause);
    }
}
