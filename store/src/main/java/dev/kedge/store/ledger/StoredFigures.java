package dev.kedge.store.ledger;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.block.Header;
import dev.kedge.ledger.state.Figures;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.Map;
import java.util.SortedMap;

/** The ledger's {@link Figures} as of any block: the last whole row, and the differences since. */
final class StoredFigures {
    private static final int BLOCKS_TO_A_WHOLE_ROW = 256;

    private static final String SINCE_WHOLE = """
            SELECT figures FROM ledger_figures WHERE slot <= ?
            AND slot >= (SELECT slot FROM ledger_figures WHERE whole AND slot + 0 <= ? ORDER BY slot + 0 DESC LIMIT 1)""";

    private StoredFigures() {}

    /** The height decides which rows are whole, so that it does not matter how the blocks are batched. */
    static void addRow(CopyRows rows, Header block, Figures figures) {
        SortedMap<Integer, Long> differences = figures.takeDifferences();
        boolean whole = block.slot() == Point.GENESIS_SLOT || block.height() % BLOCKS_TO_A_WHOLE_ROW == 0;
        if (whole || !differences.isEmpty()) {
            rows.row().bigint(block.slot()).bool(whole).bytes(encode(whole ? figures.all() : differences));
        }
    }

    static Figures asOf(Connection connection, long slot) {
        Figures figures = new Figures();
        Sql.of(SINCE_WHOLE, slot, slot).forEach(connection, 0, row -> addTo(figures, row.getBytes(1)));
        return figures;
    }

    static void addTo(Figures figures, byte[] row) {
        long[] numbers = Varints.read(row);
        for (int at = 0, index = 0; at < numbers.length; at += 2) {
            index += (int) numbers[at];
            figures.add(index, (numbers[at + 1] >>> 1) ^ -(numbers[at + 1] & 1));
        }
    }

    /** Each is its distance from the index before, and then its value with the sign in the lowest bit. */
    private static byte[] encode(SortedMap<Integer, Long> byIndex) {
        Varints out = new Varints();
        long before = 0;
        for (Map.Entry<Integer, Long> figure : byIndex.entrySet()) {
            long value = figure.getValue();
            out.add(figure.getKey() - before).add((value << 1) ^ (value >> (Long.SIZE - 1)));
            before = figure.getKey();
        }
        return out.toBytes();
    }
}
