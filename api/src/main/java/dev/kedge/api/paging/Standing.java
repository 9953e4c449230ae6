package dev.kedge.api.paging;

import dev.kedge.schema.BlockRef;
import org.jspecify.annotations.Nullable;

/** What has become of a block that a request names. */
public sealed interface Standing {

    /** It is on the chain, so everything below it is as it was. */
    record Alive(BlockRef block) implements Standing {}

    /**
     * It was rolled back.
     *
     * @param fork its highest ancestor that is on the chain; null if the fork is from before a partial index starts
     */
    record Orphaned(@Nullable BlockRef fork) implements Standing {}

    /** This index has never held it. */
    record Unseen() implements Standing {}

    default @Nullable BlockRef fork() {
        return null;
    }
}
