package dev.kedge.store.read;

import dev.kedge.query.scan.Direction;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A B-tree that orders the rows of a key by a value, and then by their place on the chain. Each part is SQL.
 *
 * @param rows the FROM and WHERE that select the rows of {@code lane}
 * @param place the columns that break a tie
 * @param payload what to read besides the value and the place
 */
public record SortedTree(String rows, String value, List<String> place, String payload) {
    /**
     * Selects the value, the place and the payload of the next {@code lane.share} rows after a value and a place. The two directions
     * need not agree.
     */
    public String next(String atValue, String atPlace, Direction byValue, Direction byPlace) {
        String places = String.join(", ", place);
        String select = "SELECT %s, %s, %s %s".formatted(value, places, payload, rows);
        String inTreeOrder = "ORDER BY %s LIMIT lane.share".formatted(ordering(byValue, byValue));
        if (byValue == byPlace) {
            return "%s AND (%s, %s) %s (%s, %s) %s"
                    .formatted(select, value, places, later(byValue), atValue, atPlace, inTreeOrder);
        }
        // No one scan of the tree has this order. So it reads the rest of this value, the next rows by the tree,
        // and the last of their values from its other end.
        String beyond = "%s %s %s".formatted(value, later(byValue), atValue);
        String lastValue = "SELECT %s %s AND %s ORDER BY 1 %s OFFSET lane.share - 1 LIMIT 1"
                .formatted(value, rows, beyond, byValue.keyword());
        String inPlaceOrder = "ORDER BY %s LIMIT lane.share".formatted(ordering(byPlace, byPlace));
        return "SELECT * FROM ((%s) UNION (%s) UNION (%s)) near ORDER BY %s LIMIT lane.share"
                .formatted(
                        "%s AND %s = %s AND (%s) %s (%s) %s"
                                .formatted(select, value, atValue, places, later(byPlace), atPlace, inPlaceOrder),
                        "%s AND %s %s".formatted(select, beyond, inTreeOrder),
                        "%s AND %s = (%s) %s".formatted(select, value, lastValue, inPlaceOrder),
                        ordering(byValue, byPlace));
    }

    /** Names the value and the place by their numbers among the selected columns. */
    private String ordering(Direction byValue, Direction byPlace) {
        return IntStream.rangeClosed(1, 1 + place.size())
                .mapToObj(column -> column + " " + (column == 1 ? byValue : byPlace).keyword())
                .collect(Collectors.joining(", "));
    }

    private static String later(Direction direction) {
        return direction == Direction.ASCENDING ? ">" : "<";
    }
}
