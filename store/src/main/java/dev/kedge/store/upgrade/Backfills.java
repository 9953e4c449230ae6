package dev.kedge.store.upgrade;

import static dev.kedge.store.jooq.Tables.BACKFILL;

import dev.kedge.cardano.chain.Position;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.PlacedTx;
import dev.kedge.store.holdings.MissingEnds;
import dev.kedge.store.keys.KeyIds;
import dev.kedge.store.network.StoredMatch;
import dev.kedge.store.network.StoredOrigin;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.write.Indexes;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.jooq.DSLContext;

/**
 * Fills the indexes that a migration has named in the backfill table. It runs on the writer's own session, between blocks,
 * so no fork can come in the middle of a step; and each step stores its progress with its rows.
 */
public record Backfills(Connection connection) {
    private record Remaining(String index, long next, long last) {}

    /** Fills one batch of every index that is furthest behind, with one reading of the transactions. False if none is left. */
    boolean step(long heapBytes) throws SQLException {
        DSLContext sql = Sessions.sql(connection);
        List<Remaining> all = sql.select(BACKFILL.NAME, BACKFILL.NEXT_POSITION, BACKFILL.LAST_POSITION)
                .from(BACKFILL)
                .orderBy(BACKFILL.NEXT_POSITION)
                .fetch(row -> new Remaining(row.value1(), row.value2(), row.value3()));
        if (all.isEmpty()) {
            return MissingEnds.fill(sql);
        }
        long first = all.get(0).next();
        long last = all.stream().mapToLong(Remaining::last).max().orElseThrow();
        List<PlacedTx> transactions = StoredTransactions.read(connection, first, last, heapBytes);
        long reached = transactions.isEmpty()
                ? last
                : transactions.get(transactions.size() - 1).position();
        IndexBatch batch = new IndexBatch(
                connection,
                new KeyIds(),
                StoredOrigin.read(sql).orElseThrow().partial(),
                StoredMatch.read(sql),
                List.of(),
                transactions);
        // In the order in which they are written, since one may read another's rows.
        for (ChainIndex index : Indexes.ALL) {
            for (Remaining remaining : all) {
                if (remaining.index().equals(index.name())) {
                    fill(
                            index,
                            batch.only(placed ->
                                    remaining.next() <= placed.position() && placed.position() <= remaining.last()));
                }
            }
        }
        sql.update(BACKFILL)
                .set(BACKFILL.NEXT_POSITION, reached + 1)
                .where(BACKFILL.NEXT_POSITION.le(reached))
                .execute();
        forgetFinished(sql);
        Indexes.catchUp(connection);
        return true;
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

    private static void fill(ChainIndex index, IndexBatch stored) throws SQLException {
        if (!stored.transactions().isEmpty()) {
            index.backfill(stored);
        }
    }

    private static void forgetFinished(DSLContext sql) {
        sql.deleteFrom(BACKFILL)
                .where(BACKFILL.NEXT_POSITION.gt(BACKFILL.LAST_POSITION))
                .execute();
    }
}
