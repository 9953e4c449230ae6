package dev.kedge.query.list;

import java.util.List;
import java.util.function.UnaryOperator;

/**
 * The access rules of one request, for one kind of row.
 *
 * @param visible keeps those of the rows that the caller may see, in order
 */
public record RowFilter<R>(boolean canHide, UnaryOperator<List<R>> visible) {
    /** Hides nothing, because the source has applied the rules itself. */
    public static <R> RowFilter<R> none() {
        return new RowFilter<>(false, rows -> rows);
    }
}
