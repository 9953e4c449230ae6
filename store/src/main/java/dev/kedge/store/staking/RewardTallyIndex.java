package dev.kedge.store.staking;

import static dev.kedge.store.jooq.Tables.REWARD_TALLY;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.ledger.staking.RewardTally;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.IndexTable;
import dev.kedge.store.batch.ResolvedTx;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.sql.Sql;
import java.math.BigDecimal;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Stores each account's {@link RewardTally}, after each transaction that changes it. */
public final class RewardTallyIndex extends ChainIndex<IndexBatch> {
    /** Finds a row if the account's tally rises by the given amounts at the position. */
    private static final String RISES_BY = """
            SELECT FROM (SELECT * FROM reward_tally
                         WHERE staker_id = (SELECT id FROM credential WHERE bytes = ? LIMIT 1) AND position = ? OFFSET 0) tally
            LEFT JOIN LATERAL (SELECT * FROM reward_tally WHERE staker_id = tally.staker_id AND position < tally.position
                               ORDER BY position DESC LIMIT 1) earlier ON true
            WHERE (tally.withdrawn - coalesce(earlier.withdrawn, 0), tally.from_reserves - coalesce(earlier.from_reserves, 0),
                   tally.from_treasury - coalesce(earlier.from_treasury, 0)) = (?, ?, ?)""";

    private record Payment(long stakerId, long position, RewardTally added) {}

    public RewardTallyIndex() {
        super(IndexTable.bySlotOfPosition(REWARD_TALLY).outlastingPruning());
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        List<Payment> payments = new ArrayList<>();
        for (ResolvedTx resolved : batch.transactions()) {
            RewardTally.addedBy(resolved.tx())
                    .forEach((staker, added) ->
                            payments.add(new Payment(batch.ids().find(staker), resolved.position(), added)));
        }
        Long[] known = payments.stream()
                .map(Payment::stakerId)
                .filter(batch.ids()::isStored)
                .distinct()
                .toArray(Long[]::new);
        Map<Long, RewardTally> tallies =
                known.length == 0 ? new HashMap<>() : StoredRewards.asOf(batch::connection, known, Long.MAX_VALUE);
        return () -> {
            CopyRows rows = new CopyRows(REWARD_TALLY);
            for (Payment payment : payments) {
                RewardTally tally = tallies.merge(payment.stakerId, payment.added, RewardTally::plus);
                rows.row()
                        .bigint(payment.stakerId)
                        .bigint(payment.position)
                        .numeric(tally.withdrawn())
                        .numeric(tally.fromReserves())
                        .numeric(tally.fromTreasury());
            }
            return List.of(rows);
        };
    }

    /**
     * Compares the rows at a transaction with what it adds to each account. SQL cannot read that, so the verifier calls this as it decodes.
     *
     * @param storedRows how many rows of any account the table has at this position
     */
    public static boolean agrees(Connection connection, long position, Transaction tx, int storedRows) {
        Map<Credential, RewardTally> added = RewardTally.addedBy(tx);
        return added.size() == storedRows
                && added.entrySet().stream()
                        .allMatch(account -> rises(connection, account.getKey(), position, account.getValue()));
    }

    private static boolean rises(Connection connection, Credential staker, long position, RewardTally added) {
        return Sql.of(
                        RISES_BY,
                        staker.bytes(),
                        position,
                        new BigDecimal(added.withdrawn()),
                        new BigDecimal(added.fromReserves()),
                        new BigDecimal(added.fromTreasury()))
                .exists(connection);
    }
}
