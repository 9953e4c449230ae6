package dev.kedge.cardano.rejection;

import static dev.kedge.cardano.rejection.ConwayRule.BAD_INPUTS;
import static dev.kedge.cardano.rejection.ConwayRule.EXTRANEOUS_REDEEMERS;
import static dev.kedge.cardano.rejection.ConwayRule.EXTRANEOUS_SCRIPTS;
import static dev.kedge.cardano.rejection.ConwayRule.FAILING_SCRIPTS;
import static dev.kedge.cardano.rejection.ConwayRule.FEE_TOO_SMALL;
import static dev.kedge.cardano.rejection.ConwayRule.HASH_WITHOUT_METADATA;
import static dev.kedge.cardano.rejection.ConwayRule.METADATA_WITHOUT_HASH;
import static dev.kedge.cardano.rejection.ConwayRule.MISSING_DATUMS;
import static dev.kedge.cardano.rejection.ConwayRule.MISSING_REDEEMERS;
import static dev.kedge.cardano.rejection.ConwayRule.MISSING_SCRIPTS;
import static dev.kedge.cardano.rejection.ConwayRule.MISSING_SIGNATURES;
import static dev.kedge.cardano.rejection.ConwayRule.NO_INPUTS;
import static dev.kedge.cardano.rejection.ConwayRule.OUTPUT_ON_OTHER_NETWORK;
import static dev.kedge.cardano.rejection.ConwayRule.OUTPUT_TOO_SMALL;
import static dev.kedge.cardano.rejection.ConwayRule.OUTSIDE_VALIDITY;
import static dev.kedge.cardano.rejection.ConwayRule.SCRIPTS_CANNOT_RUN;
import static dev.kedge.cardano.rejection.ConwayRule.TOO_LARGE;
import static dev.kedge.cardano.rejection.ConwayRule.VALUE_NOT_CONSERVED;
import static dev.kedge.cardano.rejection.ConwayRule.WRONG_METADATA_HASH;
import static dev.kedge.cardano.rejection.ConwayRule.WRONG_SCRIPT_DATA_HASH;
import static dev.kedge.cardano.rejection.ConwayRule.WRONG_SCRIPT_DATA_HASH_BEFORE_11;
import static dev.kedge.cardano.rejection.ConwayRule.WRONG_SIGNATURES;
import static dev.kedge.cardano.rejection.ConwayRule.WRONG_VALIDITY_FLAG;

import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Span;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds a failure in its era's tree of rules. A failure is {@code [number, field, …]}, and its first field may be a sub-rule's failure. */
final class LedgerRules {
    private interface Reading extends Function<CborReader.Items, Rejection.Failure> {}

    private static final int DEEPEST = 5;
    private static final Map<Integer, Map<List<Integer>, Reading>> BY_ERA =
            Map.of(Era.CONWAY.number(), ofConway(), Era.DIJKSTRA.number(), ofDijkstra());

    private LedgerRules() {}

    /** Empty for a failure of an unknown number or shape. */
    static Optional<Rejection.Failure> read(int era, Span failure) {
        Map<List<Integer>, Reading> rules = BY_ERA.getOrDefault(era, Map.of());
        return failure.tryRead(in -> {
            List<Integer> path = new ArrayList<>();
            for (CborReader.Items fields = in.array();
                    path.size() < DEEPEST;
                    fields = fields.item().array()) {
                path.add(fields.item().smallNumber());
                Reading reading = rules.get(path);
                if (reading != null) {
                    return reading.apply(fields);
                }
            }
            return null;
        });
    }

    private static Map<List<Integer>, Reading> ofConway() {
        return Stream.of(ConwayRule.values()).collect(Collectors.toMap(ConwayRule::path, rule -> rule::failure));
    }

    /** Dijkstra has its mempool's rule on top. It keeps some of Conway's numbers, and writes what differs as a pair. */
    private static Map<List<Integer>, Reading> ofDijkstra() {
        Map<List<Integer>, Reading> rules = new HashMap<>();
        Stream.of(
                        WRONG_VALIDITY_FLAG,
                        SCRIPTS_CANNOT_RUN,
                        BAD_INPUTS,
                        OUTSIDE_VALIDITY,
                        NO_INPUTS,
                        OUTPUT_ON_OTHER_NETWORK,
                        WRONG_SIGNATURES,
                        MISSING_SIGNATURES,
                        MISSING_SCRIPTS,
                        FAILING_SCRIPTS,
                        METADATA_WITHOUT_HASH,
                        HASH_WITHOUT_METADATA,
                        WRONG_METADATA_HASH,
                        EXTRANEOUS_SCRIPTS,
                        MISSING_REDEEMERS,
                        MISSING_DATUMS,
                        WRONG_SCRIPT_DATA_HASH_BEFORE_11,
                        EXTRANEOUS_REDEEMERS,
                        WRONG_SCRIPT_DATA_HASH)
                .forEach(rule -> rules.put(underMempool(rule), rule::failure));
        Stream.of(TOO_LARGE, VALUE_NOT_CONSERVED)
                .forEach(rule -> rules.put(
                        underMempool(rule), fields -> rule.failure(fields.item().array())));
        rules.put(underMempool(FEE_TOO_SMALL), fields -> {
            CborReader.Items pair = fields.item().array();
            return new Rejection.Failure(
                    "FeeTooSmallUTxO",
                    FailureWords.feeTooSmall(pair.item().unsigned(), pair.item().unsigned()));
        });
        rules.put(List.of(1, 1, 0, 20), OUTPUT_TOO_SMALL::failure);
        rules.put(List.of(2), fields -> new Rejection.Failure("MempoolFailure", FailureWords.ofMempool(fields)));
        rules.put(List.of(3), fields -> new Rejection.Failure("AllInputsAreSpent", FailureWords.ALL_SPENT));
        return rules;
    }

    private static List<Integer> underMempool(ConwayRule rule) {
        return Stream.concat(Stream.of(1), rule.path().stream()).toList();
    }
}
