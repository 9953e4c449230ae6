package dev.kedge.cardano.dijkstra;

import static dev.kedge.cardano.cbor.Shape.TEXT;
import static dev.kedge.cardano.cbor.Shape.UNSIGNED;
import static dev.kedge.cardano.cbor.Shape.bytes;
import static dev.kedge.cardano.cbor.Shape.tagged;
import static dev.kedge.cardano.cbor.Shape.tuple;
import static dev.kedge.cardano.cbor.Shape.upTo;
import static dev.kedge.cardano.cbor.Shape.variants;

import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.Shape;
import java.util.List;
import java.util.Map;

/** The small things that many parts of a block hold. */
final class CommonShapes {
    static final Shape COIN = UNSIGNED;
    static final Shape HASH_28 = bytes(28);
    static final Shape HASH_32 = bytes(32);
    static final Shape CREDENTIAL =
            variants(Map.of(0, List.of(HASH_28), 1, List.of(HASH_28))).at("credential");
    static final Shape FRACTION = tagged(30, tuple(UNSIGNED, UNSIGNED));
    static final Shape ANCHOR = tuple(TEXT, HASH_32);
    static final Shape EXECUTION_UNITS = tuple(UNSIGNED, UNSIGNED);

    /** Names an output or a governance action by its transaction and its place there. */
    static final Shape POINTER = tuple(HASH_32, upTo(0xffff));

    /** An address that an output can pay to (CIP-19). */
    static final Shape ADDRESS = in -> checkAddress(in.bytes(), false);

    /** A reward address. */
    static final Shape ACCOUNT = in -> checkAddress(in.bytes(), true);

    private static final int BYRON_HEADER = 0x82;
    private static final int ONE_PART = 1 + 28;

    private CommonShapes() {}

    private static void checkAddress(byte[] address, boolean account) {
        int header = address.length == 0 ? 0 : address[0] & 0xff;
        boolean fitsType = switch (header >>> 4) {
            case 0, 1, 2, 3 -> !account && address.length == ONE_PART + 28;
            case 4, 5 -> !account && address.length > ONE_PART;
            case 6, 7 -> !account && address.length == ONE_PART;
            case 14, 15 -> account && address.length == ONE_PART;
            default -> false;
        };
        // The network takes one of its four bits, and the others could come to mean anything.
        boolean shelley = fitsType && (header & 0x0f) <= 1;
        if (!shelley && (account || header != BYRON_HEADER)) {
            throw new CborException(
                    "an address with the header 0x%02x and %d bytes is unknown".formatted(header, address.length));
        }
    }
}
