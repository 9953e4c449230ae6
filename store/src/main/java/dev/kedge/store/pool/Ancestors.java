package dev.kedge.store.pool;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.store.read.Snapshot;

/** Remembers what lies below recent blocks, which every first page asks. A block's hash fixes its past, so nothing expires. */
public final class Ancestors {
    private static final int MAX_KEPT = 1_000;

    private record Question(Hash block, int depth) {}

    private final Cache<Question, BlockRef> known =
            Caffeine.newBuilder().maximumSize(MAX_KEPT).executor(Runnable::run).build();

    public BlockRef of(Snapshot snapshot, BlockRef block, int depth) {
        Question question = new Question(block.hash(), depth);
        BlockRef ancestor = known.getIfPresent(question);
        if (ancestor == null) {
            ancestor = snapshot.nearestByHeight(block.height() - depth);
            known.put(question, ancestor);
        }
        return ancestor;
    }
}
