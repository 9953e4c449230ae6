package dev.kedge.store.inputs;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.tx.Relation;
import dev.kedge.store.batch.StoredOutput;
import dev.kedge.store.packed.Leaves;
import dev.kedge.store.packed.Stretch;
import dev.kedge.store.packed.Tree;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Reads the {@link NamedOutput}s of transactions. It is the one place that has all that is stored of a spent output. */
public record Inputs(Leaves leaves) {
    public static final Tree TREE = Tree.of("tx_input");

    /** Passes the outputs that the transactions at these positions spent, in no order. */
    public void forEachSpentBy(Collection<Long> positions, Consumer<NamedOutput> action) {
        leaves.forEach(TREE, spentBy(positions), (entry, spender) -> action.accept(NamedOutput.of(entry)));
    }

    /** Fetches the first of those with the next round trip. */
    public void expectSpentBy(Collection<Long> positions) {
        leaves.expectEach(TREE, spentBy(positions));
    }

    private static List<Stretch> spentBy(Collection<Long> positions) {
        return positions.stream()
                .distinct()
                .map(position -> Stretch.startingWith(NamedOutput.spentBy(position)))
                .toList();
    }

    /** Passes the outputs that were spent after one slot and up to another, in the order of their spenders and a bounded number at a time. */
    public void forEachSpentIn(long afterSlot, long lastSlot, Consumer<List<NamedOutput>> action) {
        leaves.forEachPart(
                TREE,
                Stretch.ofSlots(afterSlot + 1, lastSlot),
                entries -> action.accept(entries.stream()
                        .map(NamedOutput::of)
                        .filter(NamedOutput::isSpent)
                        .toList()));
    }

    /** Fetches the first of those with the next round trip. */
    public void expectSpentIn(long afterSlot, long lastSlot) {
        leaves.expectAll(TREE, Stretch.ofSlots(afterSlot + 1, lastSlot));
    }

    /** By position, all that the transactions from one position to another name. */
    public Map<Long, List<NamedOutput>> between(long first, long last) {
        Map<Long, List<NamedOutput>> named = new HashMap<>();
        leaves.forEachPart(
                TREE,
                Stretch.ofPositions(new byte[0], first, last),
                entries -> entries.stream()
                        .map(NamedOutput::of)
                        .forEach(one -> named.computeIfAbsent(one.position(), position -> new ArrayList<>())
                                .add(one)));
        return named;
    }

    /** What is stored of each of these spent outputs, in their order. */
    public List<StoredOutput> outputsOf(List<Spending> spendings) {
        List<byte[]> keys = spendings.stream()
                .map(spent -> NamedOutput.key(spent.spender(), Relation.INPUT, spent.output())
                        .done())
                .toList();
        return leaves.find(TREE, keys).stream()
                .map(entry -> NamedOutput.of(requireNonNull(entry)).output())
                .toList();
    }
}
