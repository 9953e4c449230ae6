package dev.kedge.simulator.dev;

import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.ledger.checks.Failures;
import dev.kedge.ledger.checks.SubmittedTx;
import dev.kedge.ledger.checks.UtxoState;
import dev.kedge.simulator.forge.ForgedTx;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;

/** The users' transactions that wait for a block, in the order in which they can be applied. */
final class DevMempool {
    private static final int CAPACITY = 1_000;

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
    private final List<Entry> waiting = new ArrayList<>();

    /** The tip's ledger with all that waits applied, so that a transaction can build on one that is in no block yet. */
    private UtxoState ahead;

    DevMempool(Network network, UtxoState tip) {
        this.network = network;
        ahead = tip.copy();
    }

    boolean isEmpty() {
        return waiting.isEmpty();
    }

    /** It waits unless there are failures. */
    Failures add(SubmittedTx submitted, long slot) {
        Transaction tx = submitted.tx();
        Failures failures = new Failures();
        if (!tx.inputs().isEmpty() && ahead.resolve(tx.inputs()).isEmpty()) {
            // A node's own words, which it gives instead of all else.
            failures.inWords("All inputs are spent. Transaction has probably already been included");
            return failures;
        }
        if (waiting.size() >= CAPACITY) {
            failures.inWords("The demo's mempool is full. Send it again after the next block.");
        }
        if (!tx.valid()) {
            failures.inWords("It is marked as failing its Plutus scripts, and the demo runs none.");
        }
        ahead.admit(submitted, network, slot, parametersAt(slot), failures);
        if (failures.isEmpty()) {
            waiting.add(new Entry(submitted, false, 0));
        }
        return failures;
    }

    /** They go before all that waits, which may build on them. */
    void putBack(List<Entry> undone) {
        waiting.addAll(0, undone);
    }

    /** Takes those that are wanted, fit into a block and can be applied to its ledger, and applies them. */
    List<Entry> take(UtxoState ledger, long slot, Predicate<Entry> wanted) {
        ProtocolParameters parameters = parametersAt(slot);
        long room = parameters.maxBlockBodySize();
        List<Entry> taken = new ArrayList<>();
        for (Iterator<Entry> entries = waiting.iterator(); entries.hasNext(); ) {
            Entry entry = entries.next();
            if (wanted.test(entry)
                    && entry.submitted().size() <= room
                    && applies(entry, ledger, slot, parameters).isEmpty()) {
                room -= entry.submitted().size();
                taken.add(entry);
                entries.remove();
            }
        }
        return taken;
    }

    /** Starts from a new tip, and gives those that it drops because they can no longer follow it. */
    List<Entry> rebase(UtxoState tip, long slot) {
        ProtocolParameters parameters = parametersAt(slot);
        ahead = tip.copy();
        List<Entry> dropped = new ArrayList<>();
        for (Entry entry : waiting) {
            if (!applies(entry, ahead, slot, parameters).isEmpty()) {
                dropped.add(entry);
            }
        }
        waiting.removeAll(dropped);
        return dropped;
    }

    private static Failures applies(Entry entry, UtxoState ledger, long slot, ProtocolParameters parameters) {
        Failures failures = new Failures();
        ledger.apply(entry.tx(), slot, parameters, failures);
        return failures;
    }

    private ProtocolParameters parametersAt(long slot) {
        return MainnetParameters.inEpoch(network.timeline().epochOf(slot));
    }
}
