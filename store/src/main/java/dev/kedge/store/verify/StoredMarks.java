package dev.kedge.store.verify;

import dev.kedge.cardano.chain.Position;
import dev.kedge.store.balances.Balance;
import dev.kedge.store.balances.BalanceMark;
import dev.kedge.store.balances.BalanceReplay;
import dev.kedge.store.batch.SlotRange;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;

/** Works each stored balance out again, from the mark before it and the outputs in between. */
final class StoredMarks {
    private static final String INVARIANT = "Each marked balance is the sum of its owner's unspent outputs";

    private static final String MARKS = """
            SELECT owner_id, role, detail, slot, balance, (SELECT max(slot) FROM block) FROM balance_mark
            WHERE slot + 0 BETWEEN %s AND %s AND balance IS NOT NULL""";

    private StoredMarks() {}

    /** @param indexed false while a first sync has put off the B-trees that a replay reads */
    static Verifier.Check check(Connection connection, SlotRange range, boolean indexed) throws SQLException {
        if (!indexed) {
            return new Verifier.Check(INVARIANT, 0, null, false);
        }
        LongSummaryStatistics breaches = new LongSummaryStatistics();
        try (Statement statement = connection.createStatement()) {
            statement.setFetchSize(20);
            try (ResultSet row = statement.executeQuery(MARKS.formatted(range.first(), range.last()))) {
                while (row.next()) {
                    if (!agrees(connection, row)) {
                        breaches.accept(Position.firstOf(row.getLong(4)));
                    }
                }
            }
        }
        return Verifier.found(INVARIANT, breaches.getCount(), breaches.getCount() == 0 ? null : breaches.getMin());
    }

    private static boolean agrees(Connection connection, ResultSet row) throws SQLException {
        long slot = row.getLong(4);
        try {
            var series = new BalanceMark.Series(
                    new BalanceMark.Owner(row.getLong(1), BalanceMark.Role.of(row.getInt(2))),
                    Balance.Detail.of(row.getInt(3)));
            BalanceMark before =
                    BalanceMark.latest(connection, List.of(series), slot - 1).get(0);
            Balance sum = BalanceReplay.readingWholeHistories(connection, row.getLong(6))
                    .from(before, slot, Long.MAX_VALUE);
            return Arrays.equals(sum.pack(), row.getBytes(5));
        } catch (RuntimeException unreadable) {
            // The mark before it, or the bytes of an output, may be damaged or missing.
            return false;
        }
    }
}
