package dev.kedge.store.outputs;

import dev.kedge.cardano.chain.Position;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.Recount;
import dev.kedge.store.batch.SlotRange;
import dev.kedge.store.batch.StoredOutput;
import dev.kedge.store.batch.TreeInvariant;
import dev.kedge.store.inputs.Inputs;
import dev.kedge.store.inputs.NamedOutput;
import dev.kedge.store.inputs.Spending;
import dev.kedge.store.packed.Fields;
import dev.kedge.store.packed.Leaves;
import dev.kedge.store.packed.Stretch;
import dev.kedge.store.sql.Sql;
import java.math.BigInteger;
import java.sql.Connection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** What must hold of the outputs. The verifier also compares them, and each transaction's inputs, with the transactions' bytes. */
public final class OutputInvariants {
    public static final String STORED_ONCE =
            "Each output is stored once, as its transaction has it, and named only by later ones";

    static final List<Invariant> ALL = List.of(Invariant.ofPacked(STORED_ONCE, OutputInvariants::badInputs));

    static final TreeInvariant TREES = TreeInvariant.of(
            "Each spent output is listed with its spender, and under its owners", OutputInvariants::recount);

    private static final String UNSPENT =
            "SELECT " + StoredOutput.COLUMNS + " FROM utxo WHERE position = ANY(?::bigint[])";

    private OutputInvariants() {}

    /** By slot, how much lovelace a range's blocks added to the unspent outputs. */
    public static Map<Long, BigInteger> addedBySlot(Connection connection, SlotRange range) {
        Map<Long, BigInteger> added = new HashMap<>();
        new OutputEvents(connection)
                .forEachCreated(
                        range.first() - 1,
                        range.last(),
                        Long.MIN_VALUE,
                        output -> added.merge(output.key().slot(), output.lovelace(), BigInteger::add));
        new Inputs(Leaves.on(connection))
                .forEachSpentIn(
                        range.first() - 1,
                        range.last(),
                        part -> part.forEach(spent -> added.merge(
                                Position.slot(spent.position()),
                                spent.output().lovelace().negate(),
                                BigInteger::add)));
        return added;
    }

    private static void recount(Recount recount) {
        recount.forEachPart(
                Inputs.TREE,
                entries -> entries.stream().map(NamedOutput::of).forEach(named -> {
                    recount.put(Inputs.TREE, named.entry());
                    if (named.isSpent()) {
                        SpentOutputs.forEachEntry(
                                named,
                                entry -> recount.put(SpentOutputs.SPENDERS, entry),
                                entry -> recount.put(SpentOutputs.LIVES, entry));
                    }
                }));
    }

    /** An output that is named and not spent is a copy of one that is stored elsewhere. */
    private static Invariant.Breaches badInputs(Connection connection, SlotRange range) {
        LongSummaryStatistics bad = new LongSummaryStatistics();
        Leaves leaves = Leaves.on(connection);
        leaves.forEachPart(Inputs.TREE, Stretch.ofSlots(range.first(), range.last()), entries -> {
            List<NamedOutput> inputs = entries.stream().map(NamedOutput::of).toList();
            Set<StoredOutput> originals = storedAt(
                    connection,
                    leaves,
                    inputs.stream()
                            .filter(named -> !named.isSpent())
                            .map(named -> named.output().key())
                            .distinct()
                            .toList());
            inputs.stream()
                    .filter(named -> named.position() <= named.output().position()
                            || !(named.isSpent() || originals.contains(named.output())))
                    .forEach(named -> bad.accept(named.position()));
        });
        return Invariant.Breaches.at(bad);
    }

    /** These outputs, spent or not, among others. */
    private static Set<StoredOutput> storedAt(Connection connection, Leaves leaves, List<RowKey> outputs) {
        List<Spending> spent = leaves
                .find(
                        SpentOutputs.SPENDERS,
                        outputs.stream()
                                .map(key -> Fields.of().place(key).done())
                                .toList())
                .stream()
                .filter(Objects::nonNull)
                .map(SpentOutputs::spender)
                .toList();
        Set<StoredOutput> stored = new HashSet<>(new Inputs(leaves).outputsOf(spent));
        Set<RowKey> wanted = Set.copyOf(outputs);
        Sql.of(UNSPENT, Sql.array(outputs, RowKey::position)).forEach(connection, 2_000, row -> {
            StoredOutput output = StoredOutput.of(row);
            if (wanted.contains(output.key())) {
                stored.add(output);
            }
        });
        return stored;
    }
}
