package dev.kedge.store.outputs;

import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.query.list.FilteredList;
import dev.kedge.query.list.Order;
import dev.kedge.query.list.SortedSource;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.ExhaustiveScan;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.batch.StoredOutput;
import dev.kedge.store.history.History;
import dev.kedge.store.inputs.Inputs;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.read.NumberSortedLanes;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.read.SortIndex;
import dev.kedge.store.read.SortedLanes;
import dev.kedge.store.read.SortedTree;
import dev.kedge.store.transactions.Touch;
import java.math.BigInteger;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The outputs that are unspent as of a block, in the order of their lovelace. The utxo table has B-trees for that. Those spent since the
 * block have none, so all of them are read.
 */
public final class LovelaceOrder {
    private static final String PAYLOAD = "has_assets, cbor_start, cbor_length";

    private LovelaceOrder() {}

    /**
     * Empty if too much has been spent since the block.
     *
     * @param sieve keeps the rows that meet the list's other filters
     */
    public static Optional<SortedSource<UtxoRow>> of(
            Snapshot snapshot,
            BlockRef until,
            @Nullable Owners owners,
            BigInteger least,
            UnaryOperator<List<UtxoRow>> sieve) {
        Optional<List<UtxoRow>> spent =
                until.equals(snapshot.tip()) ? Optional.of(List.of()) : spentSince(snapshot, until, owners);
        return spent.map(unlisted -> new SortIndex<>(
                snapshot,
                lanes(snapshot, owners),
                unlisted,
                row -> FilteredList.sortValue(row.lovelace()),
                Objects.requireNonNull(FilteredList.sortValue(least)),
                sieve));
    }

    private static List<SortedLanes<UtxoRow>> lanes(Snapshot snapshot, @Nullable Owners owners) {
        if (owners == null) {
            return List.of(lanes("index >= 0", List.of(0L)));
        }
        Owners.Ids ids = owners.ids(snapshot);
        return List.of(
                lanes("address_id + 0 = lane.key", ids.addresses()),
                lanes("payment_id + 0 = lane.key", ids.payments()),
                lanes("stake_id + 0 = lane.key", ids.stakes()));
    }

    private static SortedLanes<UtxoRow> lanes(String condition, List<Long> keys) {
        SortedTree tree =
                new SortedTree("FROM utxo WHERE " + condition, "lovelace", List.of("position + 0", "index"), PAYLOAD);
        return new NumberSortedLanes<>(tree, keys, LovelaceOrder::read);
    }

    private static Optional<List<UtxoRow>> spentSince(Snapshot snapshot, BlockRef until, @Nullable Owners owners) {
        List<UtxoRow> rows = new ArrayList<>();
        Consumer<StoredOutput> keep = output -> {
            if (output.key().slot() <= until.slot() && rows.size() <= Order.MAX_SORTED) {
                rows.add(UtxoRow.of(output));
            }
        };
        if (owners == null) {
            new Inputs(snapshot.leaves())
                    .forEachSpentIn(
                            until.slot(),
                            Position.MAX_SLOT,
                            part -> part.forEach(spent -> keep.accept(spent.output())));
        } else {
            Optional<List<Long>> spenders = spendersSince(snapshot, until, owners);
            if (spenders.isEmpty()) {
                return Optional.empty();
            }
            OutputSlice.consumed(snapshot, spenders.get(), owners.ids(snapshot)).forEach(keep);
        }
        return rows.size() > Order.MAX_SORTED ? Optional.empty() : Optional.of(rows);
    }

    private static Optional<List<Long>> spendersSince(Snapshot snapshot, BlockRef until, Owners owners) {
        RowSource<Touch> spending = History.having(
                snapshot, owners.relations(snapshot), Relation.mask(Relation.INPUT, Relation.INPUT_STAKE));
        List<Touch> found = ExhaustiveScan.rows(
                spending,
                Range.ofSlots(until.slot() + 1, Position.MAX_SLOT),
                Direction.ASCENDING,
                Order.MAX_SORTED + 1);
        return found.size() > Order.MAX_SORTED
                ? Optional.empty()
                : Optional.of(
                        found.stream().map(touch -> touch.key().position()).toList());
    }

    private static UtxoRow read(ResultSet row) throws SQLException {
        RowKey key = new RowKey(row.getLong(3), row.getInt(4));
        return new UtxoRow(
                key,
                row.getBigDecimal(2).toBigIntegerExact(),
                row.getBoolean(5),
                new OutputSlice(key, row.getInt(6), row.getInt(7)));
    }
}
