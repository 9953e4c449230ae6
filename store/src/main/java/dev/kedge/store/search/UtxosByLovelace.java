package dev.kedge.store.search;

import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.query.list.FilteredList;
import dev.kedge.query.list.Order;
import dev.kedge.query.list.SortedSource;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RangeScan;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.history.History;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.outputs.OutputSlice;
import dev.kedge.store.outputs.Spenders;
import dev.kedge.store.outputs.UtxoRow;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.read.SortIndex;
import dev.kedge.store.read.SortedTree;
import dev.kedge.store.sql.Sql;
import java.math.BigInteger;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The outputs that are unspent as of a block, in the order of their lovelace. The utxo table has B-trees for that. Those spent since the
 * block have none, so all of them are read.
 */
public final class UtxosByLovelace {
    private static final String PAYLOAD = "has_assets, cbor_start, cbor_length";

    private UtxosByLovelace() {}

    /** Empty if the search has a narrower way to its outputs than their owners, or if too much has been spent since the block. */
    public static Optional<SortedSource<UtxoRow>> of(
            Snapshot snapshot, BlockRef until, UtxoSearch search, BigInteger least) {
        Owners owners = search.owners();
        if (search.creators() != null
                || (owners == null && search.readsOutputs())
                || snapshot.tip().height() - until.height() > snapshot.network().securityParameter()) {
            return Optional.empty();
        }
        List<UtxoRow> spent = until.equals(snapshot.tip()) ? List.of() : spentSince(snapshot, until, owners);
        return spent.size() > Order.MAX_SORTED
                ? Optional.empty()
                : Optional.of(new SortIndex<>(
                        snapshot,
                        keys(snapshot, owners),
                        SortIndex.Values.NUMBERS,
                        UtxosByLovelace::read,
                        spent,
                        Objects.requireNonNull(FilteredList.sortValue(least)),
                        rows -> search.sift(snapshot, rows)));
    }

    private static Map<SortedTree, List<Long>> keys(Snapshot snapshot, @Nullable Owners owners) {
        if (owners == null) {
            return Map.of(tree("index >= 0"), List.of(0L));
        }
        Owners.Ids ids = owners.ids(snapshot);
        return Map.of(
                tree("address_id + 0 = lane.key"), ids.addresses(),
                tree("payment_id + 0 = lane.key"), ids.payments(),
                tree("stake_id + 0 = lane.key"), ids.stakes());
    }

    private static SortedTree tree(String condition) {
        return new SortedTree("FROM utxo WHERE " + condition, "lovelace", List.of("position + 0", "index"), PAYLOAD);
    }

    private static List<UtxoRow> spentSince(Snapshot snapshot, BlockRef until, @Nullable Owners owners) {
        Sql spent = owners == null
                ? Sql.of(Spenders.laterThan(until.slot()))
                : OutputSlice.isConsumedBy(spendersSince(snapshot, until, owners), owners.ids(snapshot));
        // OFFSET 0 makes it start from the spending. The 0 stands where a tree's rows have their lane's number.
        return snapshot.fetch(
                Sql.of("SELECT 0, lovelace, position, index, " + PAYLOAD)
                        .then(" FROM (SELECT * FROM spent_output WHERE ", spent)
                        .then(
                                " OFFSET 0) spent ",
                                Sql.of(
                                        "WHERE position <= ? LIMIT ?",
                                        Position.lastOf(until.slot()),
                                        Order.MAX_SORTED + 1)),
                UtxosByLovelace::read);
    }

    private static List<Long> spendersSince(Snapshot snapshot, BlockRef until, Owners owners) {
        List<Long> spenders = new ArrayList<>();
        History.having(snapshot, owners.relations(snapshot), Relation.mask(Relation.INPUT, Relation.INPUT_STAKE))
                .forEach(
                        Range.ofSlots(until.slot() + 1, Position.MAX_SLOT),
                        RangeScan.LARGEST_READ,
                        touches -> touches.forEach(
                                touch -> spenders.add(touch.key().position())));
        return spenders;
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
