package dev.kedge.store.decoded;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.Position;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The block that the next one must link to.
 *
 * @param slot unknown, like the height, for the block before a partial index
 */
public record ChainLink(
        Hash hash, @Nullable Long slot, @Nullable Long height, boolean boundary) {

    public static ChainLink of(Header header) {
        return new ChainLink(header.hash(), header.slot(), header.height(), header.boundary());
    }

    public static ChainLink of(BlockRef block) {
        return new ChainLink(block.hash(), block.slot(), block.height(), false);
    }

    public boolean isGenesis() {
        return slot != null && slot == Point.GENESIS_SLOT;
    }

    /** Whether the header names this block as the one before it. */
    public boolean isParentOf(Header next) {
        return next.previous() == null ? isGenesis() : hash.equals(next.previous());
    }

    /** Whether the header's place on a chain is after this block's. A boundary block comes first in its slot. */
    public boolean isBefore(Header next) {
        return slot == null || next.slot() > slot || (next.slot() == slot && boundary && !next.boundary());
    }

    /** Why the header cannot come next, if it cannot. */
    public Optional<String> objectionTo(Header next) {
        if (!isParentOf(next)) {
            return Optional.of("it follows " + (next.previous() == null ? "genesis" : "block " + next.previous())
                    + ", not " + this);
        }
        if (!isBefore(next) || next.slot() > Position.MAX_SLOT) {
            return Optional.of("its slot, " + next.slot() + ", cannot follow " + this);
        }
        boolean heightFits = height == null
                || (isGenesis() ? next.height() <= 1 : next.height() == height + (next.boundary() ? 0 : 1));
        return heightFits ? Optional.empty() : Optional.of("its height, " + next.height() + ", cannot follow " + this);
    }

    @Override
    public String toString() {
        if (isGenesis()) {
            return "genesis";
        }
        return "block " + hash + (height == null ? "" : " (height " + height + ", slot " + slot + ")");
    }
}
