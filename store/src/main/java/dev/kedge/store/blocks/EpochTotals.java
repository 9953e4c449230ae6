package dev.kedge.store.blocks;

import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.network.Timeline;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sql;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What the blocks of one epoch add up to. Byron's boundary block counts as one of them, and genesis does not.
 *
 * @param fees null where one follows from outputs older than the index
 */
public record EpochTotals(
        long firstSlot,
        long lastSlot,
        long blocks,
        long transactions,
        BigInteger output,
        @Nullable BigInteger fees) {
    /** The blocks between the epoch's first and last row of block_tally are their difference, and the few outside are added up. */
    private static final String SUMS = """
            SELECT n, sums.* FROM unnest(?::bigint[], ?::bigint[]) WITH ORDINALITY wanted(from_slot, to_slot, n), LATERAL (
            WITH epoch AS (SELECT from_slot AS first, to_slot AS last),
            early AS (SELECT tally.* FROM epoch, LATERAL (SELECT * FROM block_tally WHERE slot BETWEEN first AND last ORDER BY slot LIMIT 1) tally),
            late AS (SELECT tally.* FROM epoch, LATERAL (SELECT * FROM block_tally WHERE slot BETWEEN first AND last ORDER BY slot DESC LIMIT 1) tally),
            outside AS (SELECT first, coalesce((SELECT slot FROM early), last) AS last FROM epoch UNION ALL SELECT slot + 1, last FROM late, epoch),
            parts(first_slot, last_slot, blocks, transactions, output, fees, unknown_fees) AS (
                SELECT early.slot, late.slot, late.blocks - early.blocks, late.transactions - early.transactions,
                       late.output - early.output, late.fees - early.fees, late.unknown_fees - early.unknown_fees FROM early, late
                UNION ALL
                SELECT slot, slot, 1, tx_count, 0, 0, 0 FROM outside, LATERAL (SELECT * FROM block WHERE slot BETWEEN first AND last OFFSET 0) found
                UNION ALL
                SELECT slot, slot, 0, 0, output, fees, (fees IS NULL)::int
                FROM outside, LATERAL (SELECT * FROM block_total WHERE slot BETWEEN first AND last OFFSET 0) found
                UNION ALL
                SELECT slot, slot, 1, 0, 0, 0, 0 FROM epoch, LATERAL (SELECT * FROM boundary_block WHERE slot BETWEEN first AND last OFFSET 0) found)
            SELECT min(first_slot), max(last_slot), sum(blocks)::bigint, sum(transactions)::bigint, sum(output), sum(fees), sum(unknown_fees) = 0
            FROM parts HAVING count(*) > 0) sums""";

    /** Empty if the epoch has no block up to {@code until}. */
    public static Optional<EpochTotals> of(Snapshot snapshot, long epoch, BlockRef until) {
        return Optional.ofNullable(of(snapshot, List.of(epoch), until).get(epoch));
    }

    /** By epoch. One with no block up to {@code until} is left out. */
    public static Map<Long, EpochTotals> of(Snapshot snapshot, List<Long> epochs, BlockRef until) {
        Timeline timeline = snapshot.network().timeline();
        return Sql.of(
                        SUMS,
                        Sql.array(epochs, timeline::firstSlotOf),
                        Sql.array(epochs, epoch -> Math.min(until.slot(), timeline.firstSlotOf(epoch + 1) - 1)))
                .lookUp(
                        snapshot.uncovered().connection(),
                        epochs,
                        row -> new EpochTotals(
                                row.getLong(2),
                                row.getLong(3),
                                row.getLong(4),
                                row.getLong(5),
                                row.getBigDecimal(6).toBigIntegerExact(),
                                row.getBoolean(8) ? row.getBigDecimal(7).toBigIntegerExact() : null));
    }
}
