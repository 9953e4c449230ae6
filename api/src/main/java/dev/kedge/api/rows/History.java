package dev.kedge.api.rows;

import static dev.kedge.schema.jooq.Tables.HISTORY;

import dev.kedge.api.lanes.Index;
import dev.kedge.api.lanes.Lane;
import dev.kedge.api.lanes.Merge;
import dev.kedge.api.paging.Range;
import dev.kedge.api.paging.Row;
import dev.kedge.api.paging.RowKey;
import dev.kedge.api.paging.Source;
import dev.kedge.api.store.Snapshot;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jooq.Condition;
import org.jooq.Field;
import org.jooq.impl.DSL;

/** The transactions that touch some keys. Every route that needs a history reads it here. */
public final class History {
    private static final Index BY_KEY = index(HISTORY.RELATIONS);

    /** A transaction, and its relations to the keys. */
    public record Touch(RowKey key, int relations) implements Row {}

    private History() {}

    /** Each transaction once, however many of the keys it touches. */
    public static Source<Touch> of(Snapshot snapshot, Collection<Long> keyIds) {
        return merge(snapshot, BY_KEY.lanes(keyIds));
    }

    /** With each key's relations cut down to the bits given for it. A transaction that has none of them has 0. */
    public static Source<Touch> of(Snapshot snapshot, Map<Long, Integer> bitsByKeyId) {
        Map<Integer, Index> masked = new HashMap<>();
        return merge(
                snapshot,
                bitsByKeyId.entrySet().stream()
                        .map(key -> masked.computeIfAbsent(
                                        key.getValue(), bits -> index(HISTORY.RELATIONS.bitAnd(bits)))
                                .lane(key.getKey(), 0, Range.ALL))
                        .toList());
    }

    /** It scans from the first of the ranges to the last, and drops what lies between them. */
    public static Source<Touch> within(Snapshot snapshot, Collection<Long> keyIds, List<Range> ranges) {
        Range span = new Range(
                ranges.stream().map(Range::from).min(Comparator.naturalOrder()).orElse(Range.ALL.to()),
                ranges.stream().map(Range::to).max(Comparator.naturalOrder()).orElse(Range.ALL.from()));
        Source<Touch> all = of(snapshot, keyIds);
        Source<Touch> spanned = (range, direction, entries) -> all.scan(range.within(span), direction, entries);
        return spanned.filter(touch -> ranges.stream().anyMatch(range -> range.contains(touch.key())));
    }

    /** That the transaction at this position touches one of the keys. */
    public static Condition touches(Field<Long> position, Collection<Long> keyIds) {
        // OFFSET 0 keeps the planner from turning it around and reading the keys' whole histories.
        return DSL.exists(DSL.selectOne()
                .from(HISTORY)
                .where(Snapshot.among(HISTORY.KEY_ID, keyIds), HISTORY.POSITION.eq(position))
                .offset(DSL.inline(0)));
    }

    private static Index index(Field<Integer> relations) {
        return Index.of(HISTORY, HISTORY.POSITION, null, relations).by(HISTORY.KEY_ID);
    }

    private static Source<Touch> merge(Snapshot snapshot, List<Lane> lanes) {
        return new Merge(snapshot, lanes).map(hit -> new Touch(hit.key(), hit.bits(0)));
    }
}
