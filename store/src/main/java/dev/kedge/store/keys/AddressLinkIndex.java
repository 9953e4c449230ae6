package dev.kedge.store.keys;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.chain.Position;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.KeyIds;
import dev.kedge.store.batch.ResolvedTx;
import dev.kedge.store.batch.Rollback;
import dev.kedge.store.batch.TreeInvariant;
import dev.kedge.store.packed.Leaves;
import dev.kedge.store.packed.Tree;
import dev.kedge.store.packed.TreeChanges;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** The credentials of each address: see {@link AddressLinks}. */
public final class AddressLinkIndex extends ChainIndex<IndexBatch> {
    private static final int ADDRESSES_AT_ONCE = 5_000;

    private static final String LATER = """
            SELECT position, bytes FROM address WHERE position BETWEEN ? AND ? ORDER BY position FETCH FIRST ? ROWS WITH TIES""";

    @Override
    public List<Tree> trees() {
        return List.of(AddressLinks.TREE);
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        return () -> {
            TreeChanges links = new TreeChanges(AddressLinks.TREE);
            for (ResolvedTx resolved : batch.transactions()) {
                List<Address> addresses = resolved.newKeys().stream()
                        .filter(Address.class::isInstance)
                        .map(Address.class::cast)
                        .toList();
                if (!addresses.isEmpty()) {
                    AddressLinks.forEachEntry(resolved.position(), addresses, batch.ids()::find, links::put);
                }
            }
            return List.of(batch.forReaders(links));
        };
    }

    @Override
    public TreeInvariant treeInvariant() {
        return TreeInvariant.of(
                "Each address is linked to its credentials",
                recount -> forEachPart(
                        recount.connection(),
                        recount.afterSlot(),
                        recount.lastSlot(),
                        entries -> entries.forEach(entry -> recount.put(AddressLinks.TREE, entry))));
    }

    @Override
    public void undo(Rollback rollback) {
        forEachPart(rollback.connection(), rollback.slot(), Position.MAX_SLOT, entries -> {
            TreeChanges links = new TreeChanges(AddressLinks.TREE);
            entries.forEach(links::remove);
            links.send(rollback.connection());
        });
    }

    /** Works out again the entries of the addresses that were first seen after one slot and up to another, a bounded number at a time. */
    private static void forEachPart(
            Connection connection, long afterSlot, long lastSlot, Consumer<List<byte[]>> action) {
        for (long first = Position.firstOf(afterSlot + 1); ; ) {
            NavigableMap<Long, List<Address>> byPosition = new TreeMap<>();
            Sql.of(LATER, first, Position.lastOf(lastSlot), ADDRESSES_AT_ONCE)
                    .forEach(
                            connection,
                            0,
                            row -> byPosition
                                    .computeIfAbsent(row.getLong(1), position -> new ArrayList<>())
                                    .add(new Address(row.getBytes(2))));
            if (byPosition.isEmpty()) {
                return;
            }
            Map<Bytes, Long> ids = KeyTable.ids(
                    Leaves.on(connection),
                    byPosition.values().stream()
                            .flatMap(List::stream)
                            .flatMap(address -> address.credentials().stream())
                            .collect(Collectors.toSet()));
            List<byte[]> entries = new ArrayList<>();
            // Their ranks are in the order of their bytes.
            byPosition.forEach((position, addresses) -> AddressLinks.forEachEntry(
                    position,
                    addresses.stream().sorted().toList(),
                    key -> ids.getOrDefault(key, KeyIds.NONE),
                    entries::add));
            action.accept(entries);
            first = byPosition.lastKey() + 1;
        }
    }
}
