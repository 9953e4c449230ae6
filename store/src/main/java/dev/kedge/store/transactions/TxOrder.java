package dev.kedge.store.transactions;

import dev.kedge.query.list.FilteredList;
import dev.kedge.query.list.SortedSource;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.packed.FieldReader;
import dev.kedge.store.packed.Fields;
import dev.kedge.store.packed.Tree;
import dev.kedge.store.read.PackedSortedLanes;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.read.SortEntry;
import dev.kedge.store.read.SortedLanes;
import java.math.BigInteger;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The orders of all transactions besides the chain's. An entry is the order's number, the value and the transaction's place. */
public enum TxOrder {
    FEE(0),
    TTL(1);

    static final Tree TREE = Tree.of("tx_order");

    /** The field of a transaction that has no value. Bytes sort after every number. */
    private static final byte[] NO_VALUE = Fields.of().bytes(new byte[0]).done();

    private final int number;

    TxOrder(int number) {
        this.number = number;
    }

    /** The function loads some transactions in their order, and may drop any. */
    public SortedSource<TxRow> source(Snapshot snapshot, Function<List<Touch>, List<TxRow>> load) {
        SortedLanes<SortEntry> lane = new PackedSortedLanes<>(
                TREE,
                List.of(Fields.of(number).done()),
                value -> value == null
                        ? NO_VALUE
                        : Fields.of().number(FilteredList.numberIn(value)).done(),
                TxOrder::read);
        return SortEntry.index(
                snapshot,
                List.of(lane),
                entries -> load.apply(
                        entries.stream().map(entry -> new Touch(entry.key(), 0)).toList()));
    }

    static void forEachEntry(
            long position, @Nullable BigInteger fee, @Nullable BigInteger ttl, Consumer<byte[]> action) {
        action.accept(FEE.entry(position, fee));
        action.accept(TTL.entry(position, ttl));
    }

    static RowKey placeIn(byte[] entry) {
        return new FieldReader(entry).skip(2).place();
    }

    private byte[] entry(long position, @Nullable BigInteger value) {
        Fields start = Fields.of(number);
        return (value == null ? start.fields(NO_VALUE) : start.number(value))
                .place(new RowKey(position, 0))
                .done();
    }

    private static SortEntry read(byte[] entry) {
        FieldReader in = new FieldReader(entry).skip(1);
        byte[] value = entry[in.offset()] == NO_VALUE[0] ? null : FilteredList.sortValue(in.quantity());
        return new SortEntry(placeIn(entry), value);
    }
}
