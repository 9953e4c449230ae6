package dev.kedge.store.packed;

import dev.kedge.query.scan.Direction;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** A row of a {@link Tree}: all its entries from {@code low} on and before {@code bound}. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Leaf(byte[] low, byte[] bound, byte[] packed) {
    /** A longer leaf would waste less, but a change rewrites it whole, and a reader passes half of it on average. */
    static final int USUAL_BYTES = 900;

    /** What {@link #of} reads. */
    static final String COLUMNS = "low, bound, entries";

    /** Stands in for the one leaf of a tree that has no row yet. */
    static final Leaf OF_EMPTY_TREE = new Leaf(Stretch.ALL.from(), Stretch.ALL.before(), new byte[0]);

    static Leaf of(ResultSet row) throws SQLException {
        return new Leaf(row.getBytes(1), row.getBytes(2), row.getBytes(3));
    }

    boolean covers(byte[] entry) {
        return Tree.ORDER.compare(low, entry) <= 0 && Tree.ORDER.compare(entry, bound) < 0;
    }

    /** A stored leaf can have the same bytes, so this goes by identity. */
    @SuppressWarnings("ReferenceEquality")
    boolean isOfEmptyTree() {
        return this == OF_EMPTY_TREE;
    }

    boolean isLast() {
        return Arrays.equals(bound, Stretch.ALL.before());
    }

    /** Its first entries in a stretch, in the order of reading. */
    List<byte[]> first(Stretch stretch, Direction direction, int most) {
        List<byte[]> found = new ArrayList<>();
        boolean ascending = direction == Direction.ASCENDING;
        for (EntryUnpacker each = new EntryUnpacker(packed); !(ascending && found.size() == most) && each.next(); ) {
            if (found.isEmpty() && each.isBefore(stretch.from())) {
                continue;
            }
            if (!each.isBefore(stretch.before())) {
                break;
            }
            found.add(each.entry());
        }
        // A reader goes on after the last entry, so this would lead it in circles.
        if (!found.isEmpty() && Tree.ORDER.compare(found.get(found.size() - 1), stretch.from()) < 0) {
            throw new IllegalStateException("A packed leaf is out of order. Run `kedge verify`.");
        }
        if (!ascending) {
            Collections.reverse(found);
        }
        return found.subList(0, Math.min(most, found.size()));
    }

    /** What is left of a stretch for a reader that has passed this leaf. */
    Stretch leftOf(Stretch stretch, Direction direction) {
        return direction == Direction.ASCENDING ? stretch.notBefore(bound) : stretch.onlyBefore(low);
    }
}
