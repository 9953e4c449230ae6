package dev.kedge.store.ledger;

import static dev.kedge.store.jooq.Tables.CREDIT_PAGE;

import dev.kedge.ledger.state.Accounts;
import dev.kedge.store.sql.CopyRows;
import java.sql.Connection;
import java.util.stream.IntStream;

/** All that each account has been paid, stored every few epochs so that a balance need not add up an account's whole past. */
final class CreditPages {
    static final int ACCOUNTS_TO_A_PAGE = 256;

    private static final int EPOCHS_APART = 8;

    private CreditPages() {}

    static boolean isDueIn(long epoch) {
        return epoch % EPOCHS_APART == 0;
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
