package dev.kedge.store.decoded;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Transaction;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A transaction on its way to a matched index. Most are strangers', so little is worked out and little is held: whether one
 * names a matched output is left to the writer, which alone knows what is unspent.
 *
 * @param index its place in the block
 * @param inputs the {@link #shortRef} of each input, collateral and reference input
 * @param decoded null unless it is kept whatever its inputs are
 * @param namesAKey false if it has been decoded for its pools' and DReps' certificates alone, or not at all
 * @param heapBytes as if it were decoded, since the writer may yet keep every one of a batch
 */
public record SkimmedTx(
        int index,
        Hash hash,
        byte[] cbor,
        long[] inputs,
        @Nullable DecodedTx decoded,
        boolean namesAKey,
        long heapBytes) {
    static SkimmedTx of(int index, Transaction tx, MatchedKeys keys) {
        long[] inputs = new long
                [tx.inputs().size() + tx.collateral().size() + tx.references().size()];
        int count = 0;
        for (List<OutputRef> refs : List.of(tx.inputs(), tx.collateral(), tx.references())) {
            for (OutputRef ref : refs) {
                inputs[count++] = shortRef(ref.tx().bytes(), ref.index());
            }
        }
        boolean namesAKey = keys.areNamedBy(tx);
        // A retirement ends delegations without naming the stakers.
        boolean kept = namesAKey || !tx.registrations().isEmpty();
        DecodedTx decoded = kept ? DecodedTx.of(tx, keys) : null;
        return new SkimmedTx(
                index,
                tx.hash(),
                tx.cbor(),
                inputs,
                decoded,
                namesAKey,
                decoded == null ? DecodedTx.heapBytesOf(tx) : decoded.heapBytes());
    }

    /** Stands for an output in 64 well-mixed bits. Two outputs can have the same. */
    public static long shortRef(byte[] txHash, int index) {
        return ByteBuffer.wrap(txHash).getLong() + index * 0x9e3779b97f4a7c15L;
    }

    /** Reads it again, unless it has been decoded. */
    public Transaction tx() {
        return decoded != null ? decoded.tx() : Transaction.decode(cbor, hash);
    }
}
