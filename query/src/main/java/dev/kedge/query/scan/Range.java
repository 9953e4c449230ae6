package dev.kedge.query.scan;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.Position;

/** A stretch of the chain, both ends included. */
public record Range(RowKey from, RowKey to) {
    public static final Range ALL = upToSlot(Position.MAX_SLOT);

    public static Range ofSlots(long first, long last) {
        return new Range(RowKey.firstOfSlot(first), RowKey.lastOfSlot(last));
    }

    /** The range starts at genesis. */
    public static Range upToSlot(long last) {
        return ofSlots(Point.GENESIS_SLOT, last);
    }

    public boolean isEmpty() {
        return from.compareTo(to) > 0;
    }

    public boolean contains(RowKey key) {
        return from.compareTo(key) <= 0 && key.compareTo(to) <= 0;
    }

    public Range notBefore(RowKey key) {
        return key.compareTo(from) > 0 ? new Range(key, to) : this;
    }

    public Range notAfter(RowKey key) {
        return key.compareTo(to) < 0 ? new Range(from, key) : this;
    }

    /** Widened to hold all of the transactions that it reaches into. */
    public Range wholeTransactions() {
        return isEmpty() ? this : new Range(new RowKey(from.position(), 0), RowKey.lastOfTx(to.position()));
    }

    public Range within(Range other) {
        return notBefore(other.from).notAfter(other.to);
    }

    /** What is left for a scan in this direction once it has read the key. */
    public Range past(RowKey key, Direction direction) {
        return direction == Direction.ASCENDING ? notBefore(key.next()) : notAfter(key.previous());
    }

    /** What a scan in this direction covers until it has read the key. */
    public Range upTo(RowKey key, Direction direction) {
        return direction == Direction.ASCENDING ? notAfter(key) : notBefore(key);
    }
}
