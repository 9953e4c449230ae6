package dev.kedge.store.write;

import static dev.kedge.store.jooq.Tables.SYNC_STATE;

import dev.kedge.cardano.chain.BlockRef;
import java.time.Duration;
import java.time.OffsetDateTime;
import org.jooq.DSLContext;
import org.jooq.Field;
import org.jooq.UpdateSetMoreStep;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** What the writer tells every instance's health check, through the database. */
public final class SyncReport {
    private static final Field<OffsetDateTime> NOW = DSL.field("clock_timestamp()", OffsetDateTime.class);

    private final WriterSession session;
    private final DSLContext sql;
    private @Nullable BlockRef nodeTip;
    private long heardAt;

    SyncReport(WriterSession session) {
        this.session = session;
        sql = session.sql();
    }

    /** Notes the node's tip, and how long ago it last sent anything, to be stored with the next blocks or the next beat. */
    public void hear(BlockRef node, Duration quiet) {
        nodeTip = node;
        heardAt = System.nanoTime() - quiet.toNanos();
    }

    /** Shows that the writer lives. */
    public void beat() {
        session.run(() -> store(sql.update(SYNC_STATE).set(SYNC_STATE.REPORTED_AT, NOW)));
    }

    /** Records why indexing cannot go on. The next block clears it. */
    public void fault(String cause) {
        session.run(() -> sql.update(SYNC_STATE).set(SYNC_STATE.FAULT, cause).execute());
    }

    /** It is called within the transaction that writes the blocks. Blocks from files say nothing of a node, or of a writer that follows one. */
    void blocksWritten() {
        var update = sql.update(SYNC_STATE).setNull(SYNC_STATE.FAULT);
        store(nodeTip == null ? update : update.set(SYNC_STATE.REPORTED_AT, NOW));
    }

    private int store(UpdateSetMoreStep<?> update) {
        BlockRef node = nodeTip;
        if (node == null) {
            return update.execute();
        }
        Field<OffsetDateTime> heard = DSL.field(
                "{0} - {1} * interval '1 microsecond'",
                OffsetDateTime.class, NOW, DSL.val((System.nanoTime() - heardAt) / 1_000));
        return update.set(SYNC_STATE.NODE_HEIGHT, node.height())
                .set(
                        SYNC_STATE.NODE_SLOT,
                        node.point().isGenesis() ? null : node.point().slot())
                .set(SYNC_STATE.HEARD_AT, heard)
                .execute();
    }
}
