package dev.kedge.indexer.index;

import static dev.kedge.schema.jooq.Tables.TX_CBOR;

import java.util.List;

/** Each transaction's original bytes. */
final class BytesIndex implements ChainIndex {
    @Override
    public String name() {
        return "bytes";
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        return () -> {
            CopyRows rows = new CopyRows(TX_CBOR);
            batch.transactions()
                    .forEach(placed -> rows.row()
                            .bigint(placed.position())
                            .bytes(placed.tx().cbor()));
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
                FULL JOIN (SELECT position, true AS stored FROM %s bytes) bytes USING (position)
                WHERE listed IS NULL OR stored IS NULL""".formatted(range.rows("tx"), range.rows("tx_cbor"))));
    }
}
