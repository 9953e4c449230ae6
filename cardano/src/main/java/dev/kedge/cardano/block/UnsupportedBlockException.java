package dev.kedge.cardano.block;

/** A block of a known era that holds something which this version cannot index for certain. */
public final class UnsupportedBlockException extends UnknownEraException {
    /** @param block its hash, and its slot if that can be read */
    UnsupportedBlockException(String block, String cause) {
        super("this version of Kedge cannot index the Dijkstra block " + block + " (" + cause + ")");
    }
}
