package dev.kedge.store.ledger;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.Credential;
import dev.kedge.ledger.model.Standing;
import dev.kedge.query.scan.Range;
import dev.kedge.store.sql.Sql;
import dev.kedge.store.staking.StoredRewards;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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

    private static final String LAST_CREDITS = """
            SELECT wanted, slot, lovelace FROM unnest(?::int[]) wanted, LATERAL (
                SELECT slot, lovelace FROM credit_page WHERE page = wanted AND slot <= ? ORDER BY slot DESC LIMIT 1) last""";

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
        return balancesOf(ledger, Set.of(staker)).getOrDefault(staker, 0L);
    }

    /** What each credential can withdraw. Leaves out those that have never been registered. */
    public static Map<Credential, Long> balancesOf(LedgerAt ledger, Collection<Credential> stakers) {
        List<StoredAccount> accounts = find(ledger, stakers);
        if (accounts.isEmpty()) {
            return Map.of();
        }
        Map<Credential, Long> balances = credited(ledger, accounts);
        StoredRewards.withdrawn(ledger.snapshot(), balances.keySet(), ledger.until())
                .forEach((staker, withdrawn) -> balances.merge(staker, -withdrawn, Long::sum));
        return balances;
    }

    public Standing standing(LedgerAt ledger) {
        return ledger.snapshot()
                .fetchFirst(Sql.of(STANDING, number, ledger.until().slot()), row -> standing(row, 1))
                .orElseThrow();
    }

    /** All that it has been paid. */
    public long credited(LedgerAt ledger) {
        return requireNonNull(credited(ledger, List.of(this)).get(credential));
    }

    /** All pages of credits are stored at the same slots, so an account whose page has none is younger than the last of those. */
    private static Map<Credential, Long> credited(LedgerAt ledger, List<StoredAccount> accounts) {
        record Page(long slot, long[] totals) {}
        int[] numbers = accounts.stream()
                .mapToInt(account -> account.number / CreditPages.ACCOUNTS_TO_A_PAGE)
                .distinct()
                .toArray();
        Map<Integer, Page> pages = ledger.snapshot()
                .fetchMap(
                        Sql.of(LAST_CREDITS, numbers, ledger.until().slot()),
                        row -> row.getInt(1),
                        row -> new Page(row.getLong(2), Varints.read(row.getBytes(3))));
        Map<Credential, Long> credited = new HashMap<>();
        for (StoredAccount account : accounts) {
            Page page = pages.get(account.number / CreditPages.ACCOUNTS_TO_A_PAGE);
            int place = account.number % CreditPages.ACCOUNTS_TO_A_PAGE;
            credited.put(account.credential, page != null && place < page.totals.length ? page.totals[place] : 0);
        }
        long stored = pages.values().stream()
                .mapToLong(Page::slot)
                .max()
                .orElseGet(() ->
                        accounts.stream().mapToLong(StoredAccount::since).min().orElseThrow());
        RewardRow.ofAccounts(ledger, accounts)
                .forEach(
                        Range.ofSlots(stored + 1, ledger.until().slot()),
                        REWARDS_AT_ONCE * accounts.size(),
                        rows -> rows.forEach(row -> credited.merge(row.account(), row.lovelace(), Long::sum)));
        return credited;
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
