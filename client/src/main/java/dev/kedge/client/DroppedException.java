package dev.kedge.client;

/** A submitted transaction will not take effect, and is not offered again. The message says why. */
public final class DroppedException extends KedgeApiException {
    private final String hash;

    DroppedException(String hash, String reason) {
        super(0, "dropped", "Transaction " + hash + " was dropped. " + reason, null);
        this.hash = hash;
    }

    /** The transaction's. */
    public String hash() {
        return hash;
    }
}
