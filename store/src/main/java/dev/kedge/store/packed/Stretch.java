package dev.kedge.store.packed;

import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowKey;
import java.util.Arrays;

/** The entries of a {@link Tree} from some bytes on, and before others. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Stretch(byte[] from, byte[] before) {
    public static final Stretch ALL = startingWith(new byte[0]);

    /** The prefix must be of whole fields. */
    public static Stretch startingWith(byte[] prefix) {
        return new Stretch(prefix, past(prefix));
    }

    /** From the entries that start with the first fields to those that start with the last, both included. */
    public static Stretch between(byte[] first, byte[] last) {
        return new Stretch(first, past(last));
    }

    /** The entries that have a prefix, and then a position that lies between two, both included. */
    public static Stretch ofPositions(byte[] prefix, long first, long last) {
        return between(
                Fields.after(prefix).position(first).done(),
                Fields.after(prefix).position(last).done());
    }

    /** The entries that have a prefix, and then the position of a transaction whose first key is in a range. */
    public static Stretch ofTransactions(byte[] prefix, Range range) {
        RowKey from = range.from();
        return ofPositions(
                prefix,
                from.position() + (from.ordinal() > 0 ? 1 : 0),
                range.to().position());
    }

    /** The entries that start with a slot that lies between two, both included. */
    public static Stretch ofSlots(long first, long last) {
        return between(Fields.of(first).done(), Fields.of(last).done());
    }

    /** The entries that have a prefix, and then a place in a range. */
    public static Stretch ofPlaces(byte[] prefix, Range range) {
        return between(
                Fields.after(prefix).place(range.from()).done(),
                Fields.after(prefix).place(range.to()).done());
    }

    public boolean isEmpty() {
        return Tree.ORDER.compare(from, before) >= 0;
    }

    public boolean contains(byte[] entry) {
        return Tree.ORDER.compare(from, entry) <= 0 && Tree.ORDER.compare(entry, before) < 0;
    }

    /** What is left for a reader once it has passed the entries that start with these fields. */
    public Stretch past(byte[] fields, Direction direction) {
        return direction == Direction.ASCENDING ? notBefore(past(fields)) : onlyBefore(fields);
    }

    /** What is left for a reader that stands at the entries that start with these fields. */
    public Stretch startingAt(byte[] fields, Direction direction) {
        return direction == Direction.ASCENDING ? notBefore(fields) : onlyBefore(past(fields));
    }

    Stretch notBefore(byte[] bytes) {
        return Tree.ORDER.compare(bytes, from) > 0 ? new Stretch(bytes, before) : this;
    }

    Stretch onlyBefore(byte[] bytes) {
        return Tree.ORDER.compare(bytes, before) < 0 ? new Stretch(from, bytes) : this;
    }

    private static byte[] past(byte[] fields) {
        byte[] past = Arrays.copyOf(fields, fields.length + 1);
        past[fields.length] = -1;
        return past;
    }
}
