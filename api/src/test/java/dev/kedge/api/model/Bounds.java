package dev.kedge.api.model;

import java.time.Instant;

/** The stretch of the chain that a question asks about. Any part may be null. */
record Bounds(Long fromSlot, Long toSlot, Instant fromTime, Instant toTime, ModelBlock after, ModelTx afterTx) {
    static final Bounds NONE = after(null);

    static Bounds after(ModelBlock block) {
        return new Bounds(null, null, null, null, block, null);
    }

    boolean admit(Row row) {
        ModelBlock block = row.block();
        return (fromSlot == null || block.slot >= fromSlot)
                && (toSlot == null || block.slot <= toSlot)
                && (fromTime == null || !block.time().isBefore(fromTime))
                && (toTime == null || !block.time().isAfter(toTime))
                && (after == null || block.slot > after.slot || isLaterInTheBlock(row));
    }

    /** Whether an end was given, and later blocks than this could still fall before it. */
    boolean endPast(ModelBlock block) {
        Instant nextSlot = block.timeOf(block.slot + 1);
        return (toSlot != null || toTime != null)
                && (toSlot == null || toSlot > block.slot)
                && (toTime == null || !toTime.isBefore(nextSlot));
    }

    private boolean isLaterInTheBlock(Row row) {
        return afterTx != null && row.tx() != null && row.block().slot == after.slot && row.tx().index > afterTx.index;
    }
}
