package dev.kedge.ledger.state;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.ledger.model.Drep;
import dev.kedge.ledger.model.Government;
import dev.kedge.ledger.model.Pool;
import dev.kedge.ledger.model.StakeSnapshot;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** All that the ledger knows but the outputs themselves. The rules alter it only through {@link #change}. One thread may use it. */
public final class LedgerState {
    private final Figures figures = new Figures();
    private final Accounts accounts = new Accounts(figures);
    private final Holders holders = new Holders(accounts);
    private final IdentityHashMap<Book<?, ?>, NavigableMap<?, ?>> books = new IdentityHashMap<>();
    private final Map<Long, StakeSnapshot> snapshots = new HashMap<>();
    private List<Change> log = new ArrayList<>();

    public Figures figures() {
        return figures;
    }

    public Accounts accounts() {
        return accounts;
    }

    public Holders holders() {
        return holders;
    }

    public long get(Figure figure) {
        return figures.get(figure);
    }

    public <K, V> @Nullable V get(Book<K, V> book, K key) {
        return entries(book).get(key);
    }

    /** A view of the book. A rule that changes the book while it goes through it must take a {@link #copyOf}. */
    public <K, V> NavigableMap<K, V> book(Book<K, V> book) {
        return Collections.unmodifiableNavigableMap(entries(book));
    }

    public <K, V> NavigableMap<K, V> copyOf(Book<K, V> book) {
        return new TreeMap<>(entries(book));
    }

    /** Whether Byron is over. Before that the ledger has no epochs and no parameters. */
    public boolean hasStarted() {
        return !entries(Book.PARAMETERS).isEmpty();
    }

    public long epoch() {
        return get(Figure.EPOCH);
    }

    public ProtocolParameters parameters() {
        return parametersOf(epoch());
    }

    /** The epoch before the first has the same as the first. */
    public ProtocolParameters parametersOf(long epoch) {
        NavigableMap<Long, ProtocolParameters> byFirstEpoch = entries(Book.PARAMETERS);
        return requireNonNull(byFirstEpoch.floorEntry(Math.max(epoch, byFirstEpoch.firstKey())))
                .getValue()
                .inEpoch(epoch);
    }

    /** The snapshot that is active in the last epoch, in this one or in the next. The ledger calls them go, set and mark. */
    public StakeSnapshot snapshot(long activeEpoch) {
        return snapshots.getOrDefault(activeEpoch, StakeSnapshot.empty(activeEpoch));
    }

    /** Null unless it is registered now. */
    public @Nullable Pool registeredPool(Credential id) {
        Pool pool = get(Book.POOLS, id);
        return pool == null || pool.retired() ? null : pool;
    }

    /** Null unless it is registered now. */
    public @Nullable Drep registeredDrep(Credential id) {
        Drep drep = get(Book.DREPS, id);
        return drep != null && drep.registered() ? drep : null;
    }

    public Government government() {
        return Objects.requireNonNullElse(get(Book.GOVERNMENT, Book.ONLY), Government.NONE);
    }

    public void change(Change change) {
        change.apply(this);
        log.add(change);
    }

    /** Null removes the entry. */
    public <K, V> void put(Book<K, V> book, K key, @Nullable V value) {
        V before = get(book, key);
        if (!Objects.equals(before, value)) {
            change(new Change.Put<>(book, key, before, value));
        }
    }

    public <K, V> void removeIf(Book<K, V> book, Predicate<K> unwanted) {
        entries(book).keySet().stream().filter(unwanted).toList().forEach(key -> put(book, key, null));
    }

    public void add(Figure figure, long difference) {
        if (difference != 0) {
            change(new Change.Add(figure.index(), difference));
        }
    }

    public void set(Figure figure, long value) {
        add(figure, value - get(figure));
    }

    public void move(Figure from, Figure to, long lovelace) {
        add(from, -lovelace);
        add(to, lovelace);
    }

    /** A view of what {@link #takeChanges} would give. */
    public List<Change> latestChanges() {
        return Collections.unmodifiableList(log);
    }

    /** The changes since the last call, in order. */
    public List<Change> takeChanges() {
        List<Change> taken = log;
        log = new ArrayList<>();
        return taken;
    }

    /** Takes back the latest changes, as {@link #takeChanges} gave them. */
    public void undo(List<Change> changes) {
        for (int place = changes.size() - 1; place >= 0; place--) {
            changes.get(place).undo(this);
        }
    }

    <K, V> void set(Book<K, V> book, K key, @Nullable V value) {
        if (value == null) {
            entries(book).remove(key);
        } else {
            entries(book).put(key, value);
        }
    }

    void replaceSnapshot(StakeSnapshot gone, StakeSnapshot added) {
        snapshots.remove(gone.epoch());
        snapshots.put(added.epoch(), added);
    }

    @SuppressWarnings("unchecked") // Each map is filed under the book whose types it has.
    private <K, V> NavigableMap<K, V> entries(Book<K, V> book) {
        return (NavigableMap<K, V>) books.computeIfAbsent(book, first -> new TreeMap<K, V>(book.order()));
    }
}
