package dev.kedge.store.blocks;

import static dev.kedge.store.jooq.Tables.BLOCK_HEADER;

import dev.kedge.cardano.block.Production;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.decoded.DecodedBlock;
import dev.kedge.store.sql.CopyRows;
import java.util.List;

/** What each block's header says besides its place on the chain. No stored transaction tells it, so it has no backfill. */
public final class HeaderIndex implements ChainIndex {
    @Override
    public String name() {
        return "headers";
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        return () -> {
            CopyRows rows = new CopyRows(BLOCK_HEADER);
            for (DecodedBlock block : batch.blocks()) {
                Production made = block.production();
                if (made != null) {
                    rows.row()
                            .bigint(block.header().slot())
                            .bigint(made.counter())
                            .bigint(made.bodySize())
                            .bytes(made.issuer())
                            .bytesOrNull(made.vrfKey())
                            .bytesOrNull(made.operationalKey());
                }
            }
            return List.of(rows);
        };
    }

    @Override
    public List<String> undoAfter(long slot) {
        return List.of(
                "DELETE FROM block_header WHERE slot > " + slot, "DELETE FROM header_gap WHERE first_slot > " + slot);
    }

    @Override
    public List<Invariant> invariants() {
        return List.of(new Invariant("Each block has its header, and no others exist", range ->
                """
                SELECT slot << 20 FROM %s block FULL JOIN %s header USING (slot)
                WHERE hash IS NULL OR (issuer IS NULL AND slot >= 0 AND NOT EXISTS (SELECT FROM header_gap WHERE first_slot <= slot))""".formatted(range.blocks("block"), range.blocks("block_header"))));
    }
}
