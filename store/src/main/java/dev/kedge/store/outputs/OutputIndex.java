package dev.kedge.store.outputs;

import static dev.kedge.store.jooq.Tables.SPENT_OUTPUT;
import static dev.kedge.store.jooq.Tables.UTXO;
import static dev.kedge.store.jooq.Tables.VOUCHER_RETURN;

import dev.kedge.cardano.chain.Position;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.IndexTable;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.ResolvedTx;
import dev.kedge.store.batch.StoredOutput;
import dev.kedge.store.sql.CopyRows;
import java.util.List;

/** Outputs, unspent and spent. {@link InputResolver} has taken those that a batch spends out of the utxo table. */
public final class OutputIndex extends ChainIndex<IndexBatch> {
    public OutputIndex() {
        super(IndexTable.byPosition(UTXO), IndexTable.byPosition(VOUCHER_RETURN).checkedElsewhere());
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        return () -> {
            CopyRows unspent = new CopyRows(UTXO);
            batch.unspent()
                    .forEach((ref, output) -> addPlace(unspent.row().bigint(output.position()), output)
                            .bool(output.hasAssets())
                            .bool(output.locked())
                            .numeric(output.lovelace())
                            .bytes(ref.tx()));
            return List.of(batch.rows(SPENT_OUTPUT, OutputIndex::addSpent), unspent);
        };
    }

    @Override
    protected List<String> moreUndo(long slot) {
        return List.of("""
                WITH unspent AS (DELETE FROM spent_output WHERE %1$s > %3$d RETURNING *)
                INSERT INTO utxo (%2$s, tx_hash)
                SELECT %2$s, (SELECT hash FROM tx WHERE tx.position = unspent.position) FROM unspent WHERE position <= %3$d""".formatted(Spenders.POSITION, StoredOutput.COLUMNS, Position.lastOf(slot)));
    }

    @Override
    protected List<Invariant> moreInvariants() {
        return OutputInvariants.ALL;
    }

    private static void addSpent(ResolvedTx spender, CopyRows rows) {
        for (ResolvedTx.Input input : spender.inputs()) {
            if (input.isSpent()) {
                StoredOutput output = input.output();
                addPlace(rows.row().bigint(output.position()).bigint(spender.position()), output)
                        .smallint(Lifetime.level(Position.slot(output.position()), Position.slot(spender.position())))
                        .bool(output.hasAssets())
                        .bool(output.locked())
                        .numeric(output.lovelace());
            }
        }
    }

    /** Adds the columns that both tables have in a row: whose the output is, and where it lies in its transaction. */
    private static CopyRows addPlace(CopyRows row, StoredOutput output) {
        return row.bigint(output.addressId())
                .id(output.paymentId())
                .id(output.stakeId())
                .integer(output.index())
                .integer(output.cborStart())
                .integer(output.cborLength());
    }
}
