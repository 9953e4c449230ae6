package dev.kedge.store.history;

import dev.kedge.cardano.chain.Position;
import dev.kedge.store.packed.Leaves;
import dev.kedge.store.packed.Stretch;
import java.util.ArrayList;
import java.util.List;

/** What the writer and the verifier ask of the histories on behalf of other families of tables. */
public final class StoredHistory {
    private StoredHistory() {}

    /** The transactions after one slot and up to another that have one of these relations to a key. It passes all its other entries there. */
    public static List<Long> positions(Leaves leaves, long keyId, int relations, long afterSlot, long lastSlot) {
        List<Long> positions = new ArrayList<>();
        Stretch stretch = Stretch.ofPositions(
                HistoryEntries.prefixOf(keyId), Position.firstOf(afterSlot + 1), Position.lastOf(lastSlot));
        leaves.forEachPart(
                HistoryEntries.TREE,
                stretch,
                entries -> entries.stream()
                        .filter(entry -> (HistoryEntries.relationsIn(entry) & relations) != 0)
                        .forEach(entry -> positions.add(HistoryEntries.positionIn(entry))));
        return positions;
    }
}
