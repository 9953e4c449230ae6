package dev.kedge.store.blocks;

import static dev.kedge.store.jooq.Tables.BLOCK_TOTAL;
import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.cardano.chain.Position;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.IndexTable;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.ResolvedTx;
import dev.kedge.store.decoded.BlockTotal;
import dev.kedge.store.decoded.DecodedBlock;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.sql.Sql;
import java.math.BigInteger;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The fees and the lovelace in the outputs of each block that has transactions. */
public final class BlockTotalIndex extends ChainIndex<IndexBatch> {
    public static final String ADDS_UP = "Each block's totals are those of its transactions";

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

    /** The verifier compares the outputs as it decodes, through {@link #disagreeingWith}. */
    @Override
    protected List<Invariant> moreInvariants() {
        return List.of(Invariant.of(ADDS_UP, range -> """
                SELECT first_position_of(slot) FROM %s total FULL JOIN
                    (SELECT slot_of(position) AS slot, CASE WHEN count(fee) = count(*) THEN sum(fee) END AS paid, true AS has_transactions
                     FROM %s tx GROUP BY 1) paid USING (slot)
                WHERE output IS NULL
                   OR ((fees IS DISTINCT FROM paid OR has_transactions IS NULL) AND (SELECT match_digest IS NULL FROM chain))""".formatted(range.blocks("block_total"), range.rows("tx")))
                .exceptWherePruned());
    }

    /** The slots whose totals do not fit the lovelace that their stored transactions produced. A matched index has only some of those. */
    public static List<Long> disagreeingWith(
            Connection connection, Map<Long, BigInteger> producedBySlot, MatchedKeys keys) {
        List<Long> slots = new ArrayList<>();
        Sql.of("SELECT slot, output FROM block_total WHERE slot = ANY(?::bigint[])", Sql.array(producedBySlot.keySet()))
                .forEach(connection, 0, row -> {
                    int excess = row.getBigDecimal(2)
                            .toBigInteger()
                            .compareTo(requireNonNull(producedBySlot.get(row.getLong(1))));
                    if (excess < 0 || (excess > 0 && keys.isEverything())) {
                        slots.add(row.getLong(1));
                    }
                });
        return slots;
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
