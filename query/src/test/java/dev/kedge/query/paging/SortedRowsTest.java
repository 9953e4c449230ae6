package dev.kedge.query.paging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.query.Problem;
import dev.kedge.query.cursor.Edge;
import dev.kedge.query.list.FilteredList;
import dev.kedge.query.list.Order;
import dev.kedge.query.list.OwnOrders;
import dev.kedge.query.list.RowFilter;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A sort by two fields, of more rows than may be sorted, with an index on the first field. */
class SortedRowsTest {
    private static final int ROWS = 3 * Order.MAX_SORTED;
    private static final int TIED_FROM = 30;
    private static final Order BY_TWO_FIELDS =
            Order.parse(List.of("group", "-number"), List.of("chain", "group", "number"));

    /** The first rows tie in tens, and all the others with each other. */
    private final FilteredList<Numbered, Numbered> list = new FilteredList<Numbered, Numbered>(
                    (range, direction, entries) ->
                            RowSource.Scan.of(rowsFrom(Math.max(0, range.from().ordinal()), entries), entries),
                    false,
                    RowFilter.none(),
                    Map.of(
                            "group", row -> new byte[] {(byte) (Math.min(TIED_FROM, row.number) / 10)},
                            "number", row -> FilteredList.sortValue(BigInteger.valueOf(row.number))),
                    rows -> rows)
            .withSortIndexes(field ->
                    Optional.of((range, order) -> (from, backward, entries) -> readIndex(order, from, entries)));

    private record Numbered(int number) implements Row {
        @Override
        public RowKey key() {
            return new RowKey(0, number);
        }
    }

    @Test
    void itGoesOnWithinATieAndIsRefusedOnlyWhereTooManyRowsTie() {
        OwnOrders.Read<Numbered> page = readAfter(13);

        assertThat(page.rows())
                .extracting(Numbered::number)
                .containsExactly(12, 11, 10, 29, 28, 27, 26, 25, 24, 23, 22, 21, 20);
        assertThat(BY_TWO_FIELDS.compare(page.stoppedAt(), edgeAfter(20))).isZero();
        assertThatThrownBy(() -> readAfter(20))
                .isInstanceOfSatisfying(
                        Problem.class, refusal -> assertThat(refusal.code()).isEqualTo(Problem.Code.SORT_TOO_LARGE));
    }

    private OwnOrders.Read<Numbered> readAfter(int number) {
        return new SortedRows<>(list, Range.ALL, BY_TWO_FIELDS).read(edgeAfter(number), false, 20);
    }

    private Edge edgeAfter(int number) {
        return BY_TWO_FIELDS.edge(new Numbered(number), list, true);
    }

    private OwnOrders.Read<Numbered> readIndex(Order order, Edge from, int entries) {
        List<Numbered> rows = rowsFrom(
                from.after() ? from.key().ordinal() + 1 : 10 * from.values().get(0)[0], entries);
        return new OwnOrders.Read<>(rows, rows.size() < entries ? null : order.edge(rows.get(entries - 1), list, true));
    }

    private static List<Numbered> rowsFrom(int first, int entries) {
        return IntStream.range(first, ROWS)
                .limit(entries)
                .mapToObj(Numbered::new)
                .toList();
    }
}
