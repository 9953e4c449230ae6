package dev.kedge.cardano.wire;

import dev.kedge.cardano.cbor.CborException;
import java.util.Locale;

/** The mini-protocols that Kedge speaks, with the network specification's numbers and size limits. */
public enum MiniProtocol {
    HANDSHAKE(0, 5_760),
    CHAIN_SYNC(2, 65_535),
    BLOCK_FETCH(3, 2_500_000),
    TX_SUBMISSION(4, 2_500_000),
    /** The specification sets no limit here, so it takes block-fetch's, with room for the tip. */
    LOCAL_CHAIN_SYNC(5, 2_600_000),
    /** The specification sets no limit for this or the next one. A rejection can quote a whole script and its context. */
    LOCAL_TX_SUBMISSION(6, 2_600_000),
    LOCAL_STATE_QUERY(7, 2_600_000),
    KEEP_ALIVE(8, 65_535);

    private final int number;
    private final int maxMessageBytes;

    MiniProtocol(int number, int maxMessageBytes) {
        this.number = number;
        this.maxMessageBytes = maxMessageBytes;
    }

    int number() {
        return number;
    }

    int maxMessageBytes() {
        return maxMessageBytes;
    }

    public static MiniProtocol ofNumber(int number) {
        for (MiniProtocol protocol : values()) {
            if (protocol.number == number) {
                return protocol;
            }
        }
        throw new CborException("a segment of the unknown mini-protocol " + number);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
