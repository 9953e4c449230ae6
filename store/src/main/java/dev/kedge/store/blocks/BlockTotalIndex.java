package dev.kedge.store.blocks;

import static dev.kedge.store.jooq.Tables.BLOCK_TOTAL;
import static dev.kedge.store.jooq.Tables.TX;
import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.chain.Position;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.PlacedTx;
import dev.kedge.store.decoded.DecodedBlock;
import dev.kedge.store.decoded.Skim;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.upgrade.BackfillProgress;
import java.math.BigInteger;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The fees and the lovelace in the outputs of each block that has transactions. */
public final class BlockTotalIndex implements ChainIndex {
    private record Total(@Nullable BigInteger fees, BigInteger output) {
        Total plus(Total other) {
            return new Total(
                    fees == null || other.fees == null ? null : fees.add(other.fees), output.add(other.output));
        }
    }

    @Override
    public String name() {
        return BackfillProgress.BLOCK_TOTALS;
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        if (!batch.keys().isEverything()) {
            return () -> List.of(ofSkims(batch.blocks()));
        }
        Map<Long, Total> begun = takeBegun(batch);
        return () -> List.of(rows(batch, begun, PlacedTx::fee));
    }

    @Override
    public List<String> undoAfter(long slot) {
        return List.of("DELETE FROM block_total WHERE slot > " + slot);
    }

    @Override
    public List<Invariant> invariants() {
        return List.of(new Invariant("Each block's totals are those of its transactions", range ->
                """
                SELECT slot << 20 FROM %s total FULL JOIN
                    (SELECT position >> 20 AS slot, CASE WHEN count(fee) = count(*) THEN sum(fee) END AS paid FROM %s tx GROUP BY 1) paid
                    USING (slot)
                LEFT JOIN (SELECT position >> 20 AS slot, sum(lovelace) AS created FROM %s output GROUP BY 1) created USING (slot)
                WHERE (fees IS DISTINCT FROM paid OR output IS DISTINCT FROM coalesce(created, 0))
                  AND NOT EXISTS (SELECT FROM backfill WHERE name = 'block_totals')
                  AND (output IS NULL OR output < created OR (SELECT match_digest IS NULL FROM chain))""".formatted(range.blocks("block_total"), range.rows("tx"), range.created())));
    }

    /** The inputs of stored transactions are not looked up again, so their fees come from their rows. */
    @Override
    public void backfill(IndexBatch stored) throws SQLException {
        Map<Long, BigInteger> fees = stored.sql()
                .select(TX.POSITION, TX.FEE)
                .from(TX)
                .where(TX.POSITION.between(stored.firstPosition(), stored.lastPosition()), TX.FEE.isNotNull())
                .fetchMap(TX.POSITION, row -> row.value2().toBigIntegerExact());
        rows(stored, takeBegun(stored), placed -> fees.get(placed.position())).send(stored.connection());
    }

    /** A matched index lacks most of the transactions. */
    private static CopyRows ofSkims(List<DecodedBlock> blocks) {
        CopyRows rows = new CopyRows(BLOCK_TOTAL);
        for (DecodedBlock block : blocks) {
            Skim skim = requireNonNull(block.skim());
            if (!skim.transactions().isEmpty()) {
                rows.row().bigint(block.header().slot()).numeric(skim.fees()).numeric(skim.output());
            }
        }
        return rows;
    }

    /** A batch of stored transactions can start within a block. */
    private static Map<Long, Total> takeBegun(IndexBatch batch) {
        Map<Long, Total> begun = new LinkedHashMap<>();
        if (!batch.transactions().isEmpty() && Position.index(batch.firstPosition()) > 0) {
            batch.sql()
                    .deleteFrom(BLOCK_TOTAL)
                    .where(BLOCK_TOTAL.SLOT.eq(Position.slot(batch.firstPosition())))
                    .returningResult(BLOCK_TOTAL.SLOT, BLOCK_TOTAL.FEES, BLOCK_TOTAL.OUTPUT)
                    .fetch()
                    .forEach(row -> begun.put(
                            row.value1(),
                            new Total(
                                    row.value2() == null ? null : row.value2().toBigIntegerExact(),
                                    row.value3().toBigIntegerExact())));
        }
        return begun;
    }

    private static CopyRows rows(
            IndexBatch batch, Map<Long, Total> totals, Function<PlacedTx, @Nullable BigInteger> fee) {
        for (PlacedTx placed : batch.transactions()) {
            totals.merge(
                    Position.slot(placed.position()),
                    new Total(fee.apply(placed), placed.tx().producedLovelace()),
                    Total::plus);
        }
        CopyRows rows = new CopyRows(BLOCK_TOTAL);
        totals.forEach(
                (slot, total) -> rows.row().bigint(slot).numeric(total.fees()).numeric(total.output()));
        return rows;
    }
}
