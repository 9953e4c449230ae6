package dev.kedge.simulator.dev;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.ledger.checks.FactsInMemory;
import dev.kedge.ledger.checks.Failures;
import dev.kedge.ledger.checks.SubmittedTx;
import dev.kedge.ledger.checks.TransactionChecks;
import dev.kedge.simulator.chain.ChainLedger;
import dev.kedge.simulator.forge.ForgedTx;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;

/** The users' transactions that wait for a block, in the order in which they can be applied. */
final class DevMempool {
    private static final int CAPACITY = 1_000;

    /** The demo's own is minutes, which would refuse the validity intervals that SDKs choose. */
    private static final long MAINNET_STABILITY_WINDOW = 129_600;

    /**
     * A transaction that has passed the rules once.
     *
     * @param undone whether a fork has taken it out of a block
     * @param fromHeight of the first block that may take it
     */
    record Entry(SubmittedTx submitted, boolean undone, long fromHeight) {
        Transaction tx() {
            return submitted.tx();
        }

        ForgedTx pieces() {
            return new ForgedTx(
                    tx().hash(), submitted.body(), submitted.witnesses(), tx().valid(), submitted.auxiliaryData());
        }
    }

    private final Network network;
    private final ChainLedger ledger;
    private final List<Entry> waiting = new ArrayList<>();
    private Map<OutputRef, Output> tip;

    DevMempool(Network network, ChainLedger ledger, Map<OutputRef, Output> tip) {
        this.network = network;
        this.ledger = ledger;
        this.tip = tip;
    }

    static Map<OutputRef, Output> outputsOf(List<Genesis.Fund> funds) {
        Map<OutputRef, Output> outputs = new HashMap<>();
        funds.forEach(fund -> addOutputs(fund.transaction(), outputs));
        return outputs;
    }

    boolean isEmpty() {
        return waiting.isEmpty();
    }

    /** It waits unless there are failures. It is judged after all that waits, so it can build on a transaction that is in no block yet. */
    Failures add(SubmittedTx submitted, long slot) {
        Failures failures = afterAllThatWaits(slot, ahead -> judge(submitted, ahead, slot));
        if (failures.isEmpty()) {
            waiting.add(new Entry(submitted, false, 0));
        }
        return failures;
    }

    /** Adds a payment of the faucet's, which is made from the outputs that are unspent after all that waits. */
    Hash add(Function<Map<OutputRef, Output>, SubmittedTx> payment, long slot) {
        SubmittedTx submitted = afterAllThatWaits(slot, payment);
        waiting.add(new Entry(submitted, false, 0));
        return submitted.tx().hash();
    }

    boolean has(Hash tx) {
        return waiting.stream().anyMatch(entry -> entry.tx().hash().equals(tx));
    }

    void clear() {
        waiting.clear();
    }

    /** They go before all that waits, which may build on them. */
    void putBack(List<Entry> undone) {
        waiting.addAll(0, undone);
    }

    /** Takes those that are wanted, fit into the block that is being made and can be applied, and applies them. */
    List<Entry> take(Map<OutputRef, Output> outputs, long slot, Predicate<Entry> wanted) {
        long room = ledger.state().parameters().maxBlockBodySize();
        List<Entry> taken = new ArrayList<>();
        for (Iterator<Entry> entries = waiting.iterator(); entries.hasNext(); ) {
            Entry entry = entries.next();
            if (wanted.test(entry) && entry.submitted().size() <= room && applies(entry, outputs, slot)) {
                room -= entry.submitted().size();
                taken.add(entry);
                entries.remove();
            }
        }
        return taken;
    }

    /** Starts from a new tip, and gives those that it drops because they can no longer follow it. */
    List<Entry> rebase(Map<OutputRef, Output> newTip, long slot) {
        tip = newTip;
        List<Entry> dropped = isEmpty() ? List.of() : ledger.trying(slot, () -> invalidIn(slot));
        waiting.removeAll(dropped);
        return dropped;
    }

    private <T> T afterAllThatWaits(long slot, Function<Map<OutputRef, Output>, T> trial) {
        return ledger.trying(slot, () -> {
            Map<OutputRef, Output> ahead = new HashMap<>(tip);
            waiting.forEach(entry -> applies(entry, ahead, slot));
            return trial.apply(ahead);
        });
    }

    private List<Entry> invalidIn(long slot) {
        Map<OutputRef, Output> ahead = new HashMap<>(tip);
        List<Entry> invalid = new ArrayList<>();
        for (Entry entry : waiting) {
            if (!applies(entry, ahead, slot)) {
                invalid.add(entry);
            }
        }
        return invalid;
    }

    private Failures judge(SubmittedTx submitted, Map<OutputRef, Output> ahead, long slot) {
        Failures failures = checksIn(slot)
                .check(submitted, new FactsInMemory(ledger.state(), ahead))
                .failures();
        if (waiting.size() >= CAPACITY) {
            failures.inWords("The demo's mempool is full. Send it again after the next block.");
        }
        return failures;
    }

    private boolean applies(Entry entry, Map<OutputRef, Output> outputs, long slot) {
        Transaction tx = entry.tx();
        boolean fits = Faucet.hasMade(entry.submitted())
                ? outputs.keySet().containsAll(tx.consumes())
                : checksIn(slot)
                        .checkAgain(entry.submitted(), new FactsInMemory(ledger.state(), outputs))
                        .failures()
                        .isEmpty();
        if (!fits) {
            return false;
        }
        ledger.apply(
                tx,
                tx.consumes().stream()
                        .map(ref -> requireNonNull(outputs.remove(ref)))
                        .toList());
        addOutputs(tx, outputs);
        return true;
    }

    private TransactionChecks checksIn(long slot) {
        return new TransactionChecks(
                network, slot, TransactionChecks.horizonAfter(slot, MAINNET_STABILITY_WINDOW, network.timeline()));
    }

    private static void addOutputs(Transaction tx, Map<OutputRef, Output> outputs) {
        tx.produces().forEach(output -> outputs.put(new OutputRef(tx.hash(), output.index()), output));
    }
}
