package dev.kedge.store.balances;

import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.tx.Output;
import dev.kedge.store.batch.KeyIds;
import dev.kedge.store.batch.StoredOutput;
import dev.kedge.store.history.StoredHistory;
import dev.kedge.store.keys.OwnerId;
import dev.kedge.store.outputs.OwnedOutputs;
import dev.kedge.store.outputs.VoucherReturn;
import dev.kedge.store.packed.Leaves;
import dev.kedge.store.transactions.StoredCbor;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/**
 * Leads from a {@link BalanceMark} to the balance at a later block. It takes off the outputs that were unspent at the mark and are
 * spent by the block, and adds those that were created since and are not. An output that came and went in between is never decoded.
 */
public record BalanceReplay(OwnedOutputs outputs, Spenders spendings) {
    private static final int DECODED_AT_ONCE = 200;

    /** Finds the positions of the transactions that spent an owner's outputs, after one slot and up to another. */
    public interface Spenders {
        List<Long> of(OwnerId owner, long afterSlot, long lastSlot);
    }

    /** Suits going through all of an owner's marks, which passes each entry of its history about once. */
    public static BalanceReplay readingWholeHistories(Connection connection, long tipSlot) {
        Leaves leaves = Leaves.on(connection);
        return new BalanceReplay(
                new OwnedOutputs(connection, leaves, tipSlot),
                (owner, afterSlot, lastSlot) ->
                        StoredHistory.positions(leaves, owner.id(), owner.role().spendingBit(), afterSlot, lastSlot));
    }

    Connection connection() {
        return outputs.connection();
    }

    public Balance from(BalanceMark mark, long slot, long mostLines) {
        return from(List.of(mark), slot, mostLines).get(0);
    }

    /** The marks must have one owner and one {@link BalanceMark#knownSlot}. The balances are in their order. */
    public List<Balance> from(List<BalanceMark> marks, long slot, long mostLines) {
        OwnerId owner = marks.get(0).owner();
        long known = marks.get(0).knownSlot();
        List<Balance> balances = marks.stream()
                .map(mark -> new Balance(mark.detail(), mark.packed(), mostLines))
                .toList();

        List<StoredOutput> undecoded = new ArrayList<>();
        // Spending comes first, so a balance gives up only if it ends with too many lines, whatever the rows' order.
        if (known > BalanceMark.START) {
            List<Long> spenders = new ArrayList<>(spendings.of(owner, known, slot));
            VoucherReturn.within(connection(), known + 1, slot).ifPresent(spenders::add);
            outputs.forEachSpentBy(owner, spenders, known, output -> add(output, -1, balances, undecoded));
            addAssets(undecoded, -1, balances);
        }
        outputs.forEachCreated(owner, known, slot, output -> add(output, 1, balances, undecoded));
        addAssets(undecoded, 1, balances);
        return balances;
    }

    private void add(StoredOutput output, int sign, List<Balance> balances, List<StoredOutput> undecoded) {
        balances.forEach(balance -> balance.addLovelace(hasOneCredentialTwice(output), output.lovelace(), sign));
        if (output.hasAssets() && balances.stream().anyMatch(Balance::wantsAssets)) {
            undecoded.add(output);
        }
        if (undecoded.size() == DECODED_AT_ONCE) {
            addAssets(undecoded, sign, balances);
        }
    }

    /** Empties the list of outputs. */
    private void addAssets(List<StoredOutput> undecoded, int sign, List<Balance> balances) {
        Iterator<byte[]> bytes = StoredCbor.outputs(connection(), undecoded).iterator();
        for (StoredOutput stored : undecoded) {
            Output output = Output.decode(stored.index(), Span.of(bytes.next()));
            balances.forEach(balance -> balance.addAssets(hasOneCredentialTwice(stored), output, sign));
        }
        undecoded.clear();
    }

    private static boolean hasOneCredentialTwice(StoredOutput output) {
        return output.stakeId() != KeyIds.NONE && output.stakeId() == output.paymentId();
    }
}
