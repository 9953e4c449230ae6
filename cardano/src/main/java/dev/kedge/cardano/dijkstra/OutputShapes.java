package dev.kedge.cardano.dijkstra;

import static dev.kedge.cardano.cbor.Shape.ANY;
import static dev.kedge.cardano.cbor.Shape.BYTES;
import static dev.kedge.cardano.cbor.Shape.INTEGER;
import static dev.kedge.cardano.cbor.Shape.UNSIGNED;
import static dev.kedge.cardano.cbor.Shape.checkRest;
import static dev.kedge.cardano.cbor.Shape.embedded;
import static dev.kedge.cardano.cbor.Shape.fields;
import static dev.kedge.cardano.cbor.Shape.mapOf;
import static dev.kedge.cardano.cbor.Shape.tuple;
import static dev.kedge.cardano.cbor.Shape.variants;
import static dev.kedge.cardano.dijkstra.CommonShapes.COIN;
import static dev.kedge.cardano.dijkstra.CommonShapes.HASH_28;
import static dev.kedge.cardano.dijkstra.CommonShapes.HASH_32;

import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Major;
import dev.kedge.cardano.cbor.Shape;
import java.util.List;
import java.util.Map;

/** Outputs, and the assets in them and in a mint. */
final class OutputShapes {
    private static final Shape VALUE =
            COIN.or(Major.ARRAY, tuple(COIN, assets(UNSIGNED))).at("value");
    private static final Shape DATUM =
            variants(Map.of(0, List.of(HASH_32), 1, List.of(embedded(ANY)))).at("datum");
    private static final Shape AS_MAP =
            fields(Map.of(0, CommonShapes.ADDRESS, 1, VALUE, 2, DATUM, 3, ScriptShapes.REFERENCE), 0, 1);

    static final Shape OUTPUT = AS_MAP.or(Major.ARRAY, OutputShapes::checkArrayForm);
    static final Shape MINT = assets(INTEGER);

    private OutputShapes() {}

    private static Shape assets(Shape quantity) {
        return mapOf(HASH_28, mapOf(BYTES, quantity));
    }

    private static void checkArrayForm(CborReader in) {
        CborReader.Items fields = in.array();
        CommonShapes.ADDRESS.check(fields.item());
        VALUE.check(fields.item());
        if (fields.next()) {
            HASH_32.check(in);
            checkRest(fields, List.of());
        }
    }
}
