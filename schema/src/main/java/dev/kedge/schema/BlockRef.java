package dev.kedge.schema;

import static dev.kedge.schema.jooq.Tables.BLOCK;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Point;
import org.jooq.Record;

/** A stored block, or the genesis pseudo-block. */
public record BlockRef(Hash hash, long slot, long height) {

    /** From a row that has these columns of the block table. */
    public static BlockRef of(Record row) {
        return new BlockRef(new Hash(row.get(BLOCK.HASH)), row.get(BLOCK.SLOT), row.get(BLOCK.HEIGHT));
    }

    public Point point() {
        return new Point(slot, hash);
    }
}
