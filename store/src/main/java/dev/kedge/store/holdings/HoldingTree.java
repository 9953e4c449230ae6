package dev.kedge.store.holdings;

import dev.kedge.query.scan.Direction;
import dev.kedge.store.read.SortedTree;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A B-tree of the holding table that gives addresses' rows in order, once a key and a node are fixed. */
enum HoldingTree {
    BY_ADDRESS("owner_id = lane.key AND role = " + HoldingTable.Role.ADDRESS.number()),
    BY_PAYMENT("payment_id = lane.key"),
    BY_STAKE("stake_id = lane.key"),
    BY_POLICY("policy_id = lane.key"),
    /** This and the next are by falling quantity, and then by place. The others are by place alone. */
    LARGEST_OF_ASSET("asset_id = lane.key"),
    LARGEST_OF_ADDRESS("owner_id + 0 = lane.key AND asset_id + 0 IS NOT NULL");

    private final String rows;

    HoldingTree(String keyCondition) {
        rows = "FROM holding WHERE " + keyCondition + " AND node = lane.node";
    }

    /**
     * Selects the next rows of {@code lane}, which has the columns key, node, first and last (places), at_quantity and at_place
     * (where the reader stands) and share (how many).
     */
    String next(@Nullable Direction quantity, Direction chain) {
        if (quantity != null) {
            return new SortedTree(rows, "-quantity", List.of("place"), "quantity, since, until")
                    .next("-lane.at_quantity", "lane.at_place", quantity.reversed(), chain);
        }
        String bounds = chain == Direction.ASCENDING
                ? "place > lane.at_place AND place <= lane.last ORDER BY place ASC"
                : "place < lane.at_place AND place >= lane.first ORDER BY place DESC";
        return "SELECT quantity, place, since, until %s AND %s LIMIT lane.share".formatted(rows, bounds);
    }
}
