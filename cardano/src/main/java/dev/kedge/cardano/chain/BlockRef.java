package dev.kedge.cardano.chain;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Point;

/** A block on a chain, or the genesis pseudo-block. */
public record BlockRef(Hash hash, long slot, long height) {

    public BlockRef(Point point, long height) {
        this(point.hash(), point.slot(), height);
    }

    public Point point() {
        return new Point(slot, hash);
    }
}
