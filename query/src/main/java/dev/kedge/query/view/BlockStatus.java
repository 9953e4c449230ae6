package dev.kedge.query.view;

import dev.kedge.cardano.chain.BlockRef;
import org.jspecify.annotations.Nullable;

/** What has become of a block that a request names. */
public sealed interface BlockStatus {

    /** It is on the chain, so everything below it is as it was. */
    record Alive(BlockRef block) implements BlockStatus {}

    /**
     * It was rolled back.
     *
     * @param fork its highest ancestor that is on the chain; null if the fork is from before a partial index starts
     */
    record Orphaned(@Nullable BlockRef fork) implements BlockStatus {}

    /** This index has never held it. */
    record Unseen() implements BlockStatus {}

    default @Nullable BlockRef fork() {
        return null;
    }
}
