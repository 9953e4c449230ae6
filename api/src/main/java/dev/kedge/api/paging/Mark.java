package dev.kedge.api.paging;

import dev.kedge.cardano.Hash;
import dev.kedge.schema.BlockRef;
import java.util.Arrays;

/** A block as a cursor names it: by its slot and the first 16 bytes of its hash. */
record Mark(long slot, byte[] hashStart) {
    static final int HASH_BYTES = 16;

    static Mark of(BlockRef block) {
        return new Mark(block.slot(), Arrays.copyOf(block.hash().bytes(), HASH_BYTES));
    }

    boolean names(Hash hash) {
        return Arrays.equals(hashStart, 0, HASH_BYTES, hash.bytes(), 0, HASH_BYTES);
    }
}
