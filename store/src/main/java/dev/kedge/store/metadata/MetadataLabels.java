package dev.kedge.store.metadata;

import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.read.OrderedIndex;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sql;
import dev.kedge.store.transactions.Touch;
import java.math.BigInteger;
import java.util.List;

/** The valid transactions under each metadata label. */
public final class MetadataLabels {
    private static final OrderedIndex BY_LABEL =
            OrderedIndex.of("metadata_entry", null, "").by("label");

    /** The labels between two bounds, each less its entries after a slot. */
    private static final String COUNTS = """
            WITH later AS MATERIALIZED (SELECT label FROM metadata_entry WHERE slot_of(position) > ?)
            SELECT label, entries - coalesce(count, 0)
            FROM (SELECT * FROM metadata_label WHERE label BETWEEN ? AND ? ORDER BY label %1$s LIMIT ?) stored
            LEFT JOIN (SELECT label, count(*) FROM later GROUP BY 1) undone USING (label) ORDER BY label %1$s""";

    /** A label's row key has this many of its bits as the ordinal, and the others as the position. */
    private static final int ORDINAL_BITS = Integer.SIZE - 1;

    /** The keys lie before genesis, so that no walk takes one for a block that it rests on. */
    private static final long FIRST_POSITION = -(1L << 40);

    /** The range of the keys of {@link #all}. */
    public static final Range EVERY_LABEL = new Range(keyOf(0), keyOf(-1));

    /** Labels are stored as signed numbers, so the upper half of them comes first in the B-tree. */
    private static final List<Range> HALVES =
            List.of(new Range(keyOf(0), keyOf(Long.MAX_VALUE)), new Range(keyOf(Long.MIN_VALUE), keyOf(-1)));

    /** A label, and how many transactions have it. */
    public record Use(BigInteger label, long count) {}

    private MetadataLabels() {}

    public static RowSource<Touch> transactions(Snapshot snapshot, BigInteger label) {
        return snapshot.coverage().refusingTraces(Touch.listedIn(snapshot, BY_LABEL.lanes(List.of(label.longValue()))));
    }

    /** The labels in the order of their numbers, as of a recent block. Their keys are made of the labels, and are no places on the chain. */
    public static RowSource<Keyed<Use>> all(Snapshot snapshot, BlockRef until) {
        snapshot.coverage().requireStateAt(until);
        RowSource<Keyed<Use>> stored = (range, direction, entries) -> {
            List<Keyed<Use>> rows = HALVES.stream()
                    .map(range::within)
                    .filter(half -> !half.isEmpty())
                    .flatMap(half -> first(snapshot, until, half, direction, entries).stream())
                    .toList();
            return Keyed.byOwnKeys(rows).scan(range, direction, entries);
        };
        return stored.filter(row -> row.value().count() > 0);
    }

    private static List<Keyed<Use>> first(
            Snapshot snapshot, BlockRef until, Range labels, Direction direction, int entries) {
        return snapshot.fetch(
                Sql.of(
                        COUNTS.formatted(direction.keyword()),
                        until.slot(),
                        labelOf(labels.from()),
                        labelOf(labels.to()),
                        entries),
                row -> new Keyed<>(
                        keyOf(row.getLong(1)),
                        new Use(new BigInteger(Long.toUnsignedString(row.getLong(1))), row.getLong(2))));
    }

    private static RowKey keyOf(long label) {
        return new RowKey(FIRST_POSITION + (label >>> ORDINAL_BITS), (int) label & Integer.MAX_VALUE);
    }

    private static long labelOf(RowKey key) {
        return ((key.position() - FIRST_POSITION) << ORDINAL_BITS) | key.ordinal();
    }
}
