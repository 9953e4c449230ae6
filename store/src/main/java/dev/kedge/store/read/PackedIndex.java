package dev.kedge.store.read;

import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.packed.FieldReader;
import dev.kedge.store.packed.Stretch;
import dev.kedge.store.packed.Tree;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * A {@link Tree} that gives rows in chain order once the first fields of its entries are fixed.
 *
 * @param hasOrdinals whether a place follows those fields, and not just a position
 */
public record PackedIndex(Tree tree, boolean hasOrdinals, Payload payload) {
    /** Reads what follows a row's key in its entry. */
    public interface Payload {
        /** The lane is the place of the entry's prefix among those that the lanes were made from. */
        Object read(int lane, RowKey key, FieldReader rest);
    }

    /** Makes a lane for each prefix. One statement reads them all. */
    public List<Lane> lanes(List<byte[]> prefixes) {
        LaneReader reader = (snapshot, lanes, direction, rows) -> {
            List<Stretch> stretches = lanes.stream()
                    .map(lane -> stretch(prefixes.get((int) lane.key()), lane.range()))
                    .toList();
            Supplier<List<List<byte[]>>> found = snapshot.leaves().first(tree, stretches, direction, rows);
            return () -> Lists.eachWith(lanes, found.get(), (lane, entry) -> {
                int number = (int) lane.key();
                return hit(number, new FieldReader(entry, prefixes.get(number).length));
            });
        };
        return IntStream.range(0, prefixes.size())
                .mapToObj(number -> new Lane(reader, number, 0, Range.ALL))
                .toList();
    }

    private Stretch stretch(byte[] prefix, Range range) {
        return hasOrdinals ? Stretch.ofPlaces(prefix, range) : Stretch.ofTransactions(prefix, range);
    }

    private Hit hit(int lane, FieldReader entry) {
        RowKey key = hasOrdinals ? entry.place() : new RowKey(entry.position(), 0);
        return new Hit(key, payload.read(lane, key, entry));
    }
}
