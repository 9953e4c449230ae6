package dev.kedge.ledger.checks;

import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Script;
import dev.kedge.cardano.tx.Transaction;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * A transaction with what it names in the ledger. An output that is spent or missing is left out of each map.
 *
 * @param referenceScripts those in the outputs that it spends or refers to, once for each output
 */
record Candidate(
        SubmittedTx submitted,
        ProtocolParameters parameters,
        NavigableMap<OutputRef, Output> spent,
        NavigableMap<OutputRef, Output> collateral,
        NavigableMap<OutputRef, Output> referenced,
        List<Script> referenceScripts,
        List<ScriptRun> plutusRuns) {

    static Candidate of(SubmittedTx submitted, LedgerFacts facts) {
        Transaction tx = submitted.tx();
        NavigableMap<OutputRef, Output> spent = resolve(tx.inputs(), facts);
        NavigableMap<OutputRef, Output> referenced = resolve(tx.references(), facts);
        NavigableMap<OutputRef, Output> both = new TreeMap<>(spent);
        both.putAll(referenced);
        List<Script> scripts = both.values().stream()
                .flatMap(output -> output.referenceScript().stream())
                .toList();
        return new Candidate(
                submitted,
                facts.parameters(),
                spent,
                resolve(tx.collateral(), facts),
                referenced,
                scripts,
                ScriptRun.allOf(tx, spent, scripts));
    }

    Transaction tx() {
        return submitted.tx();
    }

    /** Its outputs and its collateral return. */
    List<Output> allOutputs() {
        return Stream.concat(tx().outputs().stream(), Stream.ofNullable(tx().collateralReturn()))
                .toList();
    }

    private static NavigableMap<OutputRef, Output> resolve(List<OutputRef> refs, LedgerFacts facts) {
        NavigableMap<OutputRef, Output> found = new TreeMap<>(OutputRef.LEDGER_ORDER);
        refs.forEach(ref -> facts.unspent(ref).ifPresent(output -> found.put(ref, output)));
        return found;
    }
}
