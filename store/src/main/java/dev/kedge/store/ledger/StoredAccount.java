package dev.kedge.store.ledger;

import dev.kedge.cardano.address.Credential;
import dev.kedge.ledger.model.Standing;
import dev.kedge.query.scan.Range;
import dev.kedge.store.sql.Sql;
import dev.kedge.store.staking.StoredRewards;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;

/**
 * An account that has been registered by some block.
 *
 * @param since the slot of its first registration
 */
public record StoredAccount(int number, Credential credential, long since) {
    private static final String FIND = """
            SELECT number, credential, slot FROM unnest(?::bytea[]) wanted(credential) JOIN account USING (credential) WHERE slot + 0 <= ?""";

    private static final String STANDING = """
            SELECT registered, deposit, pointer, late_epoch, was_registered FROM account_standing
            WHERE account = ? AND slot <= ? ORDER BY slot DESC LIMIT 1""";

    private static final String LAST_CREDITS =
            "SELECT slot, lovelace FROM credit_page WHERE page = ? AND slot <= ? ORDER BY slot DESC LIMIT 1";

    private static final int REWARDS_AT_ONCE = 100;

    /** Leaves out those that have never been registered. */
    public static List<StoredAccount> find(LedgerAt ledger, Collection<Credential> credentials) {
        return ledger.snapshot()
                .fetch(
                        Sql.of(
                                FIND,
                                Sql.bytes(Set.copyOf(credentials)),
                                ledger.until().slot()),
                        row -> new StoredAccount(row.getInt(1), new Credential(row.getBytes(2)), row.getLong(3)));
    }

    /** What a credential can withdraw. */
    public static long balanceOf(LedgerAt ledger, Credential staker) {
        return find(ledger, List.of(staker)).stream()
                .mapToLong(account -> account.credited(ledger)
                        - StoredRewards.of(ledger.snapshot(), staker, ledger.until())
                                .withdrawn()
                                .longValueExact())
                .sum();
    }

    public Standing standing(LedgerAt ledger) {
        return ledger.snapshot()
                .fetchFirst(Sql.of(STANDING, number, ledger.until().slot()), row -> standing(row, 1))
                .orElseThrow();
    }

    /** All that it has been paid. */
    public long credited(LedgerAt ledger) {
        record Total(long slot, long lovelace) {}
        int place = number % CreditPages.ACCOUNTS_TO_A_PAGE;
        Total stored = ledger.snapshot()
                .fetchFirst(
                        Sql.of(
                                LAST_CREDITS,
                                number / CreditPages.ACCOUNTS_TO_A_PAGE,
                                ledger.until().slot()),
                        row -> {
                            long[] totals = Varints.read(row.getBytes(2));
                            return new Total(row.getLong(1), place < totals.length ? totals[place] : 0);
                        })
                .orElse(new Total(since, 0));
        List<RewardRow> later = new ArrayList<>();
        RewardRow.ofAccounts(ledger, List.of(this))
                .forEach(Range.ofSlots(stored.slot + 1, ledger.until().slot()), REWARDS_AT_ONCE, later::addAll);
        return stored.lovelace + later.stream().mapToLong(RewardRow::lovelace).sum();
    }

    /** Reads the five columns from this one on. */
    static Standing standing(ResultSet row, int column) throws SQLException {
        return new Standing(
                row.getBoolean(column),
                row.getLong(column + 1),
                row.getLong(column + 2),
                row.getInt(column + 3),
                row.getBoolean(column + 4));
    }
}
