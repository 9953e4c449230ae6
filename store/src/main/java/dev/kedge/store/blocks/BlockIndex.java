package dev.kedge.store.blocks;

import static dev.kedge.store.jooq.Tables.BLOCK;
import static dev.kedge.store.jooq.Tables.BOUNDARY_BLOCK;

import dev.kedge.cardano.block.Header;
import dev.kedge.store.batch.BlockBatch;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.SlotRange;
import dev.kedge.store.decoded.DecodedBlock;
import dev.kedge.store.sql.CopyRows;
import java.util.List;

/** The blocks, Byron's epoch boundary blocks, and the orphans that rollbacks leave. */
public final class BlockIndex extends ChainIndex<BlockBatch> {

    @Override
    public RowMaker prepare(BlockBatch batch) {
        return () -> {
            CopyRows blocks = new CopyRows(BLOCK);
            CopyRows boundaries = new CopyRows(BOUNDARY_BLOCK);
            for (DecodedBlock block : batch.blocks()) {
                Header header = block.header();
                CopyRows row = (header.boundary() ? boundaries : blocks)
                        .row()
                        .bigint(header.slot())
                        .bigint(header.height());
                if (!header.boundary()) {
                    row.integer(block.size())
                            .integer(block.transactionCount())
                            .smallint(header.era().number());
                }
                row.bytes(header.hash()).bytes(header.previous());
                if (header.boundary()) {
                    row.integer(block.size());
                }
            }
            return List.of(blocks, boundaries);
        };
    }

    /** Boundary blocks are left to the writer: whether one stays does not follow from the slot. */
    @Override
    protected List<String> moreUndo(long slot) {
        return List.of("DELETE FROM pruned WHERE slot > " + slot, """
                WITH undone AS (DELETE FROM block WHERE slot > %1$d RETURNING slot, hash),
                     line AS (SELECT * FROM undone UNION ALL (SELECT slot, hash FROM block WHERE slot <= %1$d ORDER BY slot DESC LIMIT 1)),
                     linked AS (SELECT slot, lag(slot) OVER chain, hash, lag(hash) OVER chain FROM line WINDOW chain AS (ORDER BY slot))
                INSERT INTO orphan SELECT * FROM linked WHERE slot > %1$d ON CONFLICT DO NOTHING""".formatted(slot));
    }

    @Override
    protected List<Invariant> moreInvariants() {
        return List.of(
                Invariant.of("Each block links to the one before", range -> """
                        SELECT first_position_of(slot) FROM (
                            SELECT *, lag(hash) OVER line AS before, lag(height) OVER line AS height_before
                            FROM (SELECT slot, height, hash, previous, 1 AS step FROM %s block
                                  UNION ALL SELECT slot, height, hash, previous, 0 FROM %s boundary) links
                            WINDOW line AS (ORDER BY slot, step)) linked, chain
                        WHERE slot >= %d AND CASE WHEN slot < 0 THEN hash <> genesis_hash
                                   ELSE coalesce(previous, genesis_hash) <> coalesce(before, base_hash)
                                        OR (height_before >= 0 AND height <> height_before + step)
                                        OR (before IS NULL AND base_hash = genesis_hash) END""".formatted(
                        withTheOneBefore(range, "block"), withTheOneBefore(range, "boundary_block"), range.first())),
                Invariant.of("Each block has its transactions, and no others exist", range ->
                                """
                        SELECT first_position_of(slot) FROM %s block
                        FULL JOIN (SELECT slot_of(position) AS slot, count(*), max(position - first_position_of(slot_of(position))) AS last FROM %s tx GROUP BY 1) held USING (slot)
                        WHERE CASE WHEN (SELECT match_digest IS NOT NULL FROM chain) THEN tx_count IS NULL OR last >= tx_count
                           ELSE tx_count IS DISTINCT FROM coalesce(count, 0) OR last <> count - 1 END""".formatted(range.blocks("block"), range.rows("tx")))
                        .exceptWherePruned());
    }

    private static String withTheOneBefore(SlotRange range, String table) {
        return "(%s UNION ALL (SELECT * FROM %s WHERE slot < %d ORDER BY slot DESC LIMIT 1))"
                .formatted(range.blocks(table), table, range.first());
    }
}
