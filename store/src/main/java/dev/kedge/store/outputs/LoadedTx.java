package dev.kedge.store.outputs;

import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.query.Problem;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.batch.StoredOutput;
import dev.kedge.store.inputs.Inputs;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.read.PageBytes;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.transactions.TxBytes;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A transaction decoded from its stored bytes.
 *
 * @param consumed in the order written, if they were asked for. Those that a partial or a matched index lacks are left out.
 */
public record LoadedTx(RowKey key, Transaction tx, Map<OutputRef, Output> consumed) implements Row {
    /** Each is a read at a place of its own, however small it is. */
    private static final int INPUTS_TO_A_PAGE = 2_000;
    /** A page may be full before any more are reached. */
    private static final int EXPECTED = 100;

    /** Hundreds of inputs can each hold the same thousand assets. */
    private static final long LARGEST_ROW = 8 * PageBytes.LIMIT;

    /** The transactions of the first rows, in the same order: of all, unless they fill {@link PageBytes a page} before. */
    public static List<LoadedTx> first(Snapshot snapshot, List<? extends Row> rows, boolean withConsumed) {
        return first(snapshot, rows, withConsumed, null);
    }

    /** Fetches what {@link #first} would start with, in the request's next round trip. */
    public static void expect(Snapshot snapshot, List<? extends Row> rows, boolean withConsumed) {
        List<Long> first = positions(rows.subList(0, Math.min(rows.size(), EXPECTED)));
        TxBytes.expect(snapshot, first);
        // The inputs of more could fill the page, and the rest would have been read in vain.
        if (withConsumed && rows.size() <= EXPECTED / 2) {
            new Inputs(snapshot.leaves()).expectSpentBy(first);
        }
    }

    /** One transaction with its consumed outputs. The same round trip brings what {@link TxBytes#resolve} needs for its other inputs. */
    public static LoadedTx withInputs(Snapshot snapshot, Row row) {
        LoadedTx bare = first(snapshot, List.of(row), false).get(0);
        TxBytes.expectNamed(snapshot, bare.tx.namedOutputs().map(OutputRef::tx).collect(Collectors.toSet()));
        return firstWithConsumed(snapshot, List.of(bare), null).get(0);
    }

    private static List<LoadedTx> first(
            Snapshot snapshot, List<? extends Row> rows, boolean withConsumed, Owners.@Nullable Ids inputsOf) {
        Iterator<Transaction> stored = TxBytes.at(snapshot, positions(rows));
        List<LoadedTx> loaded = new ArrayList<>();
        PageBytes page = new PageBytes();
        for (int inputs = 0; stored.hasNext() && !page.isFull() && inputs < INPUTS_TO_A_PAGE; ) {
            Transaction tx = stored.next();
            loaded.add(new LoadedTx(rows.get(loaded.size()).key(), tx, Map.of()));
            page.add(PageBytes.of(tx));
            inputs += withConsumed ? tx.consumes().size() : 0;
        }
        return withConsumed && !loaded.isEmpty() ? firstWithConsumed(snapshot, loaded, inputsOf) : loaded;
    }

    private static List<LoadedTx> firstWithConsumed(
            Snapshot snapshot, List<LoadedTx> bare, Owners.@Nullable Ids inputsOf) {
        Map<OutputRef, OutputSlice> slices = OutputSlice.spentBy(snapshot, positions(bare), inputsOf);
        Iterator<Output> outputs = OutputSlice.read(
                snapshot,
                bare.stream()
                        .flatMap(one -> one.tx.consumes().stream())
                        .map(slices::get)
                        .filter(Objects::nonNull)
                        .toList());
        List<LoadedTx> loaded = new ArrayList<>();
        for (PageBytes page = new PageBytes(); loaded.size() < bare.size() && !page.isFull(); ) {
            loaded.add(bare.get(loaded.size()).consuming(slices.keySet(), outputs, page));
        }
        return loaded;
    }

    private LoadedTx consuming(Set<OutputRef> known, Iterator<Output> outputs, PageBytes page) {
        Map<OutputRef, Output> inputs = new LinkedHashMap<>();
        long bytes = PageBytes.of(tx);
        for (OutputRef ref : tx.consumes()) {
            if (known.contains(ref)) {
                Output output = outputs.next();
                inputs.put(ref, output);
                bytes += PageBytes.of(output);
            }
            if (bytes > LARGEST_ROW) {
                throw new Problem(
                        Problem.Code.TOO_COSTLY,
                        "The inputs of transaction " + tx.hash()
                                + " hold more than this server has the memory to show. Ask without inputs, or ask its operator for a larger heap.");
            }
        }
        page.add(bytes);
        return new LoadedTx(key, tx, inputs);
    }

    private static List<Long> positions(List<? extends Row> rows) {
        return rows.stream().map(row -> row.key().position()).toList();
    }

    /** The lovelace that it consumed; null if the index lacks some. */
    public @Nullable BigInteger consumedLovelace() {
        return hasAllInputs()
                ? consumed.values().stream().map(Output::lovelace).reduce(BigInteger.ZERO, BigInteger::add)
                : null;
    }

    /** The same without loading the outputs. */
    public @Nullable BigInteger lookUpConsumedLovelace(Snapshot snapshot) {
        List<StoredOutput> spent = OutputSlice.consumed(snapshot, List.of(key.position()), null);
        return spent.size() == tx.consumes().size()
                ? spent.stream().map(StoredOutput::lovelace).reduce(BigInteger.ZERO, BigInteger::add)
                : null;
    }

    public boolean hasAllInputs() {
        return consumed.size() == tx.consumes().size();
    }

    /** A row for each of the parts that a function finds in each transaction, keyed by its place among them. */
    public static <T> RowSource<Keyed<T>> parts(
            Snapshot snapshot,
            RowSource<? extends Row> transactions,
            boolean withConsumed,
            Function<LoadedTx, List<T>> parts) {
        return rows(snapshot, transactions, withConsumed, loaded -> loaded.keyed(parts.apply(loaded)));
    }

    /** Finds the parts with only the consumed outputs of these owners loaded, so that strangers' inputs cost nothing. */
    public static <T> RowSource<Keyed<T>> parts(
            Snapshot snapshot,
            RowSource<? extends Row> transactions,
            Owners inputsOf,
            Function<LoadedTx, List<T>> parts) {
        Owners.Ids ids = inputsOf.ids(snapshot);
        return rows(
                transactions, found -> first(snapshot, found, true, ids), loaded -> loaded.keyed(parts.apply(loaded)));
    }

    private <T> List<Keyed<T>> keyed(List<T> parts) {
        return IntStream.range(0, parts.size())
                .mapToObj(i -> new Keyed<>(new RowKey(key.position(), i), parts.get(i)))
                .toList();
    }

    /** The rows that a function finds in each transaction. A read counts the transactions, and ends early where they are large. */
    public static <R extends Row> RowSource<R> rows(
            Snapshot snapshot,
            RowSource<? extends Row> transactions,
            boolean withConsumed,
            Function<LoadedTx, List<R>> rowsOf) {
        return rows(transactions, found -> first(snapshot, found, withConsumed), rowsOf);
    }

    private static <R extends Row> RowSource<R> rows(
            RowSource<? extends Row> transactions,
            Function<List<? extends Row>, List<LoadedTx>> loadFirst,
            Function<LoadedTx, List<R>> rowsOf) {
        return (range, direction, entries) -> {
            RowSource.Scan<? extends Row> found = transactions.scan(range.wholeTransactions(), direction, entries);
            List<LoadedTx> loaded = loadFirst.apply(found.rows());
            List<R> rows = loaded.stream()
                    .flatMap(one -> rowsOf.apply(one).stream())
                    .filter(row -> range.contains(row.key()))
                    .sorted(direction.of(Comparator.<R, RowKey>comparing(Row::key)))
                    .toList();
            RowKey last = loaded.size() < found.rows().size() ? loaded.get(loaded.size() - 1).key : found.stoppedAt();
            return new RowSource.Scan<>(rows, last == null ? null : last.farEndOfTx(direction));
        };
    }
}
