package dev.kedge.cardano.dijkstra;

import static dev.kedge.cardano.cbor.Shape.BYTES;
import static dev.kedge.cardano.cbor.Shape.UNSIGNED;
import static dev.kedge.cardano.cbor.Shape.bytes;
import static dev.kedge.cardano.cbor.Shape.checkRest;
import static dev.kedge.cardano.cbor.Shape.enterArray;
import static dev.kedge.cardano.cbor.Shape.fields;
import static dev.kedge.cardano.cbor.Shape.tuple;
import static dev.kedge.cardano.cbor.Shape.upTo;
import static dev.kedge.cardano.dijkstra.CommonShapes.HASH_32;

import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Shape;
import java.util.List;

/** A block's header. */
public final class HeaderShape {
    /** Dijkstra's rules are those of version 12, and a producer may say that it is ready for the next. */
    private static final int LAST_PROTOCOL_VERSION = 13;

    private static final List<Shape> AS_IN_CONWAY = List.of(
            UNSIGNED,
            UNSIGNED,
            HASH_32.orNull(),
            bytes(32),
            bytes(32),
            tuple(BYTES, BYTES),
            upTo(0xffff_ffffL),
            HASH_32,
            tuple(bytes(32), UNSIGNED, UNSIGNED, BYTES),
            tuple(upTo(LAST_PROTOCOL_VERSION).at("protocol version"), UNSIGNED));

    /** An endorser block has no effect until a later block certifies it. */
    private static final Shape LEIOS_ANNOUNCEMENT = tuple(HASH_32, UNSIGNED).orNull();

    public static final Shape HEADER = tuple(HeaderShape::checkBody, BYTES).at("header");

    private HeaderShape() {}

    private static void checkBody(CborReader in) {
        CborReader.Items fields = enterArray(in);
        AS_IN_CONWAY.forEach(field -> field.check(fields.item()));
        // The ledger's header has two more fields for Leios, and the consensus layer's has none yet.
        if (fields.next()) {
            if (in.bool()) {
                BodyShape.LEIOS_CERTIFICATE.check(in);
            }
            checkRest(fields, List.of(LEIOS_ANNOUNCEMENT));
        }
    }
}
