package dev.kedge.ledger.checks;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.rejection.ConwayRule;
import dev.kedge.cardano.tx.CertificateType;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Script;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The ledger's rule UTXOS, short of running the scripts: each needs a cost model, and a language that can describe the transaction.
 *
 * @param horizon the first slot whose time a node cannot tell
 */
record ScriptContextRules(Candidate candidate, long horizon, Failures failures) {
    private static final int NO_COST_MODEL = 2;
    private static final int BAD_TRANSLATION = 3;

    private static final int BYRON_ADDRESS = 0;
    private static final int INLINE_DATUM = 4;
    private static final int PAST_HORIZON = 7;
    private static final int OF_BABBAGE = 8;
    private static final int CERTIFICATE = 9;
    private static final int SPENDS_ITS_REFERENCE = 15;

    /** The body's fields that only the third language knows, each with the number of its error. */
    private static final List<Map.Entry<Integer, Integer>> CONWAY_FIELDS =
            List.of(Map.entry(19, 12), Map.entry(20, 13), Map.entry(22, 14), Map.entry(21, 11));

    private static final Set<CertificateType> OLDER_CERTIFICATES = Set.of(
            CertificateType.STAKE_REGISTRATION,
            CertificateType.STAKE_DEREGISTRATION,
            CertificateType.STAKE_DELEGATION,
            CertificateType.POOL_REGISTRATION,
            CertificateType.POOL_RETIREMENT);

    void check() {
        if (!candidate.tx().valid() && candidate.plutusRuns().isEmpty()) {
            // Its one field after the flag says that the scripts passed, as none of them can fail.
            failures.add(ConwayRule.WRONG_VALIDITY_FLAG, false, List.of(0));
        }
        failures.addUnlessEmpty(
                ConwayRule.SCRIPTS_CANNOT_RUN,
                candidate.plutusRuns().stream()
                        .map(run -> run.script().language())
                        .distinct()
                        .flatMap(this::obstacles)
                        .limit(1)
                        .toList());
    }

    private Stream<List<?>> obstacles(Script.Language language) {
        if (!candidate.parameters().costModels().containsKey(language.costModelKey())) {
            return Stream.of(List.of(NO_COST_MODEL, language.costModelKey()));
        }
        return Stream.of(
                        language == Script.Language.PLUTUS_V3 ? referencesThatAreSpent() : conwayFeatures(),
                        times(),
                        outputs(language))
                .flatMap(errors -> errors)
                .map(error -> List.of(BAD_TRANSLATION, error));
    }

    private Stream<List<?>> conwayFeatures() {
        Map<Integer, Span> fields = candidate.submitted().bodyFields();
        return Stream.concat(
                CONWAY_FIELDS.stream()
                        .filter(field -> fields.containsKey(field.getKey()))
                        .map(field -> List.of(field.getValue(), requireNonNull(fields.get(field.getKey())))),
                candidate.tx().certificates().stream()
                        .filter(certificate -> !OLDER_CERTIFICATES.contains(certificate.type()))
                        .map(certificate -> List.of(CERTIFICATE, certificate.cbor())));
    }

    private Stream<List<?>> referencesThatAreSpent() {
        List<OutputRef> both = candidate.spent().keySet().stream()
                .filter(candidate.referenced()::containsKey)
                .toList();
        return both.isEmpty() ? Stream.empty() : Stream.of(List.of(SPENDS_ITS_REFERENCE, both));
    }

    private Stream<List<?>> times() {
        return Stream.ofNullable(candidate.tx().ttl())
                .filter(ttl -> ttl.compareTo(BigInteger.valueOf(horizon)) >= 0)
                .map(ttl ->
                        List.of(OF_BABBAGE, List.of(PAST_HORIZON, "Slot " + ttl + " is not before slot " + horizon)));
    }

    /** An output goes by its reference if it is an input, and by its index if it is new. */
    private Stream<List<?>> outputs(Script.Language language) {
        Map<List<?>, Output> bySource = new LinkedHashMap<>();
        Stream.of(candidate.spent(), candidate.referenced())
                .forEach(inputs -> inputs.forEach((ref, output) -> bySource.put(List.of(0, ref), output)));
        candidate.tx().outputs().forEach(output -> bySource.put(List.of(1, output.index()), output));
        return bySource.entrySet().stream().flatMap(named -> {
            boolean inlineInFirst =
                    language == Script.Language.PLUTUS_V1 && named.getValue().datum() != null;
            return inlineInFirst || named.getValue().address().isByron()
                    ? Stream.of(
                            List.of(OF_BABBAGE, List.of(inlineInFirst ? INLINE_DATUM : BYRON_ADDRESS, named.getKey())))
                    : Stream.empty();
        });
    }
}
