package dev.kedge.store.packed;

import static java.util.Objects.requireNonNull;

import dev.kedge.query.scan.Direction;
import dev.kedge.store.sql.Pipeline;
import dev.kedge.store.sql.Sql;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Finds rare entries of a {@link Tree} through the labels of its leaves, so that the leaves between them are not read. It needs a B-tree on label and bound. */
public record LabelledLeaves(Pipeline database, Tree tree) {
    /** Each step is one descent of the B-tree, to the next larger label. */
    private static final String LABELS = """
            WITH RECURSIVE labels(found, last, step) AS (
                SELECT *, 0 FROM unnest(?::bytea[], ?::bytea[])
                UNION ALL
                SELECT (SELECT label FROM %s WHERE label > found AND label < last ORDER BY 1 LIMIT 1), last, 1
                FROM labels WHERE found IS NOT NULL)
            SELECT found FROM labels WHERE step > 0 AND found IS NOT NULL""";

    private static final String LEAVES = """
            SELECT leaf.*, n FROM unnest(?::bytea[], ?::bytea[], ?::bytea[]) WITH ORDINALITY wanted(wanted_label, first, last, n), LATERAL (
                SELECT %1$s FROM %2$s
                WHERE label = wanted_label AND bound || '' > first
                  AND bound || '' <= (SELECT bound FROM %2$s WHERE bound >= last ORDER BY 1 LIMIT 1)
                ORDER BY bound || '' %3$s LIMIT ?) leaf""";

    private static final int MOST_LEAVES_AT_ONCE = 64;

    /** The entries of a stretch that meet a test, in the leaves with one label. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record Search(byte[] label, Stretch stretch, Predicate<byte[]> wanted) {}

    /** The labels in use that are longer than one of these prefixes, and start with it. */
    public List<byte[]> labelsAfter(List<byte[]> prefixes) {
        List<Stretch> each = prefixes.stream().map(Stretch::startingWith).toList();
        return database.later(
                        Sql.of(
                                LABELS.formatted(tree.table()),
                                Sql.bytes(each, Stretch::from),
                                Sql.bytes(each, Stretch::before)),
                        row -> row.getBytes(1))
                .get();
    }

    /** The first entries that each search finds from one end, in the order of the searches; fewer only if there are no more. */
    public List<List<byte[]>> first(List<Search> searches, Direction direction, int entries) {
        List<List<byte[]>> found = new ArrayList<>();
        Map<Integer, Search> open = new LinkedHashMap<>();
        for (Search search : searches) {
            open.put(found.size(), search);
            found.add(new ArrayList<>());
        }
        for (int leaves = 2; !open.isEmpty(); leaves = Math.min(MOST_LEAVES_AT_ONCE, 2 * leaves)) {
            List<Integer> places = List.copyOf(open.keySet());
            List<List<Leaf>> fetched = fetch(List.copyOf(open.values()), direction, leaves);
            for (int i = 0; i < places.size(); i++) {
                Search search = requireNonNull(open.remove(places.get(i)));
                List<byte[]> own = found.get(places.get(i));
                Stretch left = search.stretch;
                for (Leaf leaf : fetched.get(i)) {
                    leaf.first(left, direction, Integer.MAX_VALUE).stream()
                            .filter(search.wanted)
                            .limit(entries - own.size())
                            .forEach(own::add);
                    left = leaf.leftOf(left, direction);
                }
                if (own.size() < entries && fetched.get(i).size() == leaves && !left.isEmpty()) {
                    open.put(places.get(i), new Search(search.label, left, search.wanted));
                }
            }
        }
        return found;
    }

    private List<List<Leaf>> fetch(List<Search> searches, Direction direction, int leaves) {
        Sql query = Sql.of(
                LEAVES.formatted(Leaf.COLUMNS, tree.table(), direction.keyword()),
                Sql.bytes(searches, Search::label),
                Sql.bytes(searches, search -> search.stretch.from()),
                Sql.bytes(searches, search -> search.stretch.before()),
                leaves);
        List<List<Leaf>> each = Stream.<List<Leaf>>generate(ArrayList::new)
                .limit(searches.size())
                .toList();
        database.later(query, row -> Map.entry(row.getInt("n") - 1, Leaf.of(row)))
                .get()
                .forEach(leaf -> each.get(leaf.getKey()).add(leaf.getValue()));
        each.forEach(own -> own.sort(direction.of(Comparator.comparing(Leaf::bound, Tree.ORDER))));
        return each;
    }
}
