package dev.kedge.query.list;

import dev.kedge.query.cursor.Edge;
import dev.kedge.query.scan.Range;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Orders a list whose rows can share a key, from its own indexes where it has them. */
public interface OwnOrders<R> {
    /** Rows in the order read. It stops at the far side of the last entry read, or at null if the list has no more that way. */
    record Read<R>(List<R> rows, @Nullable Edge stoppedAt) {}

    /** Reads at most this many index entries. With no edge, it starts at the end that the direction leads away from. */
    interface Reader<R> {
        Read<R> read(@Nullable Edge from, boolean backward, int entries);
    }

    /** Orders the rows of one key, in the direction of the chain. It is an edge's last value. */
    byte[] tieBreaker(R row);

    /** Empty where no index gives this order. The list's source is then read whole, and sorted. */
    Optional<Reader<R>> indexed(Range range, Order order);
}
