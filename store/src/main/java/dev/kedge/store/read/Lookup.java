package dev.kedge.store.read;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/**
 * One kind of thing that is found by its key, such as a block by its slot. A request asks the database for each key once, and can ask
 * before it needs the answer, so that the question travels with others.
 */
public final class Lookup<K, V> {
    private final int mostKept;
    private final BiFunction<Snapshot, List<K>, Supplier<Map<K, V>>> ask;

    /** What one request has asked for, of all kinds. */
    public static final class Memory {
        private final IdentityHashMap<Lookup<?, ?>, Map<?, ?>> byKind = new IdentityHashMap<>();
    }

    /**
     * @param mostKept how many keys a request remembers
     * @param ask queues the statement for some keys. Its answer is asked for once for each of them.
     */
    public Lookup(int mostKept, BiFunction<Snapshot, List<K>, Supplier<Map<K, V>>> ask) {
        this.mostKept = mostKept;
        this.ask = ask;
    }

    /** Leaves out the keys that nothing has. */
    public Map<K, V> all(Snapshot snapshot, Collection<? extends K> keys) {
        expect(snapshot, keys);
        Map<K, V> found = new HashMap<>();
        // Readers can add to the memory during the trip, and make it forget.
        Map<K, Supplier<Map<K, V>>> asked = asked(snapshot);
        Iterator<Supplier<Map<K, V>>> answers =
                keys.stream().map(asked::get).toList().iterator();
        for (K key : keys) {
            V value = answers.next().get().get(key);
            if (value != null) {
                found.put(key, value);
            }
        }
        return found;
    }

    public Optional<V> one(Snapshot snapshot, K key) {
        return Optional.ofNullable(all(snapshot, List.of(key)).get(key));
    }

    /** Asks for these keys with the request's next round trip. */
    public void expect(Snapshot snapshot, Collection<? extends K> keys) {
        Map<K, Supplier<Map<K, V>>> asked = asked(snapshot);
        Set<K> fresh = new LinkedHashSet<>();
        for (K key : keys) {
            if (!asked.containsKey(key)) {
                fresh.add(key);
            }
        }
        if (fresh.isEmpty()) {
            return;
        }
        if (asked.size() + fresh.size() > mostKept) {
            asked.keySet().retainAll(new HashSet<>(keys));
        }
        Supplier<Map<K, V>> answer = ask.apply(snapshot, List.copyOf(fresh));
        fresh.forEach(key -> asked.put(key, answer));
    }

    public boolean hasAskedFor(Snapshot snapshot, Collection<? extends K> keys) {
        return asked(snapshot).keySet().containsAll(keys);
    }

    /** Keeps what another statement has come upon. */
    public V remember(Snapshot snapshot, K key, V value) {
        Map<K, Supplier<Map<K, V>>> asked = asked(snapshot);
        if (asked.size() >= mostKept) {
            asked.clear();
        }
        Map<K, V> answer = Map.of(key, value);
        asked.put(key, () -> answer);
        return value;
    }

    @SuppressWarnings("unchecked") // Each kind files only its own map.
    private Map<K, Supplier<Map<K, V>>> asked(Snapshot snapshot) {
        return (Map<K, Supplier<Map<K, V>>>) snapshot.memory().byKind.computeIfAbsent(this, kind -> new HashMap<>());
    }
}
