package dev.kedge.store.holdings;

import static dev.kedge.store.jooq.Tables.HOLDING_WINDOW;

import dev.kedge.cardano.Point;
import dev.kedge.store.balances.BalanceMark;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import org.jooq.DSLContext;

/**
 * The blocks that the holding tables can answer as of. Older ones are answered from {@link BalanceMark}s and outputs.
 *
 * @param horizon the slot of the oldest block. It follows the block k below the tip, and never goes back.
 * @param slot the slot of the newest block, which is the tip unless a first sync is under way
 */
public record HoldingWindow(long horizon, long slot) {
    public static final HoldingWindow EMPTY = new HoldingWindow(Point.GENESIS_SLOT - 1, Point.GENESIS_SLOT - 1);

    /** Lets tables that a first sync has left behind start this many blocks below the tip, and not k. The window then grows with the chain. */
    public static void startShort(DSLContext sql, int blocks) {
        sql.execute("""
                UPDATE holding_window SET horizon = block.slot FROM block
                WHERE height = (SELECT max(height) FROM block) - ? AND block.slot > greatest(holding_window.slot, horizon)""", blocks);
    }

    /** Requests tell the index's versions apart by who last wrote this row. A change that leaves the tip alone must write it too. */
    public static void touch(Connection connection) {
        Sql.of("UPDATE holding_window SET swept = swept").execute(connection);
    }

    public static HoldingWindow read(DSLContext sql) {
        return sql.select(HOLDING_WINDOW.HORIZON, HOLDING_WINDOW.SLOT)
                .from(HOLDING_WINDOW)
                .fetchSingle(row -> new HoldingWindow(row.value1(), row.value2()));
    }
}
