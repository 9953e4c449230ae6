package dev.kedge.store.outputs;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.Position;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.store.batch.StoredOutput;
import dev.kedge.store.inputs.Inputs;
import dev.kedge.store.inputs.NamedOutput;
import dev.kedge.store.inputs.Spending;
import dev.kedge.store.keys.OwnerId;
import dev.kedge.store.packed.Leaves;
import dev.kedge.store.packed.Stretch;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds what changed among an owner's outputs between two slots, on a chain that ends at a third. */
public record OwnedOutputs(Connection connection, Leaves leaves, long tipSlot) {
    private static final int ROWS_AT_ONCE = 200;

    /** One in so many spenders is read first. A busy owner's others then mostly lie in leaves that are at hand. */
    private static final int SAMPLED = 4;

    // The values come through a subquery, so that the plan is the same for all of them.
    private static final String UNSPENT = """
            SELECT created.* FROM (SELECT ?::bigint, ?::bigint, ?::bigint OFFSET 0) wanted(id, first, last), LATERAL (
                SELECT %2$s FROM utxo WHERE %1$s = id AND position BETWEEN first AND last OFFSET 0) created""";

    private static final String COUNTS = """
            SELECT n, (SELECT count(*) FROM (SELECT FROM utxo WHERE %s = id AND position <= last LIMIT ?) some_of_them)
            FROM unnest(?::bigint[], ?::bigint[]) WITH ORDINALITY wanted(id, last, n)""";

    /** An owner as of the end of a slot. */
    public record OwnerAt(OwnerId owner, long slot) {}

    /** Passes those that were created up to a slot, and that the transactions at these positions spent. */
    public void forEachSpentBy(OwnerId owner, List<Long> spenders, long createdBySlot, Consumer<StoredOutput> action) {
        Consumer<NamedOutput> passOwned = spent -> {
            StoredOutput output = spent.output();
            if (Position.slot(output.position()) <= createdBySlot
                    && OwnerId.of(output).contains(owner)) {
                action.accept(output);
            }
        };
        for (int from = 0; from < spenders.size(); from += ROWS_AT_ONCE) {
            Map<Boolean, List<Long>> byIsSampled = IntStream.range(from, Math.min(spenders.size(), from + ROWS_AT_ONCE))
                    .boxed()
                    .collect(Collectors.partitioningBy(
                            place -> place % SAMPLED == 0, Collectors.mapping(spenders::get, Collectors.toList())));
            new Inputs(leaves).forEachSpentBy(requireNonNull(byIsSampled.get(true)), passOwned);
            new Inputs(leaves).forEachSpentBy(requireNonNull(byIsSampled.get(false)), passOwned);
        }
    }

    /** Passes those that were created after one slot, and are unspent at another. */
    public void forEachCreated(OwnerId owner, long afterSlot, long slot, Consumer<StoredOutput> action) {
        Sql.of(
                        UNSPENT.formatted(owner.role().column(), StoredOutput.COLUMNS),
                        owner.id(),
                        Position.firstOf(afterSlot + 1),
                        Position.lastOf(slot))
                .forEach(connection, ROWS_AT_ONCE, row -> action.accept(StoredOutput.of(row)));
        List<Spending> later = new ArrayList<>();
        Runnable passOn = () -> {
            new Inputs(leaves).outputsOf(later).forEach(action);
            later.clear();
        };
        leaves.forEach(SpentOutputs.LIVES, lives(new OwnerAt(owner, slot), afterSlot), (entry, level) -> {
            Spending spent = SpentOutputs.life(entry);
            if (spent.slot() > slot && later.add(spent) && later.size() == ROWS_AT_ONCE) {
                passOn.run();
            }
        });
        passOn.run();
    }

    /** Picks those that have at least so many unspent outputs, and a few others. It reads about that many entries of each at most. */
    public Set<OwnerAt> thatMayHold(List<OwnerAt> owners, int outputs) {
        Map<OwnerAt, Integer> counts = new HashMap<>();
        owners.stream()
                .collect(Collectors.groupingBy(each -> each.owner.role()))
                .forEach((role, ofRole) -> counts.putAll(Sql.of(
                                COUNTS.formatted(role.column()),
                                outputs,
                                Sql.array(ofRole, each -> each.owner.id()),
                                Sql.array(ofRole, each -> Position.lastOf(each.slot)))
                        .lookUp(connection, ofRole, row -> row.getInt(2))));
        for (int from = 0; from < owners.size(); from += ROWS_AT_ONCE) {
            countSpentLater(owners.subList(from, Math.min(owners.size(), from + ROWS_AT_ONCE)), outputs, counts);
        }
        counts.values().removeIf(count -> count < outputs);
        return counts.keySet();
    }

    /** A level that has that many entries counts in full, whenever they were spent. */
    private void countSpentLater(List<OwnerAt> owners, int most, Map<OwnerAt, Integer> counts) {
        List<OwnerAt> ofEach = new ArrayList<>();
        List<Stretch> stretches = new ArrayList<>();
        for (OwnerAt owner : owners) {
            for (Stretch stretch : lives(owner, Point.GENESIS_SLOT - 1)) {
                ofEach.add(owner);
                stretches.add(stretch);
            }
        }
        Iterator<List<byte[]>> found = leaves.first(SpentOutputs.LIVES, stretches, Direction.ASCENDING, most)
                .get()
                .iterator();
        for (OwnerAt owner : ofEach) {
            List<byte[]> entries = found.next();
            long alive = entries.stream()
                    .filter(entry -> SpentOutputs.life(entry).slot() > owner.slot)
                    .count();
            counts.merge(owner, entries.size() == most ? most : (int) alive, Integer::sum);
        }
    }

    private List<Stretch> lives(OwnerAt at, long createdAfterSlot) {
        return SpentOutputs.windows(Range.ofSlots(createdAfterSlot + 1, at.slot), at.slot, tipSlot).entrySet().stream()
                .map(level -> Stretch.ofPlaces(SpentOutputs.lifePrefix(at.owner, level.getKey()), level.getValue()))
                .toList();
    }
}
