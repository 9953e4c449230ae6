package dev.kedge.store.history;

import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.SlotRange;
import dev.kedge.store.keys.KeyIndex;
import dev.kedge.store.keys.KeyTable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** What must hold of the histories. A run is checked with the range in which it ends, though it may start in an earlier one. */
public final class HistoryInvariants {
    private static final int MOVEMENTS =
            Relation.mask(Relation.OUTPUT, Relation.OUTPUT_STAKE, Relation.INPUT, Relation.INPUT_STAKE);
    private static final String EXACT_MOVEMENTS = "Histories hold exactly the outputs created and spent";

    static final List<Invariant> ALL = List.of(
            Invariant.hasItsTransaction(range -> entries(runs(range))),
            Invariant.onceIndexed(
                    "The runs of a history end where they say, and do not overlap", HistoryInvariants::badRuns),
            Invariant.onceIndexed("Each history starts where its key is first seen", HistoryInvariants::badStarts));

    private HistoryInvariants() {}

    /** Takes the subqueries of the outputs that a range created, and of those that it spent. */
    public static Invariant holdMovements(Function<SlotRange, String> created, Function<SlotRange, String> spent) {
        return Invariant.onceIndexed(
                EXACT_MOVEMENTS, range -> badMovements(range, created.apply(range), spent.apply(range)));
    }

    /** Takes the subqueries of the outputs that the transaction at a position created, and of those that it spent. */
    public static Invariant holdEarlierMovements(UnaryOperator<String> createdBy, UnaryOperator<String> spentBy) {
        return Invariant.onceIndexed(EXACT_MOVEMENTS, range -> badEarlierMovements(range, createdBy, spentBy));
    }

    private static String runs(SlotRange range) {
        return range.rows("history_run", "last_position");
    }

    private static String entries(String runs) {
        return "(SELECT key_id, history_position(last_position, entry) AS position, (entry & %d)::integer AS relations FROM %s run, unnest(entries) entry)"
                .formatted(HistoryRun.ALL_RELATIONS, runs);
    }

    private static String badRuns(SlotRange range) {
        return """
                SELECT last_position FROM %s run,
                    LATERAL (SELECT min(at) AS oldest, max(at) AS newest, count(DISTINCT at),
                                    array_agg(at ORDER BY at) = array_agg(at ORDER BY place) AS in_order
                             FROM (SELECT history_position(last_position, entry) AS at, place
                                   FROM unnest(entries) WITH ORDINALITY stored(entry, place)) unpacked) held
                WHERE newest IS DISTINCT FROM last_position OR count <> cardinality(entries) OR NOT in_order
                   OR (SELECT count(*) FROM history_run other
                       WHERE other.key_id = run.key_id AND other.last_position BETWEEN oldest AND run.last_position) <> 1""".formatted(runs(range));
    }

    /** A reward address has no history: its credential has. */
    private static String badStarts(SlotRange range) {
        return """
                SELECT position FROM (SELECT position, is_reward, %1$s AS start FROM %2$s named OFFSET 0) named
                WHERE coalesce(start <> position, NOT is_reward)
                UNION ALL SELECT start FROM (SELECT key_id, %3$s AS start FROM (SELECT DISTINCT key_id FROM %4$s run) keyed OFFSET 0) history
                WHERE NOT %5$s""".formatted(
                        StoredHistory.startOf("named.id"),
                        KeyIndex.keysIn(range),
                        StoredHistory.startOf("keyed.key_id"),
                        runs(range),
                        isKeyOf(KeyTable.values()));
    }

    /**
     * The range's entries must be those that its outputs imply, unless they are an asset's or a policy's, which have the same bits.
     * They are in the runs that end in it, and for each key in one more.
     */
    private static String badMovements(SlotRange range, String created, String spent) {
        return """
                WITH implied AS MATERIALIZED (
                         SELECT key_id, position, bit_or(bit) AS bits
                         FROM (SELECT position, address_id, payment_id, stake_id, %1$d AS own_bit, %2$d AS stake_bit FROM %5$s created
                               UNION ALL SELECT spent_position, address_id, payment_id, stake_id, %3$d, %4$d FROM %6$s spent) moved,
                              LATERAL (VALUES (address_id, own_bit), (payment_id, own_bit), (stake_id, stake_bit)) part(key_id, bit)
                         WHERE key_id IS NOT NULL GROUP BY 1, 2),
                     ending_later AS MATERIALIZED (
                         SELECT (SELECT later FROM history_run later WHERE later.key_id = moved.key_id AND last_position > %9$d
                                 ORDER BY last_position LIMIT 1) AS run
                         FROM (SELECT DISTINCT key_id FROM implied) moved),
                     stored AS MATERIALIZED (
                         SELECT key_id, position, relations & %10$d AS bits FROM %11$s entry WHERE slot_of(position) BETWEEN %7$s AND %8$s),
                     differing AS MATERIALIZED (
                         SELECT key_id, position, implied.bits IS NOT NULL AS is_implied FROM implied FULL JOIN stored USING (key_id, position)
                         WHERE coalesce(implied.bits, 0) <> coalesce(stored.bits, 0))
                SELECT position FROM differing WHERE is_implied
                UNION ALL
                SELECT position FROM (SELECT key_id, min(position) AS position, %12$s AS start FROM differing WHERE NOT is_implied GROUP BY 1 OFFSET 0) history
                WHERE NOT %13$s""".formatted(
                Relation.OUTPUT.bit(),
                Relation.OUTPUT_STAKE.bit(),
                Relation.INPUT.bit(),
                Relation.INPUT_STAKE.bit(),
                created,
                spent,
                range.first(),
                range.last(),
                Position.lastOf(range.last()),
                MOVEMENTS,
                entries("(SELECT * FROM " + runs(range) + " ending_here UNION ALL SELECT (run).* FROM ending_later)"),
                StoredHistory.startOf("differing.key_id"),
                isKeyOf(KeyTable.ASSETS, KeyTable.POLICIES));
    }

    /** An entry from before the range was compared in its own, but only if its key moved something there. That is checked here. */
    private static String badEarlierMovements(
            SlotRange range, UnaryOperator<String> createdBy, UnaryOperator<String> spentBy) {
        String ofOwners = """
                (SELECT * FROM (SELECT *, %s AS start FROM %s long_run
                                WHERE slot_of(history_position(last_position, entries[1])) < %s OFFSET 0) history
                 WHERE NOT %s OFFSET 0)""".formatted(
                        StoredHistory.startOf("long_run.key_id"),
                        runs(range),
                        range.first(),
                        isKeyOf(KeyTable.ASSETS, KeyTable.POLICIES));
        return """
                SELECT position FROM %1$s earlier
                WHERE slot_of(position) < %2$s AND relations & %3$d <> 0 AND NOT CASE WHEN relations & %4$d <> 0
                    THEN EXISTS (SELECT FROM %5$s spent WHERE earlier.key_id IN (address_id, payment_id, stake_id) OFFSET 0)
                    ELSE EXISTS (SELECT FROM %6$s created WHERE earlier.key_id IN (address_id, payment_id, stake_id) OFFSET 0) END""".formatted(
                        entries(ofOwners),
                        range.first(),
                        MOVEMENTS,
                        Relation.mask(Relation.INPUT, Relation.INPUT_STAKE),
                        spentBy.apply("earlier.position"),
                        createdBy.apply("earlier.position"));
    }

    /** The condition that the row named history, with its key_id and start, belongs to a key in one of these tables. */
    private static String isKeyOf(KeyTable... tables) {
        return Arrays.stream(tables)
                .map(table ->
                        "EXISTS (SELECT FROM %s named WHERE named.position = history.start AND named.id = history.key_id OFFSET 0)"
                                .formatted(table.tableName()))
                .collect(Collectors.joining(" OR ", "(", ")"));
    }
}
