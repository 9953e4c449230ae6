package dev.kedge.store.ledger;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.ledger.model.ChainPlace;
import dev.kedge.ledger.model.Listed;
import dev.kedge.ledger.model.PoolStake;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.Figures;
import dev.kedge.query.coverage.Gap;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.read.Hit;
import dev.kedge.store.read.Merge;
import dev.kedge.store.read.OrderedIndex;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sql;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The ledger as of one block, as a request reads it. There is none to be had of a ledger that is absent or has stopped. */
public final class LedgerAt {
    private static final OrderedIndex LISTINGS =
            OrderedIndex.of("ledger_listing", "rank", "key").by("book");

    private static final String KEYS_AT = """
            SELECT key FROM unnest(?::bigint[], ?::int[]) wanted(at_position, at_rank), LATERAL (
                SELECT key FROM ledger_listing WHERE book = ? AND position = at_position AND rank = at_rank LIMIT 1) listed""";

    private final Snapshot snapshot;
    private final BlockRef until;
    private final StoredBooks books;
    private @Nullable Figures figures;
    private @Nullable GovernanceAt governance;

    private LedgerAt(Snapshot snapshot, BlockRef until) {
        this.snapshot = snapshot;
        this.until = until;
        books = new StoredBooks(snapshot, until.slot());
    }

    /** Throws the {@link Gap} if the index has no ledger that follows the chain. */
    public static LedgerAt of(Snapshot snapshot, BlockRef until) {
        snapshot.coverage().requireLedger();
        return new LedgerAt(snapshot, until);
    }

    /** Empty if the index has no ledger that follows the chain. */
    public static Optional<LedgerAt> find(Snapshot snapshot, BlockRef until) {
        return snapshot.coverage().ledger().isFollowing()
                ? Optional.of(new LedgerAt(snapshot, until))
                : Optional.empty();
    }

    public Snapshot snapshot() {
        return snapshot;
    }

    public BlockRef until() {
        return until;
    }

    /** The epoch of the block. In Byron the ledger has not entered it. */
    public long epoch() {
        return snapshot.network().timeline().epochOf(until.slot());
    }

    public Figures figures() {
        if (figures == null) {
            figures = StoredFigures.asOf(snapshot.connection(), until.slot());
        }
        return figures;
    }

    public GovernanceAt governance() {
        if (governance == null) {
            governance = new GovernanceAt(this);
        }
        return governance;
    }

    public <K, V> Optional<V> get(Book<K, V> book, K key) {
        return Optional.ofNullable(books.some(book, List.of(key)).get(key));
    }

    /** A key with no entry is left out. */
    public <K, V> Map<K, V> some(Book<K, V> book, Collection<K> keys) {
        return books.some(book, keys);
    }

    /** Its work grows with all the keys that the book has ever had. */
    public <K, V> NavigableMap<K, V> all(Book<K, V> book) {
        return books.startingWith(book, new byte[0]);
    }

    /** Lists a book's entries in the order in which the chain brought them, each as of the block. */
    public <K, V extends Listed> RowSource<Keyed<Map.Entry<K, V>>> list(Book<K, V> book) {
        return places(book)
                .map(hit -> new Keyed<>(hit.key(), book.keys().decode(hit.get(0, byte[].class))))
                .then(keys -> {
                    Map<K, V> values =
                            some(book, keys.stream().map(Keyed::value).toList());
                    return keys.stream()
                            .map(key -> new Keyed<>(
                                    key.key(), Map.entry(key.value(), requireNonNull(values.get(key.value())))))
                            .toList();
                });
    }

    /** The places of a book's list, each with its key as it is written. */
    RowSource<Hit> places(Book<?, ?> book) {
        return new Merge(snapshot, List.of(LISTINGS.lane(book.number(), 0, Range.upToSlot(until.slot()))));
    }

    /** The keys at some places of a book's list, in any order. */
    <K> List<K> keysAt(Book<K, ?> book, List<RowKey> places) {
        return snapshot.fetch(
                Sql.of(KEYS_AT, Sql.array(places, RowKey::position), Sql.ints(places, RowKey::ordinal), (short)
                        book.number()),
                row -> book.keys().decode(row.getBytes(1)));
    }

    /** Those of these keys that have an entry, each as {@link #list} gives it, in any order. */
    public <K, V extends Listed> List<Keyed<Map.Entry<K, V>>> listed(Book<K, V> book, Collection<K> keys) {
        return some(book, keys).entrySet().stream()
                .map(entry -> {
                    ChainPlace place = entry.getValue().firstSeen();
                    return new Keyed<>(new RowKey(place.position(), place.ordinal()), entry);
                })
                .toList();
    }

    /** Empty for an epoch of Byron, and for one that has not begun. */
    public Optional<ProtocolParameters> parametersOf(long epoch) {
        return epoch > epoch() ? Optional.empty() : books.parametersOf(epoch);
    }

    /** By epoch. An epoch is left out if it is Byron's, if it has not begun, or if a header before it is stored without its part. */
    public Map<Long, Hash> nonces(Collection<Long> epochs) {
        return snapshot.fetchMap(
                Sql.of(
                        "SELECT epoch, nonce FROM epoch_nonce WHERE epoch = ANY(?::bigint[]) AND slot + 0 <= ?",
                        Sql.array(epochs),
                        until.slot()),
                row -> row.getLong(1),
                row -> new Hash(row.getBytes(2)));
    }

    /** By number, those of these pools that have stake in the snapshot that is active in an epoch. */
    public Map<Integer, PoolStake> poolStakes(long epoch, Collection<Integer> pools) {
        Sql query = Sql.of("""
                SELECT pool, summary FROM snapshot_event JOIN pool_stake USING (position)
                WHERE epoch = ? AND NOT paid AND slot_of(snapshot_event.position) + 0 <= ? AND pool = ANY(?::int[])""", epoch, until.slot(), Sql.ints(pools, Integer::intValue));
        return snapshot.fetchMap(query, row -> row.getInt(1), row -> PoolStake.read(new CborReader(row.getBytes(2))));
    }

    /** The credentials of accounts, by their numbers. */
    public Map<Integer, Credential> accountIds(Stream<Integer> numbers) {
        return credentials("account", numbers);
    }

    /** The ids of pools, by their numbers. */
    public Map<Integer, Credential> poolIds(Stream<Integer> numbers) {
        return credentials("pool_number", numbers);
    }

    private Map<Integer, Credential> credentials(String table, Stream<Integer> numbers) {
        return snapshot.fetchMap(
                Sql.of("SELECT number, credential FROM " + table + " WHERE number = ANY(?::int[])", (Object)
                        numbers.distinct().mapToInt(Integer::intValue).toArray()),
                row -> row.getInt(1),
                row -> new Credential(row.getBytes(2)));
    }
}
