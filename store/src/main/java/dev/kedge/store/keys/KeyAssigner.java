package dev.kedge.store.keys;

import dev.kedge.cardano.Bytes;
import dev.kedge.store.batch.BlockBatch;
import dev.kedge.store.batch.KeyIds;
import dev.kedge.store.batch.PlacedTx;
import dev.kedge.store.decoded.NamedKeys;
import dev.kedge.store.packed.Leaves;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/**
 * The first stage of a batch: it gives addresses, credentials, policies and assets their ids. It finds them in a bounded cache,
 * and then by one look-up for each kind. It must be dropped with a fork or a failed write.
 */
public final class KeyAssigner {
    private static final long GENERATION_BYTES =
            Math.min(256L << 20, Runtime.getRuntime().maxMemory() / 10);

    private static final Comparator<Bytes> BY_KIND_THEN_BYTES =
            Comparator.<Bytes, KeyTable>comparing(KeyTable::of).thenComparing(Comparator.naturalOrder());

    /** A transaction with the ids of its named keys, and those keys that it is the first to name. */
    public record KeyedTx(PlacedTx placed, long[] keyIds, List<Bytes> newKeys) {}

    public record KeyedBatch(KeyIds ids, List<KeyedTx> transactions) {}

    // The cache has two generations: what the current one does not use is dropped with the one before.
    private KeyIdTable current = new KeyIdTable();
    private KeyIdTable previous = new KeyIdTable();
    private long last = KeyIds.NONE;

    /** Looks the stored keys up. The supplier numbers the new ones, without the database. */
    public Supplier<KeyedBatch> prepare(BlockBatch batch) {
        if (last == KeyIds.NONE) {
            last = KeyTable.lastId(batch.connection());
        }
        if (current.heapBytes() > GENERATION_BYTES) {
            previous = current;
            current = new KeyIdTable();
        }
        Set<Bytes> missing = new HashSet<>();
        List<long[]> cachedIds = batch.transactions().stream()
                .map(placed -> cachedIds(placed.decoded().named(), missing))
                .toList();
        KeyTable.ids(Leaves.on(batch.connection()), missing).forEach(current::put);
        KeyIds ids = new KeyIds(current::get, last);
        return () -> {
            List<KeyedTx> keyed = new ArrayList<>(cachedIds.size());
            for (int i = 0; i < cachedIds.size(); i++) {
                keyed.add(assign(batch.transactions().get(i), cachedIds.get(i)));
            }
            return new KeyedBatch(ids, Collections.unmodifiableList(keyed));
        };
    }

    private long[] cachedIds(NamedKeys named, Set<Bytes> missing) {
        long[] ids = new long[named.size()];
        for (int i = 0; i < ids.length; i++) {
            Bytes key = named.key(i);
            ids[i] = current.get(key);
            if (ids[i] == KeyIds.NONE) {
                ids[i] = previous.get(key);
                if (ids[i] == KeyIds.NONE) {
                    missing.add(key);
                } else {
                    current.put(key, ids[i]);
                }
            }
        }
        return ids;
    }

    private KeyedTx assign(PlacedTx placed, long[] ids) {
        NamedKeys named = placed.decoded().named();
        List<Integer> fresh = new ArrayList<>();
        for (int i = 0; i < ids.length; i++) {
            ids[i] = ids[i] == KeyIds.NONE ? current.get(named.key(i)) : ids[i];
            if (ids[i] == KeyIds.NONE) {
                fresh.add(i);
            }
        }
        fresh.sort(Comparator.comparing(named::key, BY_KIND_THEN_BYTES));
        for (int i : fresh) {
            ids[i] = ++last;
            current.put(named.key(i), last);
        }
        return new KeyedTx(
                placed,
                ids,
                fresh.isEmpty() ? List.of() : fresh.stream().map(named::key).toList());
    }
}
