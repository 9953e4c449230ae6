package dev.kedge.cardano.block;

import dev.kedge.cardano.KedgeException;

/** A block from an era after the last one that this version reads. It is never skipped. */
public final class UnknownEraException extends KedgeException {
    UnknownEraException(long blockTag) {
        super(
                "the chain has entered an era that this version of Kedge cannot read (block tag " + blockTag
                        + (blockTag == 8 ? ", Dijkstra" : "")
                        + "). Indexing stops before that block, and what is indexed can still be read. Upgrade Kedge to go on.");
    }
}
