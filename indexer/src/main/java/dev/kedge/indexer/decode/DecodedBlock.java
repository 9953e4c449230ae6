package dev.kedge.indexer.decode;

import dev.kedge.cardano.block.Block;
import dev.kedge.cardano.block.Header;
import java.util.List;

/** A block that is ready to be written. */
public record DecodedBlock(Header header, int size, List<DecodedTx> transactions) {

    public static DecodedBlock of(Block block) {
        return new DecodedBlock(
                block.header(),
                block.size(),
                block.transactions().stream().map(DecodedTx::of).toList());
    }
}
