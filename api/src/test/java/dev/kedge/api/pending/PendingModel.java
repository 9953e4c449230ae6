package dev.kedge.api.pending;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.simulator.forge.ForgedTx;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Works out the fate of each sent transaction from the chain alone, with plain maps and none of the index's code. */
final class PendingModel {
    /** A transaction as the model knows it. It is valid before the slot {@code ttl}. */
    record Tx(ForgedTx forged, List<OutputRef> inputs, List<OutputRef> references, List<Purse> outputs, long ttl) {
        Hash hash() {
            return forged.hash();
        }
    }

    record Block(long slot, List<Tx> transactions) {}

    private static final class Sent {
        final Tx tx;
        /** The slot from which it has waited, or in which it was confirmed or dropped. */
        long since;

        String dropped;
        boolean wasInABlock;

        Sent(Tx tx, long since) {
            this.tx = tx;
            this.since = since;
        }
    }

    final List<Block> blocks = new ArrayList<>();
    private final List<Purse> funds;
    private final int k;
    private final Map<Hash, Sent> sent = new LinkedHashMap<>();

    PendingModel(List<Purse> funds, int k) {
        this.funds = funds;
        this.k = k;
        blocks.add(new Block(0, List.of()));
    }

    /** Applies it to the outputs, if it fits them in this slot. */
    static boolean apply(Tx tx, Map<OutputRef, Purse> outputs, long slot) {
        if (slot >= tx.ttl
                || !outputs.keySet().containsAll(tx.inputs)
                || !outputs.keySet().containsAll(tx.references)) {
            return false;
        }
        tx.inputs.forEach(outputs::remove);
        tx.outputs.forEach(output -> outputs.put(output.ref(), output));
        return true;
    }

    long tipSlot() {
        return blocks.get(blocks.size() - 1).slot;
    }

    /** In chain order. */
    Map<OutputRef, Purse> unspent() {
        Map<OutputRef, Purse> outputs = new LinkedHashMap<>();
        funds.forEach(fund -> outputs.put(fund.ref(), fund));
        blocks.forEach(block -> block.transactions.forEach(
                tx -> assertThat(apply(tx, outputs, block.slot)).isTrue()));
        return outputs;
    }

    Map<OutputRef, Purse> unspentWithPending() {
        Map<OutputRef, Purse> outputs = unspent();
        pending().forEach(tx -> assertThat(apply(tx, outputs, tipSlot() + 1)).isTrue());
        return outputs;
    }

    List<Tx> pending() {
        return sent.values().stream()
                .filter(one -> one.dropped == null && slotOf(one.tx).isEmpty())
                .map(one -> one.tx)
                .toList();
    }

    /** Whether the index is to accept it. */
    boolean send(Tx tx) {
        Sent known = sent.get(tx.hash());
        if ((known != null && known.dropped == null) || slotOf(tx).isPresent()) {
            return true;
        }
        if (!apply(tx, unspentWithPending(), tipSlot() + 1)) {
            return false;
        }
        sent.remove(tx.hash());
        sent.put(tx.hash(), new Sent(tx, tipSlot()));
        return true;
    }

    /** Takes in a change of the chain. */
    void settle() {
        long deepSlot = blocks.size() > k ? blocks.get(blocks.size() - 1 - k).slot : -1;
        Map<OutputRef, Purse> outputs = unspent();
        for (Sent one : List.copyOf(sent.values())) {
            if (one.dropped == null) {
                Optional<Long> block = slotOf(one.tx);
                one.since = block.orElse(one.wasInABlock ? tipSlot() : one.since);
                one.wasInABlock = block.isPresent();
            }
            if (one.dropped != null || one.wasInABlock) {
                if (one.since <= deepSlot
                        || (one.dropped != null && slotOf(one.tx).isPresent())) {
                    sent.remove(one.tx.hash());
                }
            } else {
                one.dropped = whyNotNext(one, outputs, deepSlot);
                one.since = one.dropped == null ? one.since : tipSlot();
            }
        }
    }

    /** It is "confirmed in SLOT", "pending", "unknown", or a pattern for why it was dropped. */
    String fateOf(Tx tx) {
        Sent one = sent.get(tx.hash());
        return slotOf(tx)
                .map(slot -> "confirmed in " + slot)
                .orElse(one == null ? "unknown" : Objects.requireNonNullElse(one.dropped, "pending"));
    }

    private String whyNotNext(Sent one, Map<OutputRef, Purse> outputs, long deepSlot) {
        if (one.tx.ttl <= tipSlot() + 1) {
            return "It expired.*";
        }
        if (one.since <= deepSlot) {
            return "No block took it.*";
        }
        return apply(one.tx, outputs, tipSlot() + 1) ? null : "It (lost its input|depends on).*";
    }

    private Optional<Long> slotOf(Tx tx) {
        return blocks.stream()
                .filter(block -> block.transactions.contains(tx))
                .map(Block::slot)
                .findFirst();
    }
}
