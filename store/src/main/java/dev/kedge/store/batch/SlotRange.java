package dev.kedge.store.batch;

import dev.kedge.cardano.chain.Position;

/**
 * The slots that one step of {@code verify} checks, and the rows in them as subqueries. Each subquery is planned by itself, so
 * it reads one range of an index whatever it is joined to.
 */
public record SlotRange(long first, long last) {
    /** These lie beyond any chain's slots, so that a row which belongs to no block is in some range too. */
    public static final long LOWEST_SLOT = Position.slot(Long.MIN_VALUE);

    public static final long HIGHEST_SLOT = Position.slot(Long.MAX_VALUE);

    public String hasSlot(String slot) {
        return "%s BETWEEN %d AND %d".formatted(slot, first, last);
    }

    public String hasPosition(String position) {
        return "%s BETWEEN %d AND %d".formatted(position, Position.firstOf(first), Position.lastOf(last));
    }

    /** The table must have a B-tree on its slots. */
    public String blocks(String table) {
        return "(SELECT * FROM %s WHERE %s OFFSET 0)".formatted(table, hasSlot("slot"));
    }

    public String rows(String table) {
        return rows(table, "position");
    }

    /** The table must have a B-tree on this column of positions, or on their slots. */
    public String rows(String table, String position) {
        return "(SELECT * FROM %s WHERE %s AND %s OFFSET 0)"
                .formatted(table, hasPosition(position), hasSlot("slot_of(" + position + ")"));
    }
}
