package dev.kedge.store.blocks;

import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.upgrade.BackfillProgress;
import java.sql.Connection;
import java.util.List;

/** What all blocks so far add up to, at every few heights. Readers add up what these rows do not cover, so they may lag. */
public final class BlockTallyIndex implements ChainIndex {
    private static final int BLOCKS_TO_A_ROW = 16;

    /** After an upgrade there are millions, and a new block must not wait for them all. */
    private static final int BLOCKS_AT_ONCE = 50_000;

    private static final String ADVANCE = """
            INSERT INTO block_tally
            SELECT slot, blocks, transactions, unknown_fees, fees, output FROM (
                SELECT later.slot, height, last.blocks + count(*) OVER so_far AS blocks,
                       last.transactions + sum(tx_count) OVER so_far AS transactions,
                       last.unknown_fees + count(*) FILTER (WHERE total.output IS NOT NULL AND total.fees IS NULL) OVER so_far AS unknown_fees,
                       last.fees + coalesce(sum(total.fees) OVER so_far, 0) AS fees,
                       last.output + coalesce(sum(total.output) OVER so_far, 0) AS output
                FROM ((SELECT * FROM block_tally ORDER BY slot DESC LIMIT 1) UNION ALL SELECT -1, 0, 0, 0, 0, 0 ORDER BY slot DESC LIMIT 1) last,
                LATERAL (SELECT slot, height, tx_count FROM block WHERE slot > last.slot ORDER BY slot LIMIT %d) later
                LEFT JOIN LATERAL (SELECT * FROM block_total WHERE slot = later.slot OFFSET 0) total ON true
                WHERE NOT EXISTS (SELECT FROM backfill WHERE name = '%s')
                WINDOW so_far AS (ORDER BY later.slot)) each_block
            WHERE height %% %d = 0""".formatted(BLOCKS_AT_ONCE, BackfillProgress.BLOCK_TOTALS, BLOCKS_TO_A_ROW);

    @Override
    public String name() {
        return "block_tallies";
    }

    /** A first sync does not call {@link #catchUp} until its end, so each of its batches adds up the one before. */
    @Override
    public RowMaker prepare(IndexBatch batch) {
        if (batch.blocks().size() > BLOCKS_TO_A_ROW) {
            batch.sql().execute(ADVANCE);
        }
        return List::of;
    }

    @Override
    public void catchUp(Connection connection, long slot) {
        Sessions.sql(connection).execute(ADVANCE);
    }

    @Override
    public List<String> undoAfter(long slot) {
        return List.of("DELETE FROM block_tally WHERE slot > " + slot);
    }

    @Override
    public List<Invariant> invariants() {
        return List.of(new Invariant(
                "Each tally of blocks adds up those before it", range -> """
                SELECT slot << 20 FROM %s tally
                LEFT JOIN LATERAL (SELECT slot AS since, blocks, transactions, unknown_fees, fees, output FROM block_tally
                                   WHERE slot < tally.slot ORDER BY slot DESC LIMIT 1) earlier ON true
                WHERE (tally.blocks - coalesce(earlier.blocks, 0), tally.transactions - coalesce(earlier.transactions, 0),
                       tally.unknown_fees - coalesce(earlier.unknown_fees, 0),
                       tally.fees - coalesce(earlier.fees, 0), tally.output - coalesce(earlier.output, 0))
                   <> (SELECT count(*), coalesce(sum(tx_count), 0), count(*) FILTER (WHERE output IS NOT NULL AND fees IS NULL),
                              coalesce(sum(fees), 0), coalesce(sum(output), 0) FROM block
                       LEFT JOIN LATERAL (SELECT fees, output FROM block_total WHERE slot = block.slot OFFSET 0) total ON true
                       WHERE block.slot > coalesce(since, -1) AND block.slot <= tally.slot)""".formatted(range.blocks("block_tally"))));
    }
}
