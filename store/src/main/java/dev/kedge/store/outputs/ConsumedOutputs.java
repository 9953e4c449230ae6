package dev.kedge.store.outputs;

import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.ResolvedTx;
import dev.kedge.store.batch.StoredOutput;
import dev.kedge.store.transactions.StoredCbor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The contents of the outputs that a few of a batch's transactions spend, without those that a partial or a matched index lacks. */
public record ConsumedOutputs(IndexBatch batch) {
    private static final int INPUTS_AT_ONCE = 500;

    /** Decoded, outputs can take sixty times their size. */
    private static final int MOST_BYTES_OF_A_TX = 128 << 10;

    /** Passes each transaction with its outputs, or with null if they are too large to decode. */
    public void forEach(List<ResolvedTx> spenders, BiConsumer<ResolvedTx, @Nullable Map<OutputRef, Output>> action) {
        Map<Long, byte[]> inBatch = new HashMap<>();
        batch.transactions()
                .forEach(resolved ->
                        inBatch.put(resolved.position(), resolved.tx().cbor()));
        for (Iterator<ResolvedTx> left = spenders.iterator(); left.hasNext(); ) {
            List<ResolvedTx> some = new ArrayList<>();
            List<StoredOutput> earlier = new ArrayList<>();
            while (left.hasNext() && earlier.size() < INPUTS_AT_ONCE) {
                ResolvedTx spender = left.next();
                some.add(spender);
                spentBy(spender)
                        .map(ResolvedTx.Input::output)
                        .filter(output -> !inBatch.containsKey(output.position()))
                        .forEach(earlier::add);
            }
            Iterator<byte[]> stored =
                    StoredCbor.outputs(batch.connection(), earlier).iterator();
            for (ResolvedTx spender : some) {
                Map<OutputRef, Output> consumed = new HashMap<>();
                long bytes = 0;
                for (ResolvedTx.Input input : spentBy(spender).toList()) {
                    StoredOutput output = input.output();
                    byte[] creator = inBatch.get(output.position());
                    byte[] cbor = creator == null
                            ? stored.next()
                            : Arrays.copyOfRange(creator, output.cborStart(), output.cborStart() + output.cborLength());
                    bytes += cbor.length;
                    if (bytes <= MOST_BYTES_OF_A_TX) {
                        consumed.put(input.ref(), Output.decode(output.index(), Span.of(cbor)));
                    }
                }
                action.accept(spender, bytes <= MOST_BYTES_OF_A_TX ? consumed : null);
            }
        }
    }

    private static Stream<ResolvedTx.Input> spentBy(ResolvedTx spender) {
        return spender.inputs().stream().filter(ResolvedTx.Input::isSpent);
    }
}
