package dev.kedge.api.http;

import dev.kedge.api.items.BlockReference;
import dev.kedge.api.items.Doc;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.RolledBackException;
import org.jspecify.annotations.Nullable;

/** What a {@code rolled_back} answer adds. */
public record Recovery(
        @Doc("With rolled_back: drop the rows whose slot is above this block's. If null, drop them all.") @Nullable
        BlockReference forkPoint,

        @Doc("With rolled_back: the cursor to go on with. Null if your own until or after is dead.") @Nullable
        String resumeCursor) {
    static Recovery of(RolledBackException rolledBack) {
        BlockRef fork = rolledBack.fork();
        return new Recovery(
                fork == null ? null : BlockReference.of(fork, rolledBack.timeline()), rolledBack.resumeCursor());
    }
}
