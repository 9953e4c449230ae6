package dev.kedge.indexer.index;

import dev.kedge.cardano.tx.Relation;
import dev.kedge.schema.HistoryRun;
import dev.kedge.schema.KeyTable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** What must hold of the histories. A run is checked with the range in which it ends, though it may start in an earlier one. */
final class HistoryInvariants {
    static final List<Invariant> ALL = List.of(
            Invariant.hasItsTransaction(HistoryInvariants::entries),
            Invariant.onceIndexed(
                    "The runs of a history end where they say, and do not overlap", HistoryInvariants::badRuns),
            Invariant.onceIndexed("Each history starts where its key is first seen", HistoryInvariants::badStarts),
            Invariant.onceIndexed(
                    "Histories hold exactly the outputs created and spent", HistoryInvariants::badMovements));

    private HistoryInvariants() {}

    /** Where the history of the key with this id starts. That leads to the key's row, which no index finds by its id. */
    static String startOf(String id) {
        return """
                (SELECT last_position - (SELECT max(entry) >> %d FROM unnest(entries) entry)
                 FROM history_run oldest WHERE oldest.key_id = %s ORDER BY last_position LIMIT 1)""".formatted(HistoryRun.RELATION_BITS, id);
    }

    private static String runs(SlotRange range) {
        return range.rows("history_run", "last_position");
    }

    private static String entries(SlotRange range) {
        return "(SELECT key_id, last_position - (entry >> %d) AS position, (entry & %d)::integer AS relations FROM %s run, unnest(entries) entry)"
                .formatted(HistoryRun.RELATION_BITS, HistoryRun.ALL_RELATIONS, runs(range));
    }

    private static String badRuns(SlotRange range) {
        return """
                SELECT last_position FROM %1$s run,
                    LATERAL (SELECT min(entry) >> %2$d AS newest, max(entry) >> %2$d AS oldest, count(DISTINCT entry >> %2$d) FROM unnest(entries) entry) ages
                WHERE newest IS DISTINCT FROM 0 OR count <> cardinality(entries)
                   OR (SELECT count(*) FROM history_run other
                       WHERE other.key_id = run.key_id AND other.last_position BETWEEN run.last_position - oldest AND run.last_position) <> 1""".formatted(runs(range), HistoryRun.RELATION_BITS);
    }

    /** A reward address has no history: its credential has. */
    private static String badStarts(SlotRange range) {
        return """
                SELECT position FROM (SELECT position, is_reward, %1$s AS start FROM %2$s named OFFSET 0) named
                WHERE coalesce(start <> position, NOT is_reward)
                UNION ALL SELECT start FROM (SELECT key_id, %3$s AS start FROM (SELECT DISTINCT key_id FROM %4$s run) keyed OFFSET 0) history
                WHERE NOT %5$s""".formatted(
                        startOf("named.id"),
                        KeyIndex.keysIn(range),
                        startOf("keyed.key_id"),
                        runs(range),
                        isKeyOf(KeyTable.values()));
    }

    /**
     * Each entry must be implied by the outputs, unless it is an asset's or a policy's, which have the same bits. And each output must
     * have its entries: here, or in a run that ends in a later range and is checked there.
     */
    private static String badMovements(SlotRange range) {
        SlotRange fromOldestEntry = new SlotRange("(TABLE oldest_slot)", range.last());
        return """
                WITH stored AS MATERIALIZED (SELECT key_id, position, relations & (%1$d | %2$d | %3$d | %4$d) AS bits FROM %5$s entry),
                     oldest_slot AS MATERIALIZED (SELECT least(min(position) >> 20, %10$s) FROM stored),
                     implied AS (
                         SELECT key_id, position, bit_or(bit) AS bits
                         FROM (SELECT position, address_id, payment_id, stake_id, %1$d AS own_bit, %2$d AS stake_bit FROM %6$s created
                               UNION ALL SELECT spent_position, address_id, payment_id, stake_id, %3$d, %4$d FROM %7$s spent) moved,
                              LATERAL (VALUES (address_id, own_bit), (payment_id, own_bit), (stake_id, stake_bit)) part(key_id, bit)
                         WHERE key_id IS NOT NULL GROUP BY 1, 2),
                     differing AS MATERIALIZED (
                         SELECT key_id, position, stored.bits IS NOT NULL AS is_stored FROM implied FULL JOIN stored USING (key_id, position)
                         WHERE coalesce(implied.bits, 0) <> coalesce(stored.bits, 0))
                SELECT position FROM (SELECT key_id, min(position) AS position, %8$s AS start FROM differing WHERE is_stored GROUP BY 1 OFFSET 0) history
                WHERE NOT %9$s
                UNION ALL SELECT position FROM differing WHERE NOT is_stored AND (position >> 20) >= %10$s AND NOT EXISTS (
                    SELECT FROM (SELECT * FROM history_run WHERE key_id = differing.key_id AND last_position >= differing.position
                                 ORDER BY last_position LIMIT 1) later, unnest(entries) entry
                    WHERE last_position - (entry >> %11$d) = differing.position AND (last_position >> 20) > %12$s OFFSET 0)""".formatted(
                        Relation.OUTPUT.bit(),
                        Relation.OUTPUT_STAKE.bit(),
                        Relation.INPUT.bit(),
                        Relation.INPUT_STAKE.bit(),
                        entries(range),
                        fromOldestEntry.created(),
                        fromOldestEntry.spent(),
                        startOf("differing.key_id"),
                        isKeyOf(KeyTable.ASSETS, KeyTable.POLICIES),
                        range.first(),
                        HistoryRun.RELATION_BITS,
                        range.last());
    }

    /** That the row named history, with its key_id and start, is of a key in one of these tables. */
    private static String isKeyOf(KeyTable... tables) {
        return Arrays.stream(tables)
                .map(table ->
                        "EXISTS (SELECT FROM %s named WHERE named.position = history.start AND named.id = history.key_id OFFSET 0)"
                                .formatted(table.tableName()))
                .collect(Collectors.joining(" OR ", "(", ")"));
    }
}
