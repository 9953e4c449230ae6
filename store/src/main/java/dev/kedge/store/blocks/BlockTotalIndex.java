package dev.kedge.store.blocks;

import java.sql.Connection;
import java.util.function.BiFunction;
import static dev.kedge.store.jooq.Tables.BLOCK_TOTAL;

import dev.kedge.cardano.chain.Position;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.IndexTable;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.ResolvedTx;
import dev.kedge.store.batch.SlotRange;
import dev.kedge.store.decoded.BlockTotal;
import dev.kedge.store.decoded.DecodedBlock;
import dev.kedge.store.sql.CopyRows;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The fees and the lovelace in the outputs of each block that has transactions. */
public final class BlockTotalIndex extends ChainIndex<IndexBatch> {
    public BlockTotalIndex() {
        super(IndexTable.bySlot(BLOCK_TOTAL));
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        return () -> {
            CopyRows rows = new CopyRows(BLOCK_TOTAL);
            totalsBySlot(batch)
                    .forEach((slot, total) ->
                            rows.row().bigint(slot).numeric(total.fees()).numeric(total.output()));
            return List.of(rows);
        };
    }

    /** Takes the subquery of a range's outputs. */
    public static Invariant addsUp(BiFunction<Connection, SlotRange, String> outputs) { return Invariant.ofUnpacked("Each block's totals are those of its transactions", (connection, range) ->
                """
                SELECT first_position_of(slot) FROM %s total FULL JOIN
                    (SELECT slot_of(position) AS slot, CASE WHEN count(fee) = count(*) THEN sum(fee) END AS paid FROM %s tx GROUP BY 1) paid
                    USING (slot)
                LEFT JOIN (SELECT slot_of(position) AS slot, sum(lovelace) AS created FROM %s output GROUP BY 1) created USING (slot)
                WHERE (fees IS DISTINCT FROM paid OR output IS DISTINCT FROM coalesce(created, 0))
                  AND (output IS NULL OR output < created OR (SELECT match_digest IS NULL FROM chain))""".formatted(range.blocks("block_total"), range.rows("tx"), outputs.apply(connection, range)));
    }

    private static Map<Long, BlockTotal> totalsBySlot(IndexBatch batch) {
        Map<Long, BlockTotal> totals = new LinkedHashMap<>();
        if (batch.keys().isEverything()) {
            for (ResolvedTx resolved : batch.transactions()) {
                var own = new BlockTotal(resolved.fee(), resolved.tx().producedLovelace());
                totals.merge(Position.slot(resolved.position()), own, BlockTotal::plus);
            }
        }
        // A matched index lacks most of the transactions, so its blocks bring their totals.
        for (DecodedBlock block : batch.blocks()) {
            if (block.skim() != null && block.skim().total() != null) {
                totals.put(block.header().slot(), block.skim().total());
            }
        }
        return totals;
    }
}
