package dev.kedge.store.pool;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.cardano.chain.Origin;
import dev.kedge.store.network.StoredMatch;
import dev.kedge.store.network.StoredOrigin;
import org.jooq.DSLContext;

/**
 * All that requests keep from one to the next. It is dropped when {@link IndexVersion#edition} changes.
 *
 * @param ancestors what lies below recent blocks, which every first page asks. A block's hash fixes its past, so none expires.
 */
record Edition(String name, Origin origin, MatchedKeys keys, Cache<Below, BlockRef> ancestors) {
    private static final int MOST_ANCESTORS = 1_000;

    record Below(Hash block, int depth) {}

    static Edition read(String name, DSLContext sql) {
        return new Edition(
                name,
                StoredOrigin.read(sql).orElseThrow(),
                StoredMatch.read(sql),
                Caffeine.newBuilder()
                        .maximumSize(MOST_ANCESTORS)
                        .executor(Runnable::run)
                        .build());
    }
}
