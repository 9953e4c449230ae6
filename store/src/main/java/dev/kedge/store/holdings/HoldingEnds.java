package dev.kedge.store.holdings;

import static java.util.Objects.requireNonNull;

import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.outputs.Lifetime;
import dev.kedge.store.packed.FieldReader;
import dev.kedge.store.packed.Leaves;
import dev.kedge.store.packed.Stretch;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;

/** Finds enough of some holdings' outputs to know their oldest and their newest, whichever of some others are spent. */
final class HoldingEnds {
    private final Map<Holding.Subject, NavigableSet<RowKey>> known = new HashMap<>();
    private final Map<Read, Map<Holding.Subject, Stretch>> wanted = new HashMap<>();

    /** Holdings that need about as many outputs from the same end are looked up together. */
    private record Read(Direction direction, int outputs) {}

    /** @param spent those of the holding's outputs that will be spent */
    void add(Holding holding, long assetId, Set<RowKey> spent) {
        OutputEnds ends = requireNonNull(holding.ends());
        Holding.Subject subject = holding.subject();
        NavigableSet<RowKey> outputs = new TreeSet<>(spent);
        outputs.add(ends.oldest());
        outputs.add(ends.newest());
        known.put(subject, outputs);
        if (spent.size() == holding.outputs()) {
            return;
        }
        Stretch listed = Stretch.startingWith(HoldingList.OUTPUTS
                .start(Lifetime.CURRENT)
                .number(subject.owner().key())
                .number(assetId)
                .done());
        int enough = 2 * Integer.highestOneBit(spent.size());
        if (spent.contains(ends.oldest())) {
            want(new Read(Direction.ASCENDING, enough), subject, listed);
        }
        if (subject.hasNewest() && spent.contains(ends.newest())) {
            want(new Read(Direction.DESCENDING, enough), subject, listed);
        }
    }

    /** The lists must be as they were before any of the outputs was spent. */
    void lookUp(Leaves leaves) {
        wanted.forEach((read, stretches) -> {
            Iterator<List<byte[]>> found = leaves.first(
                            HoldingList.TREE, List.copyOf(stretches.values()), read.direction, read.outputs)
                    .get()
                    .iterator();
            stretches.forEach((subject, listed) -> found.next()
                    .forEach(entry ->
                            knownOutputsOf(subject).add(new FieldReader(entry, listed.from().length).place())));
        });
    }

    /** It is empty for a holding that was not added. */
    NavigableSet<RowKey> knownOutputsOf(Holding.Subject subject) {
        return Objects.requireNonNullElseGet(known.get(subject), TreeSet::new);
    }

    private void want(Read read, Holding.Subject subject, Stretch listed) {
        wanted.computeIfAbsent(read, first -> new LinkedHashMap<>()).put(subject, listed);
    }
}
