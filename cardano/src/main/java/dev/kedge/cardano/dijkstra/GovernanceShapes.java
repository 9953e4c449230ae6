package dev.kedge.cardano.dijkstra;

import static dev.kedge.cardano.cbor.Shape.INTEGER;
import static dev.kedge.cardano.cbor.Shape.UNSIGNED;
import static dev.kedge.cardano.cbor.Shape.checkRest;
import static dev.kedge.cardano.cbor.Shape.enterArray;
import static dev.kedge.cardano.cbor.Shape.fields;
import static dev.kedge.cardano.cbor.Shape.listOf;
import static dev.kedge.cardano.cbor.Shape.mapOf;
import static dev.kedge.cardano.cbor.Shape.setOf;
import static dev.kedge.cardano.cbor.Shape.tuple;
import static dev.kedge.cardano.cbor.Shape.upTo;
import static dev.kedge.cardano.cbor.Shape.variants;
import static dev.kedge.cardano.dijkstra.CommonShapes.ACCOUNT;
import static dev.kedge.cardano.dijkstra.CommonShapes.ANCHOR;
import static dev.kedge.cardano.dijkstra.CommonShapes.COIN;
import static dev.kedge.cardano.dijkstra.CommonShapes.CREDENTIAL;
import static dev.kedge.cardano.dijkstra.CommonShapes.EXECUTION_UNITS;
import static dev.kedge.cardano.dijkstra.CommonShapes.FRACTION;
import static dev.kedge.cardano.dijkstra.CommonShapes.HASH_28;
import static dev.kedge.cardano.dijkstra.CommonShapes.POINTER;
import static java.util.Map.entry;

import dev.kedge.cardano.cbor.Shape;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Votes and proposals. */
final class GovernanceShapes {
    private static final Shape VOTER = tuple(upTo(4).at("voter"), HASH_28);

    static final Shape VOTES = mapOf(VOTER, mapOf(POINTER, tuple(upTo(2).at("choice"), ANCHOR.orNull())));

    private static final Shape PARAMETERS = fields(parameters()).at("parameters");
    private static final Shape PREVIOUS = POINTER.orNull();
    private static final Shape GUARDRAILS = HASH_28.orNull();
    private static final Shape ACTION = variants(Map.ofEntries(
            entry(0, List.of(PREVIOUS, PARAMETERS, GUARDRAILS)),
            entry(1, List.of(PREVIOUS, tuple(upTo(0xffff_ffffL), upTo(0xffff_ffffL)))),
            entry(2, List.of(mapOf(ACCOUNT, COIN), GUARDRAILS)),
            entry(3, List.of(PREVIOUS)),
            entry(4, List.of(PREVIOUS, setOf(CREDENTIAL), mapOf(CREDENTIAL, UNSIGNED), FRACTION)),
            entry(5, List.of(PREVIOUS, tuple(ANCHOR, GUARDRAILS))),
            entry(6, List.of())));

    static final Shape PROPOSAL = tuple(COIN, ACCOUNT, ACTION.at("action"), ANCHOR);

    private GovernanceShapes() {}

    private static Map<Integer, Shape> parameters() {
        Map<Integer, Shape> byKey = new HashMap<>();
        IntStream.of(0, 1, 2, 3, 4, 5, 6, 7, 8, 16, 17, 22, 23, 24, 27, 28, 29, 30, 31, 32, 34, 35, 36)
                .forEach(key -> byKey.put(key, UNSIGNED));
        IntStream.of(9, 10, 11, 33, 37, 39).forEach(key -> byKey.put(key, FRACTION));
        byKey.put(18, mapOf(upTo(0xff), listOf(INTEGER)));
        byKey.put(19, fractions(2));
        byKey.put(20, EXECUTION_UNITS);
        byKey.put(21, EXECUTION_UNITS);
        byKey.put(25, fractions(5));
        byKey.put(26, fractions(10));
        byKey.put(38, FRACTION.orNull());
        return byKey;
    }

    private static Shape fractions(int count) {
        return in -> checkRest(enterArray(in), Collections.nCopies(count, FRACTION));
    }
}
