package dev.kedge.store.history;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.store.batch.KeyIds;
import dev.kedge.store.batch.StoredOutput;
import dev.kedge.store.decoded.Batch;
import dev.kedge.store.decoded.DecodedTx;
import dev.kedge.store.inputs.Inputs;
import dev.kedge.store.inputs.NamedOutput;
import dev.kedge.store.keys.KeyTable;
import dev.kedge.store.packed.Leaves;
import dev.kedge.store.sql.Sql;
import dev.kedge.store.transactions.StoredCbor;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** Works out again what stored transactions added to the histories and the totals. Those trees are by key, so nothing else finds a block's entries. */
record StoredTouchings(Connection connection, MatchedKeys keys) {
    private static final long HEAP_BYTES_AT_ONCE = Batch.DEFAULT_BYTES / 4;
    private static final int FETCHED_AT_ONCE = 200;

    private static final String BYTES =
            "SELECT position, " + StoredCbor.COLUMNS + " FROM tx_cbor WHERE position BETWEEN ? AND ? ORDER BY position";

    /** Passes the transactions after one slot and up to another, a bounded number at a time, with the ids of their keys. */
    void forEachPart(long afterSlot, long lastSlot, BiConsumer<List<Touching>, KeyIds> action) {
        for (long first = Position.firstOf(afterSlot + 1); ; ) {
            NavigableMap<Long, DecodedTx> part = decode(first, Position.lastOf(lastSlot));
            if (part.isEmpty()) {
                return;
            }
            pass(part, action);
            first = part.lastKey() + 1;
        }
    }

    private NavigableMap<Long, DecodedTx> decode(long first, long last) {
        NavigableMap<Long, DecodedTx> part = new TreeMap<>();
        LongAdder heapBytes = new LongAdder();
        Sql.of(BYTES, first, last).forEachWhile(connection, FETCHED_AT_ONCE, row -> {
            DecodedTx decoded = DecodedTx.of(Transaction.decode(StoredCbor.read(row, 2)), keys);
            part.put(row.getLong(1), decoded);
            heapBytes.add(decoded.heapBytes());
            return heapBytes.sum() < HEAP_BYTES_AT_ONCE;
        });
        return part;
    }

    private void pass(NavigableMap<Long, DecodedTx> part, BiConsumer<List<Touching>, KeyIds> action) {
        Set<Bytes> named = new HashSet<>();
        part.values()
                .forEach(tx -> IntStream.range(0, tx.named().size())
                        .mapToObj(tx.named()::key)
                        .forEach(named::add));
        Leaves leaves = Leaves.on(connection);
        Map<Bytes, Long> found = KeyTable.ids(leaves, named);
        KeyIds ids = new KeyIds(key -> found.getOrDefault(key, KeyIds.NONE), Long.MAX_VALUE);
        Map<Long, List<NamedOutput>> inputs = new Inputs(leaves).between(part.firstKey(), part.lastKey());

        List<Touching> touchings = new ArrayList<>();
        part.forEach((position, tx) -> touchings.add(new Touching(
                position,
                tx,
                IntStream.range(0, tx.named().size())
                        .mapToLong(place -> ids.find(tx.named().key(place)))
                        .toArray(),
                tx.tx().produces().stream()
                        .filter(keys::matches)
                        .map(output -> StoredOutput.of(position, output, ids))
                        .toList(),
                inputs.getOrDefault(position, List.of()))));
        action.accept(touchings, ids);
    }
}
