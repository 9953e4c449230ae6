package dev.kedge.store.blocks;

import static dev.kedge.store.jooq.Tables.BLOCK_TALLY;

import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.IndexTable;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.List;

/** What all blocks so far add up to, at every few heights. Readers add up what these rows do not cover, so they may lag. */
public final class BlockTallyIndex extends ChainIndex<IndexBatch> {
    private static final int BLOCKS_TO_A_ROW = 16;

    private static final String ADVANCE = """
            INSERT INTO block_tally
            SELECT slot, blocks, transactions, unknown_fees, fees, output FROM (
                SELECT later.slot, height, last.blocks + count(*) OVER so_far AS blocks,
                       last.transactions + sum(tx_count) OVER so_far AS transactions,
                       last.unknown_fees + count(*) FILTER (WHERE total.output IS NOT NULL AND total.fees IS NULL) OVER so_far AS unknown_fees,
                       last.fees + coalesce(sum(total.fees) OVER so_far, 0) AS fees,
                       last.output + coalesce(sum(total.output) OVER so_far, 0) AS output
                FROM ((SELECT * FROM block_tally ORDER BY slot DESC LIMIT 1) UNION ALL SELECT -1, 0, 0, 0, 0, 0 ORDER BY slot DESC LIMIT 1) last,
                LATERAL (SELECT slot, height, tx_count FROM block WHERE slot > last.slot AND slot <= ? ORDER BY slot OFFSET 0) later
                LEFT JOIN LATERAL (SELECT * FROM block_total WHERE slot = later.slot OFFSET 0) total ON true
                WINDOW so_far AS (ORDER BY later.slot)) each_block
            WHERE height %% %d = 0""".formatted(BLOCKS_TO_A_ROW);

    /** A first sync does not call {@link #catchUp} until its end, so each of its batches adds up the one before. */
    public BlockTallyIndex() {
        super(IndexTable.bySlot(BLOCK_TALLY));
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        if (batch.blocks().size() > BLOCKS_TO_A_ROW) {
            catchUp(batch.connection(), batch.blocks().get(0).header().slot() - 1);
        }
        return List::of;
    }

    @Override
    public void catchUp(Connection connection, long slot) {
        Sql.of(ADVANCE, slot).execute(connection);
    }

    @Override
    protected List<Invariant> moreInvariants() {
        return List.of(Invariant.of(
                "Each tally of blocks adds up those before it", range -> """
                SELECT first_position_of(slot) FROM %s tally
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
