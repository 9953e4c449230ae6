package dev.kedge.store.balances;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.tx.Output;
import dev.kedge.store.outputs.Lifetime;
import dev.kedge.store.outputs.Spenders;
import dev.kedge.store.transactions.StoredCbor;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Leads from a {@link BalanceMark} to the balance at a later block. It takes off the outputs that were unspent at the mark and are
 * spent by the block, and adds those that were created since and are not. An output that came and went in between is never decoded.
 */
public record BalanceReplay(Connection connection, long tipSlot, Spendings spendings) {
    private static final int ROWS_AT_ONCE = 200;

    private static final String COLUMNS =
            "position, cbor_start, cbor_length, has_assets, lovelace, payment_id = stake_id";

    private static final String SPENT = "SELECT " + COLUMNS + " FROM (SELECT * FROM spent_output WHERE "
            + Spenders.AMONG + " OFFSET 0) spent WHERE %s = ? AND position <= ?";

    // The values come through a subquery, so that the plan is the same for all of them. For the levels, see Lifetime.
    private static final String CREATED = """
            SELECT created.* FROM (SELECT ?::bigint, ?::bigint, ?::bigint, ?::smallint[], ?::bigint[] OFFSET 0) wanted(id, first, last, levels, starts), LATERAL (
                (SELECT %2$s FROM utxo WHERE %1$s = id AND position BETWEEN first AND last OFFSET 0)
                UNION ALL
                SELECT found.* FROM unnest(levels, starts) lane(wanted_level, start), LATERAL (
                    SELECT %2$s FROM spent_output
                    WHERE %1$s = id AND level > 0 AND level = wanted_level AND position BETWEEN greatest(first, start) AND last
                      AND spent_position > last OFFSET 0) found) created""";

    private static final String SPENDINGS = """
            SELECT position FROM (SELECT ?::bigint, ?::bigint, ?::bigint OFFSET 0) wanted(id, first, last), LATERAL (
                SELECT * FROM history_run WHERE key_id = id AND last_position BETWEEN first AND coalesce(
                    (SELECT last_position FROM history_run WHERE key_id = id AND last_position >= last ORDER BY 1 LIMIT 1), last) OFFSET 0) run,
            unnest(entries) entry, LATERAL (SELECT history_position(last_position, entry) AS position) unpacked
            WHERE entry & ? <> 0 AND position BETWEEN first AND last""";

    /** Finds the positions of the transactions that spent an owner's outputs, after one slot and up to another. */
    public interface Spendings {
        List<Long> of(BalanceMark.Owner owner, long afterSlot, long lastSlot) throws SQLException;
    }

    private record StoredAssets(StoredCbor.Part part, boolean bothParts) {}

    /** For going through all of an owner's marks, which passes each entry of its history about once. */
    public static BalanceReplay readingWholeHistories(Connection connection, long tipSlot) {
        return new BalanceReplay(connection, tipSlot, (owner, afterSlot, lastSlot) -> {
            List<Long> positions = new ArrayList<>();
            try (PreparedStatement query = connection.prepareStatement(SPENDINGS)) {
                bindRange(query, owner, afterSlot, lastSlot);
                query.setInt(4, owner.role().spendingBit());
                try (ResultSet row = query.executeQuery()) {
                    while (row.next()) {
                        positions.add(row.getLong(1));
                    }
                }
            }
            return positions;
        });
    }

    public Balance from(BalanceMark mark, long slot, long mostLines) throws SQLException {
        return from(List.of(mark), slot, mostLines).get(0);
    }

    /** The marks must have one owner and one {@link BalanceMark#knownSlot}. The balances are in their order. */
    public List<Balance> from(List<BalanceMark> marks, long slot, long mostLines) throws SQLException {
        BalanceMark.Owner owner = marks.get(0).owner();
        long known = marks.get(0).knownSlot();
        List<Balance> balances = marks.stream()
                .map(mark -> new Balance(mark.detail(), mark.packed(), mostLines))
                .toList();
        // Spending comes first, so a balance gives up only if it ends with too many lines, whatever the order of the
        // rows.
        if (known > BalanceMark.START) {
            takeOffSpent(owner, known, slot, balances);
        }
        addCreated(owner, known, slot, balances);
        return balances;
    }

    private void takeOffSpent(BalanceMark.Owner owner, long known, long slot, List<Balance> balances)
            throws SQLException {
        List<Long> spenders = spendings.of(owner, known, slot);
        for (int from = 0; from < spenders.size(); from += ROWS_AT_ONCE) {
            List<Long> some = spenders.subList(from, Math.min(spenders.size(), from + ROWS_AT_ONCE));
            try (PreparedStatement query =
                    connection.prepareStatement(SPENT.formatted(owner.role().column()))) {
                query.setObject(1, some.stream().mapToLong(Long::longValue).toArray());
                query.setObject(2, some.stream().mapToLong(Position::slot).toArray());
                query.setLong(3, owner.id());
                query.setLong(4, Position.lastOf(known));
                apply(query, -1, balances);
            }
        }
    }

    private void addCreated(BalanceMark.Owner owner, long known, long slot, List<Balance> balances)
            throws SQLException {
        int[] levels = IntStream.rangeClosed(1, Lifetime.level(Point.GENESIS_SLOT, tipSlot))
                .toArray();
        try (PreparedStatement query =
                connection.prepareStatement(CREATED.formatted(owner.role().column(), COLUMNS))) {
            bindRange(query, owner, known, slot);
            query.setObject(4, levels);
            query.setObject(
                    5,
                    Arrays.stream(levels)
                            .mapToLong(level -> Position.firstOf(Lifetime.windowStart(level, slot)))
                            .toArray());
            apply(query, 1, balances);
        }
    }

    private static void bindRange(PreparedStatement query, BalanceMark.Owner owner, long afterSlot, long lastSlot)
            throws SQLException {
        query.setLong(1, owner.id());
        query.setLong(2, Position.firstOf(afterSlot + 1));
        query.setLong(3, Position.lastOf(lastSlot));
    }

    private void apply(PreparedStatement query, int sign, List<Balance> balances) throws SQLException {
        List<StoredAssets> withAssets = new ArrayList<>();
        query.setFetchSize(ROWS_AT_ONCE);
        try (ResultSet row = query.executeQuery()) {
            while (row.next()) {
                boolean bothParts = row.getBoolean(6);
                for (Balance balance : balances) {
                    balance.addLovelace(bothParts, row.getBigDecimal(5).toBigIntegerExact(), sign);
                }
                if (row.getBoolean(4) && balances.stream().anyMatch(Balance::wantsAssets)) {
                    withAssets.add(new StoredAssets(
                            new StoredCbor.Part(row.getLong(1), row.getInt(2), row.getInt(3)), bothParts));
                }
                if (withAssets.size() == ROWS_AT_ONCE) {
                    applyAssets(withAssets, sign, balances);
                    withAssets.clear();
                }
            }
        }
        if (!withAssets.isEmpty()) {
            applyAssets(withAssets, sign, balances);
        }
    }

    private void applyAssets(List<StoredAssets> outputs, int sign, List<Balance> balances) throws SQLException {
        Iterator<byte[]> bytes = StoredCbor.parts(
                        connection, outputs.stream().map(StoredAssets::part).toList())
                .iterator();
        for (StoredAssets stored : outputs) {
            Output output = Output.decode(0, Span.of(bytes.next()));
            balances.forEach(balance -> balance.addAssets(stored.bothParts, output, sign));
        }
    }
}
