package dev.kedge.simulator.dev;

import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.ledger.checks.Failures;
import dev.kedge.ledger.checks.SubmittedTx;
import dev.kedge.ledger.checks.UtxoState;
import dev.kedge.ledger.model.LedgerFault;
import dev.kedge.simulator.chain.ChainLedger;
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
    private final ChainLedger ledger;
    private final List<Entry> waiting = new ArrayList<>();
    private UtxoState tip;

    DevMempool(Network network, ChainLedger ledger, UtxoState tip) {
        this.network = network;
        this.ledger = ledger;
        this.tip = tip;
    }

    boolean isEmpty() {
        return waiting.isEmpty();
    }

    /** It waits unless there are failures. It is judged after all that waits, so it can build on a transaction that is in no block yet. */
    Failures add(SubmittedTx submitted, long slot) {
        Failures failures = ledger.trying(slot, () -> {
            UtxoState ahead = tip.copy();
            waiting.forEach(entry -> applies(entry, ahead, slot));
            return judge(submitted, ahead, slot);
        });
        if (failures.isEmpty()) {
            waiting.add(new Entry(submitted, false, 0));
        }
        return failures;
    }

    /** They go before all that waits, which may build on them. */
    void putBack(List<Entry> undone) {
        waiting.addAll(0, undone);
    }

    /** Takes those that are wanted, fit into the block that is being made and can be applied, and applies them. */
    List<Entry> take(UtxoState outputs, long slot, Predicate<Entry> wanted) {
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
    List<Entry> rebase(UtxoState newTip, long slot) {
        tip = newTip;
        List<Entry> dropped = isEmpty() ? List.of() : ledger.trying(slot, () -> invalidIn(slot));
        waiting.removeAll(dropped);
        return dropped;
    }

    private List<Entry> invalidIn(long slot) {
        UtxoState ahead = tip.copy();
        List<Entry> invalid = new ArrayList<>();
        for (Entry entry : waiting) {
            if (!applies(entry, ahead, slot)) {
                invalid.add(entry);
            }
        }
        return invalid;
    }

    private Failures judge(SubmittedTx submitted, UtxoState ahead, long slot) {
        Transaction tx = submitted.tx();
        Failures failures = new Failures();
        List<Output> consumed = ahead.resolve(tx.inputs());
        if (!tx.inputs().isEmpty() && consumed.isEmpty()) {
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
        ahead.admit(submitted, network, slot, ledger.state(), failures);
        if (failures.isEmpty()) {
            try {
                ledger.apply(tx, consumed);
            } catch (LedgerFault fault) {
                failures.inWords(
                        "It holds a value that the demo's ledger cannot take, such as an epoch beyond 63 bits.");
            }
        }
        return failures;
    }

    private boolean applies(Entry entry, UtxoState outputs, long slot) {
        Failures failures = new Failures();
        List<Output> consumed = outputs.resolve(entry.tx().inputs());
        outputs.apply(entry.tx(), slot, ledger.state(), failures);
        if (failures.isEmpty()) {
            ledger.apply(entry.tx(), consumed);
        }
        return failures.isEmpty();
    }
}
