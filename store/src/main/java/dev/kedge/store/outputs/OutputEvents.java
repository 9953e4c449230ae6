package dev.kedge.store.outputs;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.Position;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.batch.StoredOutput;
import dev.kedge.store.inputs.Inputs;
import dev.kedge.store.inputs.NamedOutput;
import dev.kedge.store.inputs.Spending;
import dev.kedge.store.packed.Leaves;
import dev.kedge.store.packed.Stretch;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Reads back which outputs some blocks created and spent. */
public record OutputEvents(Connection connection) {
    private static final int FETCHED_AT_ONCE = 2_000;
    private static final String UNSPENT =
            "SELECT " + StoredOutput.COLUMNS + " FROM utxo WHERE position BETWEEN ? AND ?";
    private static final String LATER_BLOCK = "SELECT slot FROM block WHERE slot > ? ORDER BY slot OFFSET ? LIMIT 1";

    /**
     * An output came to be, or was spent, at this slot.
     *
     * @param fleeting whether one block did both, so that it was never unspent as of any
     */
    public record Event(StoredOutput output, long slot, boolean spent, boolean fleeting) {}

    /** Passes the events that lead from the first slot's outputs to the last's, as if all had happened in the last. */
    public void netOf(long afterSlot, long lastSlot, Consumer<Event> listener) {
        Range range = Range.ofSlots(afterSlot + 1, lastSlot);
        Consumer<StoredOutput> created = output -> listener.accept(new Event(output, lastSlot, false, false));
        forEachUnspent(afterSlot, lastSlot, created);
        inputs().forEachSpentIn(
                        lastSlot,
                        Position.MAX_SLOT,
                        part -> part.stream()
                                .map(NamedOutput::output)
                                .filter(output -> range.contains(output.key()))
                                .forEach(created));
        if (afterSlot >= Point.GENESIS_SLOT) {
            inputs().forEachSpentIn(
                            afterSlot,
                            lastSlot,
                            part -> part.stream()
                                    .map(NamedOutput::output)
                                    .filter(output -> !range.contains(output.key()))
                                    .forEach(output -> listener.accept(new Event(output, lastSlot, true, false))));
        }
    }

    /** Passes every event of the wanted outputs in the order of their slots, those of so many blocks at a time. */
    public void forEachPart(
            long afterSlot, long lastSlot, int blocks, Predicate<RowKey> wanted, Consumer<List<Event>> listener) {
        for (long done = afterSlot; done < lastSlot; ) {
            long next = Sql.of(LATER_BLOCK, done, blocks - 1)
                    .fetchOne(connection, row -> Math.min(lastSlot, row.getLong(1)))
                    .orElse(lastSlot);
            listener.accept(within(done, next, wanted));
            done = next;
        }
    }

    /** Every event of the wanted outputs after one slot and up to another, in the order of their slots. */
    public List<Event> within(long afterSlot, long lastSlot, Predicate<RowKey> wanted) {
        List<Event> events = new ArrayList<>();
        forEachUnspent(afterSlot, lastSlot, output -> {
            if (wanted.test(output.key())) {
                events.add(creationOf(output, false));
            }
        });
        inputs().forEachSpentIn(afterSlot, lastSlot, part -> {
            for (NamedOutput spent : part) {
                RowKey key = spent.output().key();
                long slot = Position.slot(spent.position());
                if (wanted.test(key)) {
                    if (key.slot() > afterSlot) {
                        events.add(creationOf(spent.output(), key.slot() == slot));
                    }
                    events.add(new Event(spent.output(), slot, true, key.slot() == slot));
                }
            }
        });
        Leaves.on(connection).forEachPart(SpentOutputs.SPENDERS, Stretch.ofSlots(afterSlot + 1, lastSlot), entries -> {
            List<Spending> later = entries.stream()
                    .map(SpentOutputs::spender)
                    .filter(spent -> spent.slot() > lastSlot && wanted.test(spent.output()))
                    .toList();
            inputs().outputsOf(later).forEach(output -> events.add(creationOf(output, false)));
        });
        events.sort(Comparator.comparingLong(Event::slot));
        return events;
    }

    /** Passes the outputs that were created after one slot and up to another, in no order. It leaves out those that were spent by a third. */
    public void forEachCreated(long afterSlot, long lastSlot, long pastSlot, Consumer<StoredOutput> action) {
        forEachUnspent(afterSlot, lastSlot, action);
        Leaves leaves = Leaves.on(connection);
        leaves.forEachPart(
                SpentOutputs.SPENDERS,
                Stretch.ofSlots(afterSlot + 1, lastSlot),
                entries -> new Inputs(leaves)
                        .outputsOf(entries.stream()
                                .map(SpentOutputs::spender)
                                .filter(spent -> spent.slot() > pastSlot)
                                .toList())
                        .forEach(action));
    }

    private static Event creationOf(StoredOutput output, boolean fleeting) {
        return new Event(output, Position.slot(output.position()), false, fleeting);
    }

    private void forEachUnspent(long afterSlot, long lastSlot, Consumer<StoredOutput> action) {
        Sql.of(UNSPENT, Position.firstOf(afterSlot + 1), Position.lastOf(lastSlot))
                .forEach(connection, FETCHED_AT_ONCE, row -> action.accept(StoredOutput.of(row)));
    }

    private Inputs inputs() {
        return new Inputs(Leaves.on(connection));
    }
}
