package dev.kedge.store.upgrade;

import static dev.kedge.store.jooq.Tables.BACKFILL;

import dev.kedge.cardano.chain.Position;
import dev.kedge.store.sql.Sessions;
import java.sql.Connection;
import org.jooq.DSLContext;

/**
 * Fills the indexes that a migration has named in the backfill table. It runs on the writer's own session, between blocks,
 * so no fork can come in the middle of a step; and each step stores its progress with its rows.
 */
public record Backfills(Connection connection) {

    /** No index has a backfill, so there is no step to take. */
    boolean step(long heapBytes) {
        return false;
    }

    /** What a rollback has undone needs no filling: the writer makes every row of the blocks that replace it. */
    public void endBy(long slot) {
        DSLContext sql = Sessions.sql(connection);
        if (sql.update(BACKFILL)
                        .set(BACKFILL.LAST_POSITION, Position.lastOf(slot))
                        .where(BACKFILL.LAST_POSITION.gt(Position.lastOf(slot)))
                        .execute()
                > 0) {
            forgetFinished(sql);
        }
    }

    private static void forgetFinished(DSLContext sql) {
        sql.deleteFrom(BACKFILL)
                .where(BACKFILL.NEXT_POSITION.gt(BACKFILL.LAST_POSITION))
                .execute();
    }
}
