package dev.kedge.store.packed;

import dev.kedge.query.scan.Direction;
import dev.kedge.store.sql.Sql;
import java.util.List;

/** The statements that fetch the leaves of one {@link Tree}. Each gives a leaf once, and none if the tree has no row. */
record LeafStatements(Tree tree) {
    /** The first leaves that reach into a stretch. */
    private static final String IN_STRETCH =
            "FROM %1$s WHERE bound > %3$s AND bound <= (SELECT bound FROM %1$s WHERE bound >= %4$s ORDER BY 1 LIMIT 1) ORDER BY bound %2$s LIMIT ?";

    /** The bounds of those for each of many. Most stretches lie within one leaf, and then take one descent of the B-tree. */
    private static final String IN_EACH_STRETCH = """
            SELECT leaf.bound FROM unnest(?::bytea[], ?::bytea[]) wanted(first, last),
                LATERAL (SELECT low, bound FROM %1$s WHERE bound >= last ORDER BY bound LIMIT 1) at_end,
                LATERAL (SELECT at_end.bound WHERE at_end.low <= first
                         UNION ALL (SELECT bound FROM %1$s WHERE at_end.low > first AND bound > first AND bound <= at_end.bound
                                    ORDER BY bound %2$s LIMIT ?)) leaf""";

    private static final String AT_START = "FROM %s WHERE bound %s %s ORDER BY bound LIMIT 1";
    private static final String SELECT = "SELECT " + Leaf.COLUMNS + " ";

    Sql anyBound() {
        return Sql.of("SELECT bound FROM " + tree.table() + " ORDER BY bound LIMIT 1");
    }

    /** The leaves that would hold these entries. */
    Sql covering(List<byte[]> entries) {
        return atEach(entries, ">");
    }

    /** The first leaves, from one end, of each stretch. */
    Sql first(List<Stretch> stretches, Direction direction, int leaves) {
        if (leaves == 1) {
            return direction == Direction.ASCENDING
                    ? covering(stretches.stream().map(Stretch::from).toList())
                    : atEach(stretches.stream().map(Stretch::before).toList(), ">=");
        }
        if (stretches.size() == 1) {
            return Sql.of(
                    SELECT + inStretch("?", "?", direction),
                    stretches.get(0).from(),
                    stretches.get(0).before(),
                    leaves);
        }
        return withBounds(Sql.of(
                IN_EACH_STRETCH.formatted(tree.table(), direction.keyword()),
                Sql.bytes(stretches, Stretch::from),
                Sql.bytes(stretches, Stretch::before),
                leaves));
    }

    /** The first leaves from the place that a query gives. */
    Sql from(Sql place, int leaves) {
        return Sql.of(SELECT + "FROM " + tree.table())
                .then(" WHERE bound > (", place)
                .then(") ORDER BY bound LIMIT " + leaves);
    }

    /** The first leaves, from one end, of each stretch whose two ends a query gives. It can give a leaf twice. */
    Sql in(Sql stretches, Direction direction, int leaves) {
        return Sql.of("SELECT leaf.* FROM")
                .then(" (", stretches)
                .then(
                        " OFFSET 0) wanted(first, last), LATERAL (",
                        Sql.of(SELECT + inStretch("first", "last", direction), leaves))
                .then(") leaf");
    }

    private String inStretch(String from, String before, Direction direction) {
        return IN_STRETCH.formatted(tree.table(), direction.keyword(), from, before);
    }

    private Sql atEach(List<byte[]> places, String comparison) {
        return places.size() == 1
                ? Sql.of(SELECT + AT_START.formatted(tree.table(), comparison, "?"), (Object) places.get(0))
                : withBounds(Sql.of(
                        "SELECT (SELECT bound " + AT_START.formatted(tree.table(), comparison, "place")
                                + ") FROM unnest(?::bytea[]) place",
                        Sql.bytes(places, place -> place)));
    }

    /** Many stretches can lead to one leaf, so they find bounds alone. */
    private Sql withBounds(Sql bounds) {
        return Sql.of(SELECT + "FROM " + tree.table())
                .then(" WHERE bound = ANY(ARRAY(", bounds)
                .then("))");
    }
}
