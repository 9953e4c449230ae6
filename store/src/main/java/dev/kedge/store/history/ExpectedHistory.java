package dev.kedge.store.history;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.Hash;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.store.keys.KeyTable;
import dev.kedge.store.packed.Fields;
import dev.kedge.store.packed.Stretch;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sql;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Fetches what a read of some addresses' and credentials' histories will start with, in the round trip that finds their ids. A wrong
 * guess costs a trip, and changes no answer.
 */
public record ExpectedHistory(Snapshot snapshot, Collection<? extends Bytes> keys, int entries) {
    /** The leaves of many more would not all be kept until they are read. */
    private static final int MOST_KEYS = 100;

    private static final String POSITION_OF_TX =
            "(SELECT " + Fields.positionInSql("position") + " FROM tx WHERE hash = ? LIMIT 1)";

    public void within(Range range, Direction direction) {
        Stretch stretch = Stretch.ofTransactions(new byte[0], range);
        expect(Sql.of("?::bytea", (Object) stretch.from()), stretch.before(), direction);
    }

    /** The read goes up the chain from a transaction. */
    public void after(Hash tx) {
        expect(Sql.of(POSITION_OF_TX, (Object) tx.bytes()), Stretch.ALL.before(), Direction.ASCENDING);
    }

    /** The two ends are what follows a key's id. */
    private void expect(Sql from, byte[] before, Direction direction) {
        if (keys.size() > MOST_KEYS) {
            return;
        }
        Map<KeyTable, List<Bytes>> byTable = keys.stream()
                .filter(key -> !snapshot.scope().conceals(key))
                .distinct()
                .collect(Collectors.groupingBy(KeyTable::of, TreeMap::new, Collectors.toList()));
        String id = Fields.numberInSql("id");
        byTable.forEach((table, wanted) -> snapshot.leaves()
                .expectIn(
                        HistoryEntries.TREE,
                        Sql.of("SELECT " + id)
                                .then(" || ", from)
                                .then(
                                        ", ",
                                        Sql.of(
                                                id + " || ?::bytea FROM unnest(?::bytea[]) wanted(bytes) JOIN "
                                                        + table.tableName() + " USING (bytes)",
                                                before,
                                                Sql.bytes(wanted))),
                        direction,
                        Math.min(entries, 2 * entries / keys.size())));
    }
}
