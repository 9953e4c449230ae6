package dev.kedge.query.scan;

import dev.kedge.cardano.chain.Position;

/** A row's place in chain order: its transaction, and its rank or index within it. It is a fact of the chain. */
public record RowKey(long position, int ordinal) implements Comparable<RowKey> {

    public static RowKey firstOfSlot(long slot) {
        return new RowKey(Position.firstOf(slot), 0);
    }

    public static RowKey lastOfSlot(long slot) {
        return lastOfTx(Position.lastOf(slot));
    }

    public static RowKey lastOfTx(long position) {
        return new RowKey(position, Integer.MAX_VALUE);
    }

    public long slot() {
        return Position.slot(position);
    }

    /** Where a scan in this direction stands once it has read all of this key's transaction. */
    public RowKey farEndOfTx(Direction direction) {
        return direction == Direction.ASCENDING ? lastOfTx(position) : new RowKey(position, 0);
    }

    public RowKey next() {
        return ordinal == Integer.MAX_VALUE ? new RowKey(position + 1, 0) : new RowKey(position, ordinal + 1);
    }

    public RowKey previous() {
        return ordinal == 0 ? lastOfTx(position - 1) : new RowKey(position, ordinal - 1);
    }

    @Override
    public int compareTo(RowKey other) {
        return position != other.position
                ? Long.compare(position, other.position)
                : Integer.compare(ordinal, other.ordinal);
    }
}
