package dev.kedge.store.staking;

import static dev.kedge.store.jooq.Tables.BACKFILL;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.upgrade.BackfillProgress;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Map;

/** Compares the rows of reward_tally at a transaction with what that transaction adds to each account. */
public final class StoredRewards implements AutoCloseable {
    /** Returns a row if the account's tally rises by the given amounts at the position. */
    private static final String RISES_BY = """
            SELECT FROM (SELECT * FROM reward_tally
                         WHERE staker_id = (SELECT id FROM credential WHERE bytes = ? LIMIT 1) AND position = ? OFFSET 0) tally
            LEFT JOIN LATERAL (SELECT * FROM reward_tally WHERE staker_id = tally.staker_id AND position < tally.position
                               ORDER BY position DESC LIMIT 1) earlier ON true
            WHERE (tally.withdrawn - coalesce(earlier.withdrawn, 0), tally.from_reserves - coalesce(earlier.from_reserves, 0),
                   tally.from_treasury - coalesce(earlier.from_treasury, 0)) = (?, ?, ?)""";

    private final PreparedStatement risesBy;

    /** An upgrade has yet to write the rows from this position on. */
    private final long firstUnfilled;

    public StoredRewards(Connection connection) throws SQLException {
        firstUnfilled = Sessions.sql(connection)
                .select(BACKFILL.NEXT_POSITION)
                .from(BACKFILL)
                .where(BACKFILL.NAME.eq(BackfillProgress.REWARD_TALLIES))
                .fetchOptional(BACKFILL.NEXT_POSITION)
                .orElse(Long.MAX_VALUE);
        risesBy = connection.prepareStatement(RISES_BY);
    }

    /** @param storedRows how many rows of any account the table has at this position */
    public boolean agree(long position, Transaction tx, int storedRows) throws SQLException {
        Map<Credential, RewardTally> added = position < firstUnfilled ? RewardTally.addedBy(tx) : Map.of();
        for (Map.Entry<Credential, RewardTally> account : added.entrySet()) {
            if (!rises(account.getKey(), position, account.getValue())) {
                return false;
            }
        }
        return added.size() == storedRows;
    }

    @Override
    public void close() throws SQLException {
        risesBy.close();
    }

    private boolean rises(Credential staker, long position, RewardTally added) throws SQLException {
        risesBy.setBytes(1, staker.bytes());
        risesBy.setLong(2, position);
        risesBy.setBigDecimal(3, new BigDecimal(added.withdrawn()));
        risesBy.setBigDecimal(4, new BigDecimal(added.fromReserves()));
        risesBy.setBigDecimal(5, new BigDecimal(added.fromTreasury()));
        try (ResultSet found = risesBy.executeQuery()) {
            return found.next();
        }
    }
}
