package dev.kedge.query.coverage;

import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import java.util.List;
import java.util.function.Predicate;

/** A history on a pruned index. A scan from its newest end gets the rows that are left, and is refused only if it goes on. */
record PrunedSource<R>(RowSource<R> source, BlockRef prunedTo, Predicate<Range> hasLost) implements RowSource<R> {
    @Override
    public Scan<R> scan(Range range, Direction direction, int entries) {
        Range gone = range.notAfter(RowKey.lastOfSlot(prunedTo.slot()));
        Range kept = range.notBefore(RowKey.firstOfSlot(prunedTo.slot() + 1));
        if (gone.isEmpty()) {
            return source.scan(range, direction, entries);
        }
        if (direction == Direction.DESCENDING && !kept.isEmpty()) {
            Scan<R> scan = source.scan(kept, direction, entries);
            return scan.stoppedAt() == null && hasLost.test(gone) ? new Scan<>(scan.rows(), kept.from()) : scan;
        }
        if (hasLost.test(gone)) {
            throw Gap.pruned("A part of this history", prunedTo);
        }
        return kept.isEmpty() ? new Scan<>(List.of(), null) : source.scan(kept, direction, entries);
    }
}
