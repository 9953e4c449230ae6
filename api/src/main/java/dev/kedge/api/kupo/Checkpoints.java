package dev.kedge.api.kupo;

import dev.kedge.api.http.QueryString;
import dev.kedge.api.items.VisibleRows;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.store.read.Snapshot;
import java.util.List;
import java.util.stream.IntStream;

/** {@code /checkpoints}: blocks, as the points that a client can go on from. */
final class Checkpoints {
    record Checkpoint(long slotNo, String headerHash) {
        /** Kupo's slots start at 0, so genesis is shown there. */
        static Checkpoint of(BlockRef block) {
            return new Checkpoint(Math.max(0, block.slot()), block.hash().hex());
        }
    }

    private Checkpoints() {}

    /** The tip, and blocks ever further apart down to the deepest that a fork can reach. */
    static Object sample(KupoCall call) {
        return call.asOfTip((snapshot, tip) -> {
            int deepest = snapshot.network().securityParameter();
            long first = snapshot.blocks().firstBySlot(0).map(BlockRef::height).orElse(tip.height());
            List<BlockRef> blocks = IntStream.concat(
                            IntStream.iterate(0, depth -> depth < deepest, depth -> Math.max(1, 2 * depth)),
                            IntStream.of(deepest))
                    .mapToLong(depth -> Math.max(first, tip.height() - depth))
                    .distinct()
                    .mapToObj(snapshot::nearestByHeight)
                    .toList();
            return KupoAnswers.json(shown(snapshot, blocks));
        });
    }

    /** The last block up to a slot, or with {@code strict} the one in it. */
    static Object bySlot(KupoCall call) {
        long slot = call.slotArgument();
        boolean strict = QueryString.of(call.request()).flag("strict");
        return call.asOfTip((snapshot, tip) -> {
            List<BlockRef> found = snapshot
                    .blocks()
                    .lastBySlot(Math.min(slot, tip.slot()))
                    .filter(block -> !strict || block.slot() == slot)
                    .stream()
                    .toList();
            return KupoAnswers.json(shown(snapshot, found).stream().findFirst().orElse(null));
        });
    }

    private static List<Checkpoint> shown(Snapshot snapshot, List<BlockRef> blocks) {
        List<BlockRef> afterGenesis = blocks.stream()
                .filter(block -> block.slot() != Point.GENESIS_SLOT)
                .toList();
        return new VisibleRows(snapshot)
                .among(afterGenesis).stream().map(Checkpoint::of).toList();
    }
}
