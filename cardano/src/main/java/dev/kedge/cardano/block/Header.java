package dev.kedge.cardano.block;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Point;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * What a block's header says.
 *
 * @param previous null in the first block of a network that has no Byron blocks
 * @param boundary a Byron epoch boundary block: it has the height of the block before, and can have the slot of the
 *     block after
 * @param networkMagic only Byron headers carry it
 */
public record Header(
        Era era,
        Hash hash,
        @Nullable Hash previous,
        long slot,
        long height,
        boolean boundary,
        OptionalLong networkMagic) {

    public Point point() {
        return new Point(slot, hash);
    }
}
