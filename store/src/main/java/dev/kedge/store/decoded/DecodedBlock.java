package dev.kedge.store.decoded;

import dev.kedge.cardano.block.Block;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.block.Production;
import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.cardano.tx.Transaction;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.SortedMap;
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
        return whole(block.header(), block.size(), block.production(), block.transactions());
    }

    /** Decodes it for an index of these keys. */
    public static DecodedBlock of(Block block, MatchedKeys keys) {
        return keys.isEverything()
                ? of(block)
                : skimmed(block.header(), block.size(), block.production(), Skim.of(block, keys));
    }

    /**
     * Decodes a block from its stored transactions, by their places in it. That is enough for the derived tables alone.
     *
     * @param production needs only its issuer
     * @param total needed by a matched index, which has stored only some of the transactions
     */
    public static DecodedBlock ofStored(
            Header header,
            @Nullable Production production,
            SortedMap<Integer, Transaction> stored,
            MatchedKeys keys,
            @Nullable BlockTotal total) {
        if (!keys.isEverything()) {
            List<SkimmedTx> kept = new ArrayList<>();
            stored.forEach((index, tx) -> kept.add(SkimmedTx.of(index, tx, keys)));
            return skimmed(header, 0, null, new Skim(kept, total));
        }
        return whole(header, 0, production, stored.values());
    }

    /** Counts those that a matched index will not keep too. */
    public int transactionCount() {
        return skim == null ? transactions.size() : skim.transactions().size();
    }

    private static DecodedBlock whole(
            Header header, int size, @Nullable Production production, Collection<Transaction> all) {
        List<DecodedTx> decoded = all.stream().map(DecodedTx::of).toList();
        long heapBytes = decoded.stream().mapToLong(DecodedTx::heapBytes).sum();
        return new DecodedBlock(header, size, production, decoded, null, HEADER_BYTES + heapBytes);
    }

    private static DecodedBlock skimmed(Header header, int size, @Nullable Production production, Skim skim) {
        long heapBytes =
                skim.transactions().stream().mapToLong(SkimmedTx::heapBytes).sum();
        return new DecodedBlock(header, size, production, List.of(), skim, HEADER_BYTES + heapBytes);
    }
}
