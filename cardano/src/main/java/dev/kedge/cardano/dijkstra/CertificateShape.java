package dev.kedge.cardano.dijkstra;

import static dev.kedge.cardano.cbor.Shape.BYTES;
import static dev.kedge.cardano.cbor.Shape.TEXT;
import static dev.kedge.cardano.cbor.Shape.UNSIGNED;
import static dev.kedge.cardano.cbor.Shape.bytes;
import static dev.kedge.cardano.cbor.Shape.checkRest;
import static dev.kedge.cardano.cbor.Shape.enterArray;
import static dev.kedge.cardano.cbor.Shape.fields;
import static dev.kedge.cardano.cbor.Shape.listOf;
import static dev.kedge.cardano.cbor.Shape.setOf;
import static dev.kedge.cardano.cbor.Shape.tuple;
import static dev.kedge.cardano.cbor.Shape.upTo;
import static dev.kedge.cardano.cbor.Shape.variants;
import static dev.kedge.cardano.dijkstra.CommonShapes.ACCOUNT;
import static dev.kedge.cardano.dijkstra.CommonShapes.ANCHOR;
import static dev.kedge.cardano.dijkstra.CommonShapes.COIN;
import static dev.kedge.cardano.dijkstra.CommonShapes.CREDENTIAL;
import static dev.kedge.cardano.dijkstra.CommonShapes.FRACTION;
import static dev.kedge.cardano.dijkstra.CommonShapes.HASH_28;
import static dev.kedge.cardano.dijkstra.CommonShapes.HASH_32;
import static java.util.Map.entry;

import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Major;
import dev.kedge.cardano.cbor.Shape;
import dev.kedge.cardano.cbor.Span;
import java.util.List;
import java.util.Map;

/** A certificate: Conway's kinds, less the two that state no deposit. */
final class CertificateShape {
    private static final int POOL_REGISTRATION = 3;
    private static final Shape POOL = HASH_28;
    private static final Shape DREP = variants(
                    Map.of(0, List.of(HASH_28), 1, List.of(HASH_28), 2, List.of(), 3, List.of()))
            .at("DRep");
    private static final Shape PORT = upTo(0xffff).orNull();
    private static final Shape RELAY = variants(Map.of(
                    0, List.of(PORT, bytes(4).orNull(), bytes(16).orNull()), 1, List.of(PORT, TEXT), 2, List.of(TEXT)))
            .at("relay");
    private static final Shape BLS_KEY = tuple(bytes(96), bytes(48)).orNull();

    private static final Shape OF_FIXED_LENGTH = variants(Map.ofEntries(
            entry(2, List.of(CREDENTIAL, POOL)),
            entry(4, List.of(POOL, UNSIGNED)),
            entry(7, List.of(CREDENTIAL, COIN)),
            entry(8, List.of(CREDENTIAL, COIN)),
            entry(9, List.of(CREDENTIAL, DREP)),
            entry(10, List.of(CREDENTIAL, POOL, DREP)),
            entry(11, List.of(CREDENTIAL, POOL, COIN)),
            entry(12, List.of(CREDENTIAL, DREP, COIN)),
            entry(13, List.of(CREDENTIAL, POOL, DREP, COIN)),
            entry(14, List.of(CREDENTIAL, CREDENTIAL)),
            entry(15, List.of(CREDENTIAL, ANCHOR.orNull())),
            entry(16, List.of(CREDENTIAL, COIN, ANCHOR.orNull())),
            entry(17, List.of(CREDENTIAL, COIN)),
            entry(18, List.of(CREDENTIAL, ANCHOR.orNull()))));

    private static final List<Shape> POOL_TERMS_AFTER_PLEDGE = List.of(
            COIN,
            FRACTION,
            ACCOUNT,
            setOf(HASH_28),
            listOf(RELAY),
            tuple(TEXT, BYTES).orNull());

    static final Shape CERTIFICATE = CertificateShape::check;

    private CertificateShape() {}

    private static void check(CborReader in) {
        Span certificate = in.span();
        CborReader.Items fields = enterArray(certificate.reader());
        if (fields.item().smallNumber() == POOL_REGISTRATION) {
            checkPool(fields);
        } else {
            OF_FIXED_LENGTH.check(certificate.reader());
        }
    }

    private static void checkPool(CborReader.Items fields) {
        POOL.check(fields.item());
        HASH_32.check(fields.item());
        CborReader in = fields.item();
        if (in.peek() != Major.UNSIGNED) {
            BLS_KEY.check(in);
            fields.item();
        }
        COIN.check(in);
        checkRest(fields, POOL_TERMS_AFTER_PLEDGE);
    }
}
