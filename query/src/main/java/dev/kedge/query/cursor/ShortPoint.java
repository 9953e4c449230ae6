package dev.kedge.query.cursor;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.chain.BlockRef;
import java.util.Arrays;

/** A block as a cursor names it: by its slot and the first 16 bytes of its hash. */
public record ShortPoint(long slot, byte[] hashStart) {
    public static final int HASH_BYTES = 16;

    public static ShortPoint of(BlockRef block) {
        return new ShortPoint(block.slot(), Arrays.copyOf(block.hash().bytes(), HASH_BYTES));
    }

    public boolean names(Hash hash) {
        return Arrays.equals(hashStart, 0, HASH_BYTES, hash.bytes(), 0, HASH_BYTES);
    }
}
