package dev.kedge.store.history;

import dev.kedge.cardano.tx.Relation;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.packed.FieldReader;
import dev.kedge.store.packed.Fields;
import dev.kedge.store.packed.Tree;
import dev.kedge.store.read.Hit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The format of the histories. An entry is a key's id, a transaction's position and the bits of its {@link Relation}s to that key. A leaf
 * that has one key alone is labelled with its id, and with the bits that any of its entries has.
 */
final class HistoryEntries {
    static final Tree TREE = Tree.of("history").labelledBy(HistoryEntries::labelOf);

    private HistoryEntries() {}

    static byte[] entry(long keyId, long position, int relations) {
        return Fields.of(keyId).position(position).number(relations).done();
    }

    static byte[] prefixOf(long keyId) {
        return Fields.of(keyId).done();
    }

    static long positionIn(byte[] entry) {
        return new FieldReader(entry).skip(1).position();
    }

    static int relationsIn(byte[] entry) {
        return new FieldReader(entry).skip(3).integer();
    }

    /** An entry as a row that shows only some of its bits. */
    static Hit hit(byte[] entry, int bits) {
        return new Hit(new RowKey(positionIn(entry), 0), relationsIn(entry) & bits);
    }

    /** Makes one entry of each key's: at its last position, and with all its relations. So a reader can tell what has been pruned. */
    static List<byte[]> tracesOf(List<byte[]> entries) {
        Map<Long, byte[]> traces = new LinkedHashMap<>();
        for (byte[] entry : entries) {
            long keyId = new FieldReader(entry).number();
            traces.merge(
                    keyId,
                    entry,
                    (earlier, later) -> entry(keyId, positionIn(later), relationsIn(earlier) | relationsIn(later)));
        }
        return List.copyOf(traces.values());
    }

    private static byte @Nullable [] labelOf(List<byte[]> entries) {
        long keyId = new FieldReader(entries.get(0)).number();
        if (keyId != new FieldReader(entries.get(entries.size() - 1)).number()) {
            return null;
        }
        int relations = 0;
        for (byte[] entry : entries) {
            relations |= relationsIn(entry);
        }
        return Fields.of(keyId, relations).done();
    }
}
