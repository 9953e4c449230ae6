package dev.kedge.store.decoded;

import dev.kedge.cardano.block.Block;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.block.Production;
import dev.kedge.cardano.chain.MatchedKeys;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A block that is ready to be written.
 *
 * @param transactions none for a matched index, which chooses among those of the skim
 * @param skim null for a full index
 * @param heapBytes an estimate of the heap that it takes until it is committed. Batches and queues are bounded by this.
 */
public record DecodedBlock(
        Header header,
        int size,
        @Nullable Production production,
        List<DecodedTx> transactions,
        @Nullable Skim skim,
        long heapBytes) {
    private static final int HEADER_BYTES = 800;

    public static DecodedBlock of(Block block) {
        List<DecodedTx> transactions =
                block.transactions().stream().map(DecodedTx::of).toList();
        return new DecodedBlock(
                block.header(),
                block.size(),
                block.production(),
                transactions,
                null,
                HEADER_BYTES
                        + transactions.stream().mapToLong(DecodedTx::heapBytes).sum());
    }

    /** For an index of these keys. */
    public static DecodedBlock of(Block block, MatchedKeys keys) {
        if (keys.isEverything()) {
            return of(block);
        }
        Skim skim = Skim.of(block, keys);
        return new DecodedBlock(
                block.header(), block.size(), block.production(), List.of(), skim, HEADER_BYTES + skim.heapBytes());
    }

    /** On the chain, whether they are kept or not. */
    public int transactionCount() {
        return skim == null ? transactions.size() : skim.transactions().size();
    }
}
