package dev.kedge.store.outputs;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.batch.StoredOutput;
import dev.kedge.store.inputs.Inputs;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.transactions.StoredCbor;
import dev.kedge.store.transactions.TxBytes;
import dev.kedge.store.transactions.TxPositions;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Where an output, or a certificate, lies in its transaction's stored bytes. */
public record OutputSlice(RowKey output, int start, int length) {
    private static final int BYTES_AT_ONCE = 256 << 10;
    private static final int OUTPUTS_AT_ONCE = 200;

    /** The outputs that the transactions at these positions consumed, of these owners if any are given. Those that a partial or a matched index lacks are left out. */
    static Map<OutputRef, OutputSlice> spentBy(Snapshot snapshot, List<Long> positions, Owners.@Nullable Ids owners) {
        List<OutputSlice> spent = consumedBy(snapshot, positions, owners);
        List<Long> earlier =
                spent.stream().map(slice -> slice.output.position()).distinct().toList();
        // Their bytes are read next, and come with their hashes.
        TxBytes.expectIfFew(snapshot, earlier);
        Map<Long, Hash> creators = hashesAt(snapshot, earlier);
        return spent.stream()
                .collect(Collectors.toMap(
                        slice -> new OutputRef(
                                requireNonNull(creators.get(slice.output.position())), slice.output.ordinal()),
                        slice -> slice));
    }

    private static Map<Long, Hash> hashesAt(Snapshot snapshot, List<Long> positions) {
        return TxBytes.atHand(snapshot, positions)
                .map(all ->
                        all.values().stream().collect(Collectors.toMap(TxBytes.Stored::position, TxBytes.Stored::hash)))
                .orElseGet(() -> TxPositions.hashesAt(snapshot, positions));
    }

    /** The outputs of {@link #spentBy} in no order, without looking up their references. */
    public static List<OutputSlice> consumedBy(Snapshot snapshot, List<Long> positions, Owners.@Nullable Ids owners) {
        return consumed(snapshot, positions, owners).stream()
                .map(OutputSlice::of)
                .toList();
    }

    static List<StoredOutput> consumed(Snapshot snapshot, List<Long> positions, Owners.@Nullable Ids owners) {
        positions.stream()
                .map(Position::slot)
                .filter(slot -> slot != Point.GENESIS_SLOT)
                .forEach(slot -> snapshot.coverage().requireKept(slot, "An input that this answer needs"));
        Predicate<StoredOutput> isOwned = owners == null ? output -> true : owners.ownership();
        List<StoredOutput> outputs = new ArrayList<>();
        new Inputs(snapshot.leaves()).forEachSpentBy(positions, spent -> {
            if (isOwned.test(spent.output())) {
                outputs.add(spent.output());
            }
        });
        return outputs;
    }

    static OutputSlice of(StoredOutput output) {
        return new OutputSlice(output.key(), output.cborStart(), output.cborLength());
    }

    /** The outputs in the same order, each decoded when it is reached. Nothing else of their transactions is decoded. The first
     * are fetched with the request's next round trip. */
    public static Iterator<Output> read(Snapshot snapshot, List<OutputSlice> slices) {
        return read(snapshot, slices, Output::decode);
    }

    /** Reads any parts of transactions in that way. Each is decoded from its ordinal and its bytes. */
    public static <T> Iterator<T> read(
            Snapshot snapshot, List<OutputSlice> slices, BiFunction<Integer, Span, T> decode) {
        return new Iterator<>() {
            private final Deque<byte[]> fetched = new ArrayDeque<>();
            private @Nullable Supplier<List<byte[]>> first = fetchFirst(snapshot, slices);
            private int next;

            @Override
            public boolean hasNext() {
                return next < slices.size();
            }

            @Override
            public T next() {
                if (fetched.isEmpty()) {
                    fetched.addAll(
                            (first != null ? first : fetchFirst(snapshot, slices.subList(next, slices.size()))).get());
                    first = null;
                }
                return decode.apply(slices.get(next++).output.ordinal(), Span.of(fetched.remove()));
            }
        };
    }

    private static Supplier<List<byte[]>> fetchFirst(Snapshot snapshot, List<OutputSlice> slices) {
        int count = 0;
        for (long bytes = 0; count < Math.min(slices.size(), OUTPUTS_AT_ONCE) && bytes < BYTES_AT_ONCE; count++) {
            bytes += slices.get(count).length;
        }
        List<StoredCbor.Part> parts = slices.subList(0, count).stream()
                .map(slice -> new StoredCbor.Part(slice.output.position(), slice.start, slice.length))
                .toList();
        return TxBytes.atHand(
                        snapshot, parts.stream().map(StoredCbor.Part::position).toList())
                .<Supplier<List<byte[]>>>map(all -> () -> parts.stream()
                        .map(part -> part.cutFrom(
                                requireNonNull(all.get(part.position())).cbor()))
                        .toList())
                .orElseGet(() -> StoredCbor.partsLater(snapshot, parts));
    }
}
