package dev.kedge.cardano.cbor;

/** Bytes that are not the CBOR, or not the shape, that was expected. */
public class CborException extends RuntimeException {
    public CborException(String message) {
        super(message);
    }

    /** The bytes end inside an item: more may be on their way. */
    public static final class Truncated extends CborException {
        Truncated() {
            super("the data ends in the middle of an item");
        }

        // This is thrown all the time while a message arrives in pieces, so it records no stack trace.
        @Override
        public synchronized Throwable fillInStackTrace() {
            return this;
        }
    }
}
