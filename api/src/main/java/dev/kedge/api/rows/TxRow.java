package dev.kedge.api.rows;

import static dev.kedge.schema.jooq.Tables.TX;

import dev.kedge.api.lanes.Index;
import dev.kedge.api.lanes.Merge;
import dev.kedge.api.paging.Range;
import dev.kedge.api.paging.Row;
import dev.kedge.api.paging.RowKey;
import dev.kedge.api.paging.Source;
import dev.kedge.api.store.Snapshot;
import dev.kedge.cardano.Hash;
import dev.kedge.schema.Position;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.jooq.Condition;
import org.jspecify.annotations.Nullable;

/** A transaction without its bytes. */
public record TxRow(
        RowKey key,
        Hash hash,
        boolean valid,
        @Nullable BigInteger fee,
        @Nullable BigInteger ttl,
        int relations) implements Row {

    private static final Index IN_ORDER = Index.of(TX, TX.POSITION, null);

    /** Every transaction in these ranges, with no relations. */
    public static Source<History.Touch> all(Snapshot snapshot, List<Range> ranges) {
        return new Merge(
                        snapshot,
                        ranges.stream().map(range -> IN_ORDER.lane(0, 0, range)).toList())
                .map(hit -> new History.Touch(hit.key(), 0));
    }

    /** The transactions of these entries that meet the condition, in the same order. */
    public static List<TxRow> load(Snapshot snapshot, List<History.Touch> touches, Condition condition) {
        var rows = snapshot.sql()
                .select(TX.POSITION, TX.HASH, TX.VALID, TX.FEE, TX.TTL)
                .from(TX)
                .where(
                        Snapshot.among(
                                TX.POSITION,
                                touches.stream()
                                        .map(touch -> touch.key().position())
                                        .toList()),
                        condition)
                .fetchMap(TX.POSITION);
        List<TxRow> found = new ArrayList<>();
        for (History.Touch touch : touches) {
            var row = rows.get(touch.key().position());
            if (row != null) {
                found.add(new TxRow(
                        touch.key(),
                        new Hash(row.value2()),
                        row.value3(),
                        whole(row.value4()),
                        whole(row.value5()),
                        touch.relations()));
            }
        }
        return found;
    }

    public int index() {
        return Position.index(key.position());
    }

    private static @Nullable BigInteger whole(@Nullable BigDecimal value) {
        return value == null ? null : value.toBigIntegerExact();
    }
}
