package dev.kedge.ledger.checks;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.rejection.ConwayRule;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Redeemer;
import dev.kedge.cardano.tx.Script;
import java.math.BigInteger;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The part of the ledger's rule UTXOW on what Plutus scripts are given: their datums, their redeemers, and the hash of both. */
record PlutusRules(Candidate candidate, Failures failures) {
    private static final int DATUMS = 4;
    private static final int REDEEMERS = 5;
    private static final int OPEN_ARRAY = 0x9f;
    private static final int END = 0xff;

    void check() {
        checkDatums();
        checkRedeemers();
        checkScriptDataHash();
    }

    private void checkDatums() {
        Set<OutputRef> withoutDatum = new LinkedHashSet<>();
        Set<Hash> needed = new TreeSet<>();
        for (ScriptRun run : candidate.plutusRuns()) {
            if (run.subject() instanceof OutputRef ref) {
                Output output = requireNonNull(candidate.spent().get(ref));
                Optional.ofNullable(output.declaredDatumHash()).ifPresent(needed::add);
                if (output.datumHash() == null && run.script().language() != Script.Language.PLUTUS_V3) {
                    withoutDatum.add(ref);
                }
            }
        }
        failures.addUnlessEmpty(ConwayRule.INPUT_WITHOUT_DATUM, withoutDatum);

        Set<Hash> given =
                candidate.tx().witnessDatums().stream().map(Hash::of).collect(Collectors.toCollection(TreeSet::new));
        Set<Hash> missing = without(needed, given);
        if (!missing.isEmpty()) {
            failures.add(ConwayRule.MISSING_DATUMS, missing, given);
        }
        Set<Hash> allowed = Stream.concat(candidate.allOutputs().stream(), candidate.referenced().values().stream())
                .flatMap(output -> Stream.ofNullable(output.declaredDatumHash()))
                .collect(Collectors.toSet());
        Set<Hash> unneeded = without(given, needed);
        Set<Hash> extraneous = without(unneeded, allowed);
        if (!extraneous.isEmpty()) {
            failures.add(ConwayRule.EXTRANEOUS_DATUMS, extraneous, without(unneeded, extraneous));
        }
    }

    private void checkRedeemers() {
        List<Redeemer> redeemers = candidate.tx().redeemers();
        List<ScriptRun> runs = candidate.plutusRuns();
        failures.addUnlessEmpty(
                ConwayRule.EXTRANEOUS_REDEEMERS,
                redeemers.stream()
                        .filter(redeemer -> runs.stream().noneMatch(run -> run.isFor(redeemer)))
                        .map(redeemer -> List.of(redeemer.purpose().tag(), redeemer.index()))
                        .toList());
        failures.addUnlessEmpty(
                ConwayRule.MISSING_REDEEMERS,
                runs.stream()
                        .filter(run -> redeemers.stream().noneMatch(run::isFor))
                        .map(run -> List.of(
                                List.of(run.purpose().tag(), run.subject()),
                                run.script().hash().hash()))
                        .toList());
    }

    private void checkScriptDataHash() {
        Optional<Hash> stated = Optional.ofNullable(candidate.tx().rareFields().scriptDataHash())
                .map(hash -> new Hash(hash.copy()));
        Optional<byte[]> hashed = scriptData();
        Optional<Hash> due = hashed.map(Hash::of);
        if (stated.equals(due)) {
            return;
        }
        if (candidate.parameters().version().isFrom11()) {
            failures.add(ConwayRule.WRONG_SCRIPT_DATA_HASH, List.of(stated, due), hashed);
        } else {
            failures.add(ConwayRule.WRONG_SCRIPT_DATA_HASH_BEFORE_11, stated, due);
        }
    }

    /** The redeemers and the datums as they are written, and the cost models of the languages that run. */
    private Optional<byte[]> scriptData() {
        Optional<Span> redeemers = witnessField(REDEEMERS);
        Optional<Span> datums = witnessField(DATUMS);
        // The key of the first language is the longest, so it comes last.
        List<Script.Language> languages = Stream.of(
                        Script.Language.PLUTUS_V2, Script.Language.PLUTUS_V3, Script.Language.PLUTUS_V1)
                .filter(language -> candidate.plutusRuns().stream()
                        .anyMatch(run -> run.script().language() == language))
                .toList();
        if (redeemers.isEmpty() && datums.isEmpty() && languages.isEmpty()) {
            return Optional.empty();
        }
        CborWriter out = new CborWriter();
        redeemers.ifPresentOrElse(out::raw, () -> out.map(0));
        datums.ifPresent(out::raw);
        out.map(languages.size());
        languages.forEach(language -> writeCosts(language, out));
        return Optional.of(out.toBytes());
    }

    /** Alonzo wrapped the first language's key and costs in byte strings by mistake, and later eras have kept that. */
    private void writeCosts(Script.Language language, CborWriter out) {
        List<BigInteger> costs = candidate.parameters().costModels().get(language.costModelKey());
        boolean first = language == Script.Language.PLUTUS_V1;
        CborWriter model = new CborWriter();
        if (costs == null) {
            model.nil();
        } else if (first) {
            costs.forEach(model.raw(new byte[] {(byte) OPEN_ARRAY})::number);
            model.raw(new byte[] {(byte) END});
        } else {
            costs.forEach(model.array(costs.size())::number);
        }
        if (first) {
            out.bytes(new byte[] {0}).bytes(model.toBytes());
        } else {
            out.number(language.costModelKey()).raw(model.toBytes());
        }
    }

    private Optional<Span> witnessField(int key) {
        CborReader in = new CborReader(candidate.submitted().witnesses());
        return in.toField(key) ? Optional.of(in.span()) : Optional.empty();
    }

    private static Set<Hash> without(Set<Hash> all, Set<Hash> some) {
        Set<Hash> rest = new TreeSet<>(all);
        rest.removeAll(some);
        return rest;
    }
}
