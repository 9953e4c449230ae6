package dev.kedge.cardano.block;

import dev.kedge.cardano.KedgeException;

/** A block from an era, or from a revision of one, after the last that this version reads. It is never skipped. */
public sealed class UnknownEraException extends KedgeException permits UnsupportedBlockException {
    UnknownEraException(long blockTag) {
        this("the chain has entered an era that this version of Kedge cannot read (block tag " + blockTag + ")");
    }

    UnknownEraException(String cause) {
        super(cause
                + ". Indexing stops before that block, and what is indexed can still be read. Upgrade Kedge to go on.");
    }
}
