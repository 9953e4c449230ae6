package dev.kedge.store.read;

import dev.kedge.query.scan.Direction;
import dev.kedge.store.sql.Sql;

/** How the rows of a lane are read from the database. */
public interface LaneReader {
    /** Whether a transaction can have more than one row. */
    boolean hasOrdinals();

    /**
     * Selects the first rows of the lane that the enclosing statement calls {@code lane}, which has the columns key0, key1,
     * from_position, from_ordinal, to_position and to_ordinal. Each row is a position, an ordinal and then the payload.
     */
    Sql first(Direction direction, int rows);
}
