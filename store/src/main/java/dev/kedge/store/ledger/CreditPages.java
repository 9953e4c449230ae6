package dev.kedge.store.ledger;

import static dev.kedge.store.jooq.Tables.CREDIT_PAGE;

import com.carrotsearch.hppc.procedures.IntLongProcedure;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.Position;
import dev.kedge.ledger.state.Accounts;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.stream.IntStream;

/** All that each account has been paid, stored every few epochs so that a balance need not add up an account's whole past. */
final class CreditPages {
    static final int ACCOUNTS_TO_A_PAGE = 256;

    private static final int EPOCHS_APART = 8;
    private static final int ROWS_AT_ONCE = 2_000;

    private CreditPages() {}

    static boolean isDueIn(long epoch) {
        return epoch % EPOCHS_APART == 0;
    }

    /** Passes the totals that were last stored by one slot, and then each payment since, up to another slot. */
    static void forEachCredit(Connection connection, long storedBy, long lastSlot, IntLongProcedure credit) {
        long slot = Sql.of(
                        "SELECT coalesce(max(slot), ?) FROM credit_page WHERE page = 0 AND slot <= ?",
                        Point.GENESIS_SLOT,
                        storedBy)
                .fetch(connection, row -> row.getLong(1))
                .get(0);
        Sql.of("SELECT page, lovelace FROM credit_page WHERE slot + 0 = ?", slot)
                .forEach(connection, ROWS_AT_ONCE, row -> {
                    long[] totals = Varints.read(row.getBytes(2));
                    for (int at = 0; at < totals.length; at++) {
                        credit.apply(row.getInt(1) * ACCOUNTS_TO_A_PAGE + at, totals[at]);
                    }
                });
        long after = Position.lastOf(slot);
        long last = Position.lastOf(lastSlot);
        new WholeSnapshots(connection)
                .forEachReward(after + 1, last, entry -> credit.apply(entry.account(), entry.reward()));
        Sql.of("SELECT account, lovelace FROM payout WHERE position > ? AND position <= ?", after, last)
                .forEach(connection, ROWS_AT_ONCE, row -> credit.apply(row.getInt(1), row.getLong(2)));
    }

    static void write(Connection connection, long slot, Accounts accounts) {
        CopyRows pages = new CopyRows(CREDIT_PAGE);
        for (int first = 0; first < accounts.size(); first += ACCOUNTS_TO_A_PAGE) {
            Varints totals = new Varints();
            IntStream.range(first, Math.min(accounts.size(), first + ACCOUNTS_TO_A_PAGE))
                    .forEach(account -> totals.add(accounts.credited(account)));
            pages.row().bigint(slot).integer(first / ACCOUNTS_TO_A_PAGE).bytes(totals.toBytes());
        }
        pages.send(connection);
    }
}
