package dev.kedge.simulator.chain.calibration;

import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.tx.Mention;
import dev.kedge.cardano.tx.Transaction;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * How many of a sample's transactions name each thing of one kind in their own bytes. What their inputs held is left
 * out, as a sample of single blocks does not tell it.
 */
record Mentions(Map<Object, Integer> counts, int transactions) {

    static Mentions ofAssets(Sample sample) {
        return of(sample, Mentions::assets);
    }

    static Mentions ofPolicies(Sample sample) {
        return of(sample, tx -> assets(tx).map(AssetId::policy));
    }

    static Mentions ofAddresses(Sample sample) {
        return of(sample, tx -> tx.addresses().stream());
    }

    static Mentions ofCredentials(Sample sample) {
        return of(
                sample,
                tx -> Stream.concat(
                        tx.addresses().stream().flatMap(address -> address.credentials().stream()),
                        tx.mentions().stream().map(Mention::credential)));
    }

    /** Those in its outputs and its mint, each once. */
    static Stream<AssetId> assets(Transaction tx) {
        return Stream.concat(
                        tx.outputs().stream().flatMap(output -> output.assets().keySet().stream()),
                        tx.declaredMint().keySet().stream())
                .distinct();
    }

    double perTransaction() {
        return total() / transactions;
    }

    double distinctPerTransaction() {
        return (double) counts.size() / transactions;
    }

    double distinctShare() {
        return counts.size() / total();
    }

    double distinctShareWithoutBusiest() {
        return (counts.size() - 1) / (total() - ofBusiest());
    }

    double busiestShareOfTransactions() {
        return ofBusiest() / transactions;
    }

    private double total() {
        return counts.values().stream().mapToInt(Integer::intValue).sum();
    }

    private double ofBusiest() {
        return counts.values().stream().mapToInt(Integer::intValue).max().orElse(0);
    }

    private static Mentions of(Sample sample, Function<Transaction, Stream<?>> named) {
        List<Transaction> transactions = sample.transactions();
        Map<Object, Integer> counts = new HashMap<>();
        transactions.forEach(tx -> named.apply(tx).distinct().forEach(thing -> counts.merge(thing, 1, Integer::sum)));
        return new Mentions(counts, transactions.size());
    }
}
