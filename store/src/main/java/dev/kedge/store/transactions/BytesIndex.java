package dev.kedge.store.transactions;

import static dev.kedge.store.jooq.Tables.TX_CBOR;

import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.sql.CopyRows;
import java.sql.SQLException;
import java.util.Iterator;
import java.util.List;

/** Each transaction's original bytes, compressed. */
public final class BytesIndex implements ChainIndex {
    @Override
    public String name() {
        return "bytes";
    }

    @Override
    public RowMaker prepare(IndexBatch batch) throws SQLException {
        if (batch.transactions().isEmpty()) {
            return List::of;
        }
        ZstdFrames frames = new Dictionaries(batch).forBatch().orElse(null);
        return () -> {
            CopyRows rows = new CopyRows(TX_CBOR);
            if (frames == null) {
                batch.transactions()
                        .forEach(placed -> rows.row()
                                .bigint(placed.position())
                                .bytes(placed.tx().cbor())
                                .nothing());
            } else {
                Iterator<byte[]> compressed = batch.transactions().parallelStream()
                        .map(placed -> frames.compress(placed.tx().cbor()))
                        .toList()
                        .iterator();
                batch.transactions()
                        .forEach(placed ->
                                rows.row().bigint(placed.position()).nothing().bytes(compressed.next()));
            }
            return List.of(rows);
        };
    }

    @Override
    public List<String> undoAfter(long slot) {
        return List.of(ChainIndex.deleteAfter(slot, "tx_cbor"));
    }

    @Override
    public List<Invariant> invariants() {
        return List.of(new Invariant(
                "Each transaction has its bytes", range -> """
                SELECT position FROM (SELECT position, true AS listed FROM %s tx) tx
                FULL JOIN (SELECT position, true AS stored FROM %s bytes WHERE num_nonnulls(cbor, zstd) = 1) bytes USING (position)
                WHERE listed IS NULL OR stored IS NULL""".formatted(range.rows("tx"), range.rows("tx_cbor"))));
    }
}
