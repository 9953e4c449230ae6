package dev.kedge.simulator.chain.calibration;

import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.tx.Script;
import dev.kedge.cardano.tx.Transaction;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** What is measured of a {@link Sample}. Many depend on its size, so only samples of one size can be compared. */
public enum Figure {
    BYTES("Bytes per transaction", mean(tx -> tx.cbor().length)),
    INPUTS("Inputs per transaction", mean(tx -> tx.inputs().size())),
    OUTPUTS("Outputs per transaction", mean(tx -> tx.outputs().size())),
    ASSETS("Assets named per transaction", sample -> Mentions.ofAssets(sample).perTransaction()),
    MOST_ASSETS("The most assets in one transaction", Figure::mostAssets),
    DISTINCT_ASSETS(
            "Distinct assets in the sample, per transaction",
            sample -> Mentions.ofAssets(sample).distinctPerTransaction()),
    POLICIES(
            "Policies named per transaction",
            sample -> Mentions.ofPolicies(sample).perTransaction()),
    DISTINCT_POLICIES(
            "Distinct policies in the sample, per transaction",
            sample -> Mentions.ofPolicies(sample).distinctPerTransaction()),
    ADDRESSES(
            "Addresses named per transaction",
            sample -> Mentions.ofAddresses(sample).perTransaction()),
    DISTINCT_ADDRESSES(
            "Distinct addresses / mentions",
            sample -> Mentions.ofAddresses(sample).distinctShare()),
    DISTINCT_OTHER_ADDRESSES(
            "The same without the busiest address",
            sample -> Mentions.ofAddresses(sample).distinctShareWithoutBusiest()),
    CREDENTIALS(
            "Credentials named per transaction",
            sample -> Mentions.ofCredentials(sample).perTransaction()),
    DISTINCT_CREDENTIALS(
            "Distinct credentials / mentions",
            sample -> Mentions.ofCredentials(sample).distinctShare()),
    DISTINCT_OTHER_CREDENTIALS(
            "The same without the busiest credential",
            sample -> Mentions.ofCredentials(sample).distinctShareWithoutBusiest()),
    BUSIEST_CREDENTIAL(
            "Share of transactions that name the busiest credential",
            sample -> Mentions.ofCredentials(sample).busiestShareOfTransactions()),
    SCRIPT_BYTES("Share of bytes that are scripts in witnesses", Figure::scriptShare),
    REPEATED_SCRIPT_BYTES("Share of those that repeat a script of the sample", Figure::repeatedScriptShare),
    COMPRESSED_ALONE("Stored / raw, zstd alone", sample -> Compression.alone(sample.transactions())),
    COMPRESSED_WITH_DICTIONARY(
            "Stored / raw, with a dictionary from the sample's other blocks", Compression::crossValidated);

    private final String label;

    @SuppressWarnings("ImmutableEnumChecker") // The functions have no state.
    private final ToDoubleFunction<Sample> measure;

    Figure(String label, ToDoubleFunction<Sample> measure) {
        this.label = label;
        this.measure = measure;
    }

    public String label() {
        return label;
    }

    public double of(Sample sample) {
        return measure.applyAsDouble(sample);
    }

    public double meanOf(List<Sample> samples) {
        return samples.stream().mapToDouble(measure).average().orElseThrow();
    }

    private static ToDoubleFunction<Sample> mean(ToDoubleFunction<Transaction> ofOne) {
        return sample ->
                sample.transactions().stream().mapToDouble(ofOne).average().orElseThrow();
    }

    private static double mostAssets(Sample sample) {
        return sample.transactions().stream()
                .mapToDouble(tx -> (double) Mentions.assets(tx).count())
                .max()
                .orElseThrow();
    }

    private static double scriptShare(Sample sample) {
        return size(witnessScripts(sample)) / Compression.raw(sample.transactions());
    }

    private static double repeatedScriptShare(Sample sample) {
        List<Script> scripts = witnessScripts(sample);
        List<Script> distinct = List.copyOf(scripts.stream()
                .collect(Collectors.toMap(Script::hash, script -> script, (first, again) -> first))
                .values());
        return 1 - size(distinct) / size(scripts);
    }

    private static List<Script> witnessScripts(Sample sample) {
        return sample.transactions().stream()
                .flatMap(tx -> tx.scripts().stream().filter(script -> isWitness(script, tx)))
                .toList();
    }

    private static boolean isWitness(Script script, Transaction tx) {
        Span witnesses = tx.witnessSet();
        Span content = script.content();
        return witnesses != null
                && content.source() == witnesses.source()
                && content.start() >= witnesses.start()
                && content.end() <= witnesses.end();
    }

    private static double size(List<Script> scripts) {
        return scripts.stream().mapToInt(script -> script.content().length()).sum();
    }
}
