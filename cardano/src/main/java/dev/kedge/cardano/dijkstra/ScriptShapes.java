package dev.kedge.cardano.dijkstra;

import static dev.kedge.cardano.cbor.Shape.BYTES;
import static dev.kedge.cardano.cbor.Shape.INTEGER;
import static dev.kedge.cardano.cbor.Shape.UNSIGNED;
import static dev.kedge.cardano.cbor.Shape.checkRest;
import static dev.kedge.cardano.cbor.Shape.embedded;
import static dev.kedge.cardano.cbor.Shape.enterArray;
import static dev.kedge.cardano.cbor.Shape.fields;
import static dev.kedge.cardano.cbor.Shape.variants;
import static dev.kedge.cardano.dijkstra.CommonShapes.CREDENTIAL;
import static dev.kedge.cardano.dijkstra.CommonShapes.HASH_28;

import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Shape;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;

/** Scripts, wherever they are spelt out. */
final class ScriptShapes {
    static final Shape NATIVE = ((Shape) ScriptShapes::checkNative).at("native script");
    static final Shape PLUTUS = BYTES;

    /** A reference script in an output: its language's tag, and then the script. */
    static final Shape REFERENCE = embedded(variants(Map.of(
                    0,
                    List.of(NATIVE),
                    1,
                    List.of(PLUTUS),
                    2,
                    List.of(PLUTUS),
                    3,
                    List.of(PLUTUS),
                    4,
                    List.of(PLUTUS))))
            .at("reference script");

    /** A script whose last field, the scripts within it, is being read. */
    private record Compound(CborReader.Items fields, CborReader.Items scripts) {}

    private ScriptShapes() {}

    // This does not recurse, since a transaction has room for thousands of levels.
    private static void checkNative(CborReader in) {
        Deque<Compound> open = new ArrayDeque<>();
        do {
            CborReader.Items fields = enterArray(in);
            int kind = fields.item().smallNumber();
            switch (kind) {
                case 0 -> checkRest(fields, List.of(HASH_28));
                case 1, 2 -> open.push(new Compound(fields, enterArray(fields.item())));
                case 3 -> {
                    INTEGER.check(fields.item());
                    open.push(new Compound(fields, enterArray(fields.item())));
                }
                case 4, 5 -> checkRest(fields, List.of(UNSIGNED));
                case 6 -> checkRest(fields, List.of(CREDENTIAL));
                default -> throw new CborException("kind " + kind + " is unknown");
            }
            while (!open.isEmpty() && !open.element().scripts().next()) {
                checkRest(open.pop().fields(), List.of());
            }
        } while (!open.isEmpty());
    }
}
