package dev.kedge.store.decoded;

import dev.kedge.cardano.KedgeException;
import dev.kedge.cardano.block.Header;
import java.util.List;

/** A block that cannot be part of the stored chain. Nothing of its batch is written. */
public final class BadBlockException extends KedgeException {
    private final transient Header header;

    public BadBlockException(Header header, String why) {
        super("block " + header.hash() + " at slot " + header.slot() + " does not fit the chain: " + why);
        this.header = header;
    }

    /** If a block comes twice, the second copy is the one that cannot link. */
    public int placeIn(List<DecodedBlock> batch) {
        return batch.stream().map(DecodedBlock::header).toList().lastIndexOf(header);
    }
}
