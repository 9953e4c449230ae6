package dev.kedge.store.transactions;

import static dev.kedge.store.jooq.Tables.TX_CBOR;

import dev.kedge.store.batch.BlockBatch;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexTable;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.PruneStep;
import dev.kedge.store.sql.CopyRows;
import java.util.Iterator;
import java.util.List;

/** Each transaction's original bytes, compressed. */
public final class BytesIndex extends ChainIndex<BlockBatch> {

    public BytesIndex() {
        super(IndexTable.byPosition(TX_CBOR).checkedElsewhere());
    }

    @Override
    public RowMaker prepare(BlockBatch batch) {
        if (batch.transactions().isEmpty()) {
            return List::of;
        }
        ZstdFrames frames = new Dictionaries(batch).forBatch();
        return () -> {
            Iterator<byte[]> compressed = batch.transactions().parallelStream()
                    .map(placed -> frames.compress(placed.tx().cbor()))
                    .toList()
                    .iterator();
            CopyRows rows = new CopyRows(TX_CBOR);
            batch.transactions()
                    .forEach(placed ->
                            rows.row().bigint(placed.position()).nothing().bytes(compressed.next()));
            return List.of(rows);
        };
    }

    @Override
    public void prune(PruneStep step) {
        step.deleteRowsOfDropped(TX_CBOR.getName());
    }

    @Override
    protected List<Invariant> moreInvariants() {
        return List.of(Invariant.of(
                "Each transaction has its bytes", range -> """
                SELECT position FROM (SELECT position, true AS listed FROM %s tx) tx
                FULL JOIN (SELECT position, true AS stored FROM %s bytes WHERE num_nonnulls(cbor, zstd) = 1) bytes USING (position)
                WHERE listed IS NULL OR stored IS NULL""".formatted(range.rows("tx"), range.rows("tx_cbor"))));
    }
}
