package dev.kedge.store.outputs;

import dev.kedge.cardano.chain.Position;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.SlotRange;
import dev.kedge.store.blocks.BlockTotalIndex;
import dev.kedge.store.history.HistoryInvariants;
import dev.kedge.store.history.StoredHistory;
import dev.kedge.store.keys.KeyIndex;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What must hold of the output tables, and between them and the families that are checked against their rows. */
public final class OutputInvariants {
    private static final String COLUMNS = "position, index, address_id, payment_id, stake_id, lovelace";

    /** The condition that leads to the outputs which outlived their block, through each level of a {@link Lifetime}. */
    private static final String IN_ANY_LEVEL = IntStream.range(1, Long.SIZE)
            .mapToObj(Integer::toString)
            .collect(Collectors.joining(",", "level > 0 AND level::integer = ANY('{", "}'::integer[])"));

    static final List<Invariant> ALL = List.of(
            Invariant.hasItsTransaction(OutputInvariants::spent),
            Invariant.of("Each output is stored once, and spent by a later transaction", OutputInvariants::badOutputs),
            KeyIndex.linksAddressesOf(OutputInvariants::created, StoredHistory::startOf),
            HistoryInvariants.holdMovements(OutputInvariants::created, OutputInvariants::spentByTransactions),
            HistoryInvariants.holdEarlierMovements(OutputInvariants::createdBy, OutputInvariants::spentBy),
            BlockTotalIndex.addsUp(OutputInvariants::created));

    private OutputInvariants() {}

    /** The subquery of the outputs that a range's transactions spent. */
    public static String spent(SlotRange range) {
        return "(SELECT * FROM spent_output WHERE %s OFFSET 0)".formatted(range.hasPosition(Spenders.POSITION));
    }

    /** The subquery of the outputs that a range's transactions created, whether they are spent or not. */
    public static String created(SlotRange range) {
        return """
                (SELECT %1$s FROM %2$s unspent
                 UNION ALL SELECT %1$s FROM %3$s in_own_block WHERE level = 0
                 UNION ALL (SELECT %1$s FROM spent_output WHERE %4$s AND %5$s OFFSET 0))""".formatted(COLUMNS, range.rows("utxo"), spent(range), IN_ANY_LEVEL, range.hasPosition("position"));
    }

    private static String spentByTransactions(SlotRange range) {
        return "(SELECT * FROM %s spent WHERE spent_position & %2$d <> %2$d)"
                .formatted(spent(range), Position.MAX_INDEX);
    }

    private static String spentBy(String position) {
        return "(SELECT * FROM spent_output WHERE %s = %s OFFSET 0)".formatted(Spenders.POSITION, position);
    }

    /** The likeliest place of an output comes first. */
    private static String createdBy(String position) {
        return """
                ((SELECT %1$s FROM spent_output WHERE %2$s AND position = %3$s OFFSET 0)
                 UNION ALL (SELECT %1$s FROM utxo WHERE position = %3$s OFFSET 0)
                 UNION ALL (SELECT %1$s FROM spent_output WHERE %4$s BETWEEN %3$s AND (%3$s | %5$d) AND position + 0 = %3$s OFFSET 0))""".formatted(COLUMNS, IN_ANY_LEVEL, position, Spenders.POSITION, Position.MAX_INDEX);
    }

    private static String badOutputs(SlotRange range) {
        return """
                SELECT position FROM %s output GROUP BY position, index HAVING count(*) > 1
                UNION ALL SELECT position FROM %s spent
                WHERE spent_position <= position OR NOT (EXISTS (SELECT FROM tx WHERE tx.position = spent_position OFFSET 0)
                       OR EXISTS (SELECT FROM voucher_return WHERE voucher_return.position = spent_position OFFSET 0))
                   OR level <> length(ltrim((slot_of(position) + 1 # slot_of(spent_position) + 1)::bit(64)::text, '0'))""".formatted(created(range), spent(range));
    }
}
