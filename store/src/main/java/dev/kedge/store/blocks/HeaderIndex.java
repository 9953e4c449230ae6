package dev.kedge.store.blocks;

import static dev.kedge.store.jooq.Tables.BLOCK_HEADER;

import dev.kedge.cardano.block.Production;
import dev.kedge.store.batch.BlockBatch;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexTable;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.decoded.DecodedBlock;
import dev.kedge.store.sql.CopyRows;
import java.util.List;

/** What each block's header says besides its place on the chain.  */
public final class HeaderIndex extends ChainIndex<BlockBatch> {

    public HeaderIndex() {
        super(IndexTable.bySlot(BLOCK_HEADER));
    }

    @Override
    public RowMaker prepare(BlockBatch batch) {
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
                            .bytesOrNull(made.operationalKey())
                            .bytes(made.nonce());
                }
            }
            return List.of(rows);
        };
    }

    @Override
    protected List<String> moreUndo(long slot) {
        return List.of(
                "DELETE FROM header_gap WHERE first_slot > " + slot,
                "DELETE FROM nonce_gap WHERE first_slot > " + slot);
    }

    @Override
    protected List<Invariant> moreInvariants() {
        return List.of(Invariant.of("Each block has its header, and no others exist", range ->
                """
                SELECT first_position_of(slot) FROM %s block FULL JOIN %s header USING (slot)
                WHERE hash IS NULL OR (issuer IS NULL AND slot >= 0 AND NOT EXISTS (SELECT FROM header_gap WHERE first_slot <= slot))""".formatted(range.blocks("block"), range.blocks("block_header"))));
    }
}
