package dev.kedge.store.ledger;

import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.ledger.state.Book;
import dev.kedge.store.read.Statements;
import dev.kedge.store.sql.Sql;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.commons.lang3.ArrayUtils;

/** Reads the ledger's {@link Book}s as of a slot. */
record StoredBooks(Statements index, long slot) {
    private static final String LAST_VERSION =
            "(SELECT value FROM ledger_entry WHERE book = %s AND key = %s AND slot <= ? ORDER BY slot DESC LIMIT 1)";

    private static final String SOME =
            "SELECT n, value FROM unnest(?::bytea[]) WITH ORDINALITY wanted(wanted_key, n), LATERAL "
                    + LAST_VERSION.formatted("?", "wanted_key") + " last WHERE value IS NOT NULL";

    /** It jumps from key to key, so it passes no entry's older versions. */
    private static final String IN_RANGE = """
            WITH RECURSIVE given(wanted, first, beyond) AS (SELECT ?::smallint, ?::bytea, ?::bytea),
            keys(each_key) AS (
                SELECT (SELECT key FROM ledger_entry WHERE book = wanted AND key >= first ORDER BY key LIMIT 1) FROM given
                UNION ALL SELECT (SELECT key FROM ledger_entry WHERE book = wanted AND key > each_key ORDER BY key LIMIT 1)
                FROM keys, given WHERE each_key < beyond)
            SELECT each_key, value FROM keys, given, LATERAL %s last WHERE each_key < beyond AND value IS NOT NULL""".formatted(LAST_VERSION.formatted("wanted", "each_key"));

    private static final String FLOOR =
            "SELECT value FROM ledger_entry WHERE book = ? AND key <= ? AND slot <= ? ORDER BY key DESC, slot DESC LIMIT 1";

    /** No key has this byte after a whole prefix, since no CBOR item starts with it. */
    private static final byte BEYOND = (byte) 0xff;

    private static final int ROWS_AT_ONCE = 1_000;

    <K, V> Map<K, V> some(Book<K, V> book, Collection<K> keys) {
        List<K> wanted = List.copyOf(keys);
        return Sql.of(SOME, Sql.bytes(wanted, book.keys()::encode), (short) book.number(), slot)
                .lookUp(index.connection(), wanted, row -> book.values().decode(row.getBytes(2)));
    }

    /** The entries whose keys, as they are written, start with these whole CBOR items. */
    <K, V> NavigableMap<K, V> startingWith(Book<K, V> book, byte[] prefix) {
        NavigableMap<K, V> entries = new TreeMap<>(book.order());
        Sql.of(IN_RANGE, (short) book.number(), prefix, ArrayUtils.add(prefix, BEYOND), slot)
                .forEach(
                        index.connection(),
                        ROWS_AT_ONCE,
                        row -> entries.put(
                                book.keys().decode(row.getBytes(1)),
                                book.values().decode(row.getBytes(2))));
        return entries;
    }

    /** The parameters of an epoch that the ledger has entered. */
    Optional<ProtocolParameters> parametersOf(long epoch) {
        return index.fetchFirst(
                Sql.of(
                        FLOOR,
                        (short) Book.PARAMETERS.number(),
                        Book.PARAMETERS.keys().encode(epoch),
                        slot),
                row -> Book.PARAMETERS.values().decode(row.getBytes(1)).inEpoch(epoch));
    }
}
