package dev.kedge.store.holdings;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.Position;
import dev.kedge.query.cursor.Edge;
import dev.kedge.query.list.FilteredList;
import dev.kedge.query.list.Order;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.RowKey;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A holding's place in either order, which is all that an index entry or an edge tells of it. */
record HoldingPlace(BigInteger quantity, RowKey asset, RowKey address) {
    private static final int RANK_BITS = 20;
    private static final int MAX_RANK = (1 << RANK_BITS) - 1;
    private static final long FIRST_POSITION = Position.firstOf(Point.GENESIS_SLOT);

    /** Any values give some place, since a caller can forge a cursor. */
    static HoldingPlace of(Edge edge) {
        List<byte @Nullable []> values = edge.values();
        byte[] sorted = requireNonNull(values.get(0));
        BigInteger tie = new BigInteger(1, requireNonNull(values.get(values.size() - 1)));
        return new HoldingPlace(
                values.size() > 1 ? new BigInteger(1, sorted, 1, sorted.length - 1) : BigInteger.ZERO,
                edge.key(),
                new RowKey(tie.shiftRight(RANK_BITS).longValue() + FIRST_POSITION, tie.intValue() & MAX_RANK));
    }

    /** It has as few bytes as it takes, to keep cursors short. */
    static byte[] tieBreaker(RowKey address) {
        return BigInteger.valueOf(address.position() - FIRST_POSITION)
                .shiftLeft(RANK_BITS)
                .add(BigInteger.valueOf(address.ordinal()))
                .toByteArray();
    }

    /** With no direction of quantity, the order is by place alone. */
    static Comparator<HoldingPlace> order(@Nullable Direction quantity, Direction chain) {
        Comparator<HoldingPlace> byChain =
                chain.of(Comparator.comparing(HoldingPlace::asset).thenComparing(HoldingPlace::address));
        return quantity == null
                ? byChain
                : quantity.of(Comparator.comparing(HoldingPlace::quantity)).thenComparing(byChain);
    }

    Edge edge(Order order, boolean after) {
        List<byte @Nullable []> values = new ArrayList<>();
        order.keys().forEach(key -> values.add(FilteredList.sortValue(quantity)));
        values.add(tieBreaker(address));
        return new Edge(asset, values, after);
    }
}
