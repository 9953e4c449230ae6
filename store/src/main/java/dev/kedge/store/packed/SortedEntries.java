package dev.kedge.store.packed;

import static java.util.Objects.requireNonNull;

import dev.kedge.query.scan.Direction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the entries of a {@link Tree} that have a prefix, then one field to sort by, and then a place that breaks ties. */
public record SortedEntries(Leaves leaves, Tree tree, Direction byValue, Direction byPlace) {
    /**
     * Where a reader stands among the entries with one prefix.
     *
     * @param value its one field; null to start at the end that the order leads away from
     * @param place the fields after that
     * @param including whether an entry right there is still to be read
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record Start(byte[] prefix, byte @Nullable [] value, byte[] place, boolean including) {
        private Stretch all() {
            return Stretch.startingWith(prefix);
        }

        private byte[] upToValue() {
            return Fields.after(prefix).fields(requireNonNull(value)).done();
        }

        private Stretch onwards(Stretch stretch, Direction direction) {
            byte[] at = Fields.after(upToValue()).fields(place).done();
            return including ? stretch.startingAt(at, direction) : stretch.past(at, direction);
        }
    }

    private static final Stretch NONE = new Stretch(new byte[0], new byte[0]);

    /** The next entries from each start, in the order of reading; fewer only if there are no more. The two directions need not agree. */
    public Supplier<List<List<byte[]>>> next(List<Start> starts, int entries) {
        if (byValue == byPlace) {
            return read(
                    starts,
                    byValue,
                    entries,
                    start -> start.value == null ? start.all() : start.onwards(start.all(), byValue));
        }
        // No one pass has this order. So it reads the rest of this value, the next entries by value, and
        // the last of their values from its other end.
        Supplier<List<List<byte[]>>> ties = read(
                starts,
                byPlace,
                entries,
                start -> start.value == null ? NONE : start.onwards(Stretch.startingWith(start.upToValue()), byPlace));
        Supplier<List<List<byte[]>>> later = read(
                starts,
                byValue,
                entries,
                start -> start.value == null ? start.all() : start.all().past(start.upToValue(), byValue));
        return () -> inOrder(starts, ties.get(), later.get(), entries);
    }

    private List<List<byte[]>> inOrder(
            List<Start> starts, List<List<byte[]>> ties, List<List<byte[]>> later, int entries) {
        List<Stretch> lastValues = IntStream.range(0, starts.size())
                .mapToObj(i -> ties.get(i).size() == entries || later.get(i).size() < entries
                        ? NONE
                        : Stretch.startingWith(
                                upToValue(starts.get(i), later.get(i).get(entries - 1))))
                .toList();
        List<List<byte[]>> last =
                leaves.first(tree, lastValues, byPlace, entries).get();
        List<List<byte[]>> each = new ArrayList<>();
        for (int i = 0; i < starts.size(); i++) {
            Start start = starts.get(i);
            Set<byte[]> found = new TreeSet<>(
                    Comparator.<byte[], byte[]>comparing(entry -> upToValue(start, entry), byValue.of(Tree.ORDER))
                            .thenComparing(byPlace.of(Tree.ORDER)));
            found.addAll(ties.get(i));
            found.addAll(later.get(i));
            found.addAll(last.get(i));
            each.add(found.stream().limit(entries).toList());
        }
        return each;
    }

    private Supplier<List<List<byte[]>>> read(
            List<Start> starts, Direction direction, int entries, Function<Start, Stretch> stretch) {
        return leaves.first(tree, starts.stream().map(stretch).toList(), direction, entries);
    }

    private static byte[] upToValue(Start start, byte[] entry) {
        return Arrays.copyOf(
                entry, new FieldReader(entry, start.prefix.length).skip(1).offset());
    }
}
