package dev.kedge.store.holdings;

import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.store.outputs.Lifetime;
import dev.kedge.store.read.OrderedMerge;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sql;
import java.math.BigInteger;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Merges stretches of the holding table's B-trees into one order, each address and asset once.
 *
 * @param quantity null for chain order
 */
record HoldingMerge(
        Snapshot snapshot, BlockRef until, @Nullable Direction quantity, Direction chain)
        implements OrderedMerge<HoldingMerge.Lane, HoldingMerge.Entry> {
    /** Larger than any address's sum of quantities. */
    private static final BigInteger HUGE = BigInteger.ONE.shiftLeft(256);

    /** The rows of one key whose assets were first seen in a range. */
    record Stretch(HoldingTree tree, long key, Range assets) {}

    /** @param held false for an entry that was not so at the block */
    record Entry(HoldingPlace place, boolean held) {}

    record Lane(Stretch stretch, long node, BigInteger atQuantity, byte[] atPlace) {}

    /** The first entries after a place, or from it on; fewer only if there are no more. */
    List<Entry> read(List<Stretch> stretches, @Nullable HoldingPlace from, boolean including, int entries) {
        return first(
                Lifetime.nodesAt(until.slot(), snapshot.tip().slot()).stream()
                        .flatMap(node -> stretches.stream().map(stretch -> start(stretch, node, from, including)))
                        .toList(),
                entries);
    }

    @Override
    public Comparator<Entry> order() {
        return Comparator.comparing(Entry::place, HoldingPlace.order(quantity, chain));
    }

    @Override
    public Lane past(Lane lane, Entry entry, @Nullable Entry last) {
        return new Lane(lane.stretch, lane.node, entry.place.quantity(), entry.place.stored());
    }

    /** In chain order two versions of a row are one entry, and the one that was held gives its quantity. */
    @Override
    public Entry either(Entry one, Entry other) {
        return other.held ? other : one;
    }

    private Lane start(Stretch stretch, long node, @Nullable HoldingPlace from, boolean including) {
        boolean ascending = chain == Direction.ASCENDING;
        byte[] nearEnd = ascending ? firstPlace(stretch) : lastPlace(stretch);
        if (from == null) {
            return new Lane(stretch, node, quantity == Direction.DESCENDING ? HUGE : BigInteger.ZERO, nearEnd);
        }
        byte[] place = including ? justShortOf(from.stored()) : from.stored();
        boolean outside = quantity == null && (Arrays.compareUnsigned(place, nearEnd) < 0) == ascending;
        return new Lane(stretch, node, from.quantity(), outside ? nearEnd : place);
    }

    /** What a reader passes last before this place. All stored places are of one length. */
    private byte[] justShortOf(byte[] place) {
        if (chain == Direction.DESCENDING) {
            return Arrays.copyOf(place, place.length + 1);
        }
        byte[] before = place.clone();
        int at = before.length - 1;
        for (; at >= 0 && before[at] == 0; at--) {
            before[at] = -1;
        }
        if (at < 0) {
            return new byte[1];
        }
        before[at]--;
        return before;
    }

    private static byte[] firstPlace(Stretch stretch) {
        return HoldingPlace.part(stretch.assets.from());
    }

    private static byte[] lastPlace(Stretch stretch) {
        return HoldingTable.place(HoldingPlace.part(stretch.assets.to()), new byte[] {-1});
    }

    @Override
    public Object treeOf(Lane lane) {
        return lane.stretch.tree;
    }

    @Override
    public Entry entry(ResultSet row) throws SQLException {
        return new Entry(HoldingPlace.of(row.getBigDecimal(2).toBigIntegerExact(), row.getBytes(3)), row.getBoolean(4));
    }

    @Override
    public Sql select(int[] numbers, List<Lane> lanes, int share) {
        HoldingTree tree = lanes.get(0).stretch.tree;
        return Sql.of(
                """
                SELECT lane.n, quantity, place, since <= ? AND coalesce(until > ?, true)
                FROM (SELECT *, ?::int AS share
                      FROM unnest(?::int[], ?::bigint[], ?::bigint[], ?::bytea[], ?::bytea[], ?::text[]::numeric[], ?::bytea[])
                          given(n, key, node, first, last, at_quantity, at_place)) lane, LATERAL (%s) hit""".formatted(tree.next(quantity, chain)),
                until.slot(),
                until.slot(),
                share,
                numbers,
                lanes.stream().mapToLong(lane -> lane.stretch.key).toArray(),
                lanes.stream().mapToLong(Lane::node).toArray(),
                lanes.stream().map(lane -> firstPlace(lane.stretch)).toArray(byte[][]::new),
                lanes.stream().map(lane -> lastPlace(lane.stretch)).toArray(byte[][]::new),
                lanes.stream().map(lane -> lane.atQuantity.toString()).toArray(String[]::new),
                lanes.stream().map(Lane::atPlace).toArray(byte[][]::new));
    }
}
