package dev.kedge.store.balances;

import static dev.kedge.store.jooq.Tables.BALANCE_MARK;
import static dev.kedge.store.jooq.Tables.BALANCE_MARK_PROGRESS;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.Position;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.outputs.Lifetime;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jooq.DSLContext;

/**
 * Stores {@link BalanceMark}s for the owners that have held many outputs. It is made from the output tables, and keeps nothing in memory.
 *
 * <p>A hash of its position gives each output a rarity: one in n has a rarity of n or more. Marks are made at the blocks that create or
 * spend a rare output of the owner's. So they are the same however the blocks were batched, and no count is kept for any owner.
 */
public final class BalanceMarkIndex extends ChainIndex<IndexBatch> {
    /** The rarity at which an owner that has marks gets another. */
    private static final int MARKED_RARITY = 128;

    /** The rarity of a new output at which an owner without marks is looked at. */
    private static final int COUNTED_RARITY = 256;

    /** An owner gets marks once it has this many unspent outputs. It keeps getting them, since a reader would otherwise pass what it once held. */
    private static final int MANY_OUTPUTS = 100;

    /** A long balance is stored less often, so that it takes this much for each output that is created or spent. */
    private static final int BYTES_TO_AN_OUTPUT = 16;

    /** This bounds the heap that a mark takes. */
    private static final int MOST_LINES = 50_000;

    private static final int FETCHED_AT_ONCE = 2_000;

    /** The rarity is the hash's lowest set bit. One high bit is set, so that there always is one. */
    private static final String OWNERS_AND_HASH =
            "address_id, payment_id, stake_id, hashint8extended(position, index) | (1::bigint << 40) AS hash";

    /** Finds a row if the owner's lanes for the slot have many entries, spent or not. That spares most owners a count. See {@link Lifetime}. */
    private static final String MAY_HOLD_MANY = """
            WHEN %1$d THEN EXISTS (
                (SELECT FROM utxo WHERE %2$s = id AND position < first_position_of(slot + 1) OFFSET 0)
                UNION ALL
                SELECT FROM generate_series(1, levels) wanted_level, LATERAL (
                    SELECT FROM spent_output WHERE %2$s = id AND level > 0 AND level = wanted_level::smallint
                      AND position >= first_position_of(((slot + 1) >> wanted_level << wanted_level) - 1)
                      AND position < first_position_of(slot + 1) OFFSET 0) lane
                OFFSET %3$d)""";

    /** Each owner and slot with a rare output in a range: the highest rarity, whether the owner has marks, and whether to count its outputs. */
    private static final String OCCASIONS = """
            SELECT id, role, slot, rarity, EXISTS (SELECT FROM balance_mark WHERE owner_id = id AND role = occasion.role OFFSET 0),
                   CASE WHEN rarity_of_new >= %3$d THEN CASE role %4$s END END
            FROM (SELECT ?::bigint, ?::bigint, ?::int OFFSET 0) wanted(first, last, levels), LATERAL (
                SELECT id, role, slot, max(rarity) AS rarity, max(rarity) FILTER (WHERE created) AS rarity_of_new
                FROM (SELECT position, NULL::bigint AS spent_position, %1$s FROM utxo WHERE position BETWEEN first AND last
                      UNION ALL
                      SELECT position, spent_position, %1$s FROM spent_output WHERE spent_position + 0 BETWEEN first AND last) output,
                    LATERAL (SELECT hash & -hash AS rarity) lowest_bit,
                    LATERAL (VALUES (slot_of(position), true), (slot_of(spent_position), false)) movement(slot, created),
                    LATERAL (VALUES (address_id, 0), (payment_id, 1), (stake_id, 2)) owner(id, role)
                WHERE hash & %2$d = 0 AND id IS NOT NULL AND slot BETWEEN slot_of(first) AND slot_of(last)
                GROUP BY 1, 2, 3) occasion
            ORDER BY 1, 2, 3""".formatted(
                    OWNERS_AND_HASH,
                    MARKED_RARITY - 1,
                    COUNTED_RARITY,
                    Arrays.stream(BalanceMark.Role.values())
                            .map(role -> MAY_HOLD_MANY.formatted(role.number(), role.column(), MANY_OUTPUTS - 1))
                            .collect(Collectors.joining(" ")));

    /** The output tables must end at the slot. */
    @Override
    public void catchUp(Connection connection, long slot) {
        DSLContext sql = Sessions.sql(connection);
        long first = sql.fetchSingle(BALANCE_MARK_PROGRESS).get(BALANCE_MARK_PROGRESS.SLOT) + 1;
        if (first > slot) {
            return;
        }
        BalanceReplay replay = BalanceReplay.readingWholeHistories(connection, slot);
        Set<BalanceMark.Owner> newlyMarked = new HashSet<>();
        Sql occasions = Sql.of(
                OCCASIONS, Position.firstOf(first), Position.lastOf(slot), Lifetime.level(Point.GENESIS_SLOT, slot));
        occasions.forEach(connection, FETCHED_AT_ONCE, row -> {
            var owner = new BalanceMark.Owner(row.getLong(1), BalanceMark.Role.of(row.getInt(2)));
            if (row.getBoolean(5)
                    || newlyMarked.contains(owner)
                    || (row.getBoolean(6) && holdsMany(replay, owner, row.getLong(3)))) {
                // The rows come owner by owner, so only the last one needs remembering.
                newlyMarked.clear();
                newlyMarked.add(owner);
                mark(replay, owner, row.getLong(3), row.getLong(4));
            }
        });
        sql.update(BALANCE_MARK_PROGRESS).set(BALANCE_MARK_PROGRESS.SLOT, slot).execute();
    }

    @Override
    protected List<String> moreUndo(long slot) {
        return List.of(
                "DELETE FROM balance_mark WHERE slot + 0 > " + slot,
                "UPDATE balance_mark_progress SET slot = coalesce((SELECT max(slot) FROM block WHERE slot <= %1$d), %2$d) WHERE slot > %1$d"
                        .formatted(slot, BalanceMark.START));
    }

    @Override
    protected List<Invariant> moreInvariants() {
        return MarkInvariants.ALL;
    }

    private static boolean holdsMany(BalanceReplay replay, BalanceMark.Owner owner, long slot) {
        return replay.from(BalanceMark.none(new BalanceMark.Series(owner, Balance.Detail.LOVELACE)), slot, MOST_LINES)
                        .outputs()
                >= MANY_OUTPUTS;
    }

    private static void mark(BalanceReplay replay, BalanceMark.Owner owner, long slot, long rarity) {
        List<BalanceMark.Series> series = Arrays.stream(Balance.Detail.values())
                .filter(detail ->
                        detail != Balance.Detail.ASSETS_BY_ADDRESS || owner.role() != BalanceMark.Role.ADDRESS)
                .map(detail -> new BalanceMark.Series(owner, detail))
                .toList();
        Map<Long, List<BalanceMark>> dueByStart = BalanceMark.latest(replay.connection(), series, slot).stream()
                .filter(last -> last.spacing() <= rarity)
                .collect(Collectors.groupingBy(BalanceMark::knownSlot));
        CopyRows rows = new CopyRows(BALANCE_MARK);
        for (List<BalanceMark> due : dueByStart.values()) {
            for (Balance balance : replay.from(due, slot, MOST_LINES)) {
                // The assets of a balance that has given up depend on the rows' order, so nothing stored may follow
                // from them.
                byte[] packed = balance.hasGivenUp() ? null : balance.pack();
                long spacing =
                        packed == null ? Math.max(MOST_LINES, balance.outputs()) : packed.length / BYTES_TO_AN_OUTPUT;
                boolean worthKeeping = spacing <= Math.max(MARKED_RARITY, balance.outputs());
                rows.row()
                        .bigint(owner.id())
                        .bigint(slot)
                        .bigint(spacing)
                        .smallint(owner.role().number())
                        .smallint(balance.detail().number())
                        .bytesOrNull(worthKeeping ? packed : null);
            }
        }
        rows.send(replay.connection());
    }
}
