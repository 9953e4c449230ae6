package dev.kedge.store.balances;

import dev.kedge.cardano.chain.Position;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.SlotRange;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import org.jooq.exception.DataAccessException;

/** What must hold of the marks. Each stored balance is worked out again, from the mark before it and the outputs in between. */
final class MarkInvariants {
    private static final int FETCHED_AT_ONCE = 20;

    static final List<Invariant> ALL = List.of(
            Invariant.of(
                    "No balance is marked at a block that is gone", range -> """
                    SELECT first_position_of(slot) FROM balance_mark mark WHERE %s
                      AND NOT EXISTS (SELECT FROM block WHERE block.slot = mark.slot OFFSET 0)""".formatted(range.hasSlot("slot + 0"))),
            Invariant.ofPacked(
                    "Each marked balance is the sum of its owner's unspent outputs", MarkInvariants::wrongSums));

    private MarkInvariants() {}

    private static Invariant.Breaches wrongSums(Connection connection, SlotRange range) {
        LongSummaryStatistics wrong = new LongSummaryStatistics();
        String marks =
                "SELECT owner_id, role, detail, slot, spacing, balance, (SELECT max(slot) FROM block) FROM balance_mark WHERE %s AND balance IS NOT NULL";
        Sql.of(marks.formatted(range.hasSlot("slot + 0"))).forEach(connection, FETCHED_AT_ONCE, row -> {
            if (!agrees(connection, row)) {
                wrong.accept(Position.firstOf(row.getLong(4)));
            }
        });
        return Invariant.Breaches.at(wrong);
    }

    private static boolean agrees(Connection connection, ResultSet row) throws SQLException {
        try {
            BalanceMark mark = BalanceMark.of(row);
            var series = new BalanceMark.Series(mark.owner(), mark.detail());
            BalanceMark before = BalanceMark.latest(connection, List.of(series), mark.slot() - 1)
                    .get(0);
            Balance sum = BalanceReplay.readingWholeHistories(connection, row.getLong(7))
                    .from(before, mark.slot(), Long.MAX_VALUE);
            return Arrays.equals(sum.pack(), mark.packed());
        } catch (DataAccessException serverFailed) {
            throw serverFailed;
        } catch (RuntimeException unreadable) {
            // The mark before it, or the bytes of an output, may be damaged or missing.
            return false;
        }
    }
}
