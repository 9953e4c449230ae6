package dev.kedge.api.items;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.Fingerprint;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.ExhaustiveScan;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.keys.AssetRow;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.outputs.LoadedTx;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.scripts.DatumRow;
import dev.kedge.store.scripts.ScriptRow;
import dev.kedge.store.transactions.Touch;
import dev.kedge.store.transactions.TxRow;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The scans and look-ups that a route reads rows with. Each drops the hidden rows by the {@link RowRules rule for their type}. */
public record VisibleRows(Snapshot snapshot) {
    /** A source that has had its rule, and needs none for the type of its rows. */
    private record Judged<R>(RowSource<R> source) implements RowSource<R> {
        @Override
        public Scan<R> scan(Range range, Direction direction, int entries) {
            return source.scan(range, direction, entries);
        }

        @Override
        public RowSource<R> filter(Predicate<R> keep) {
            return new Judged<>(source.filter(keep));
        }
    }

    /** Lets rows through with no rule. The architecture test lists each use, with its reason. */
    public static <R> RowSource<R> exempt(RowSource<R> source) {
        return new Judged<>(source);
    }

    public boolean hidesNothing() {
        return RowRules.hidesNothing(snapshot);
    }

    public <R> List<R> among(List<R> rows) {
        return RowRules.visible(snapshot, rows);
    }

    public <R> RowSource<R> of(RowSource<R> source) {
        return source instanceof Judged ? source : new Judged<>(source.then(this::among));
    }

    /** Judges rows that a route has made by the addresses, credentials and assets that they name. */
    public <R> RowSource<R> naming(RowSource<R> source, Function<R, List<?>> subjects) {
        return new Judged<>(source.then(rows -> RowRules.bySubjects(snapshot, rows, subjects)));
    }

    /** A row for each of the parts that a function finds in each visible transaction. */
    public <T> RowSource<Keyed<T>> parts(
            RowSource<Touch> transactions, boolean withConsumed, Function<LoadedTx, List<T>> parts) {
        return new Judged<>(LoadedTx.parts(snapshot, of(transactions), withConsumed, parts));
    }

    /** The function sees the consumed outputs of these owners alone. */
    public <T> RowSource<Keyed<T>> parts(
            RowSource<Touch> transactions, Owners inputsOf, Function<LoadedTx, List<T>> parts) {
        return new Judged<>(LoadedTx.parts(snapshot, of(transactions), inputsOf, parts));
    }

    public RowSource<Keyed<Credential>> scriptHashes() {
        return new Judged<>(ScriptRow.hashes(snapshot).then(rows -> RowRules.scripts(snapshot, rows, Keyed::value)));
    }

    /** The first rows of the range; fewer only if it has no more. */
    public <R extends Row> List<R> first(RowSource<R> source, Range range, Direction direction, int count) {
        return ExhaustiveScan.rows(of(source), range, direction, count);
    }

    /** All the rows of the first transactions that have any, by transaction. */
    public <R extends Row> List<List<R>> byTransaction(
            RowSource<R> source, Range range, Direction direction, int count) {
        return ExhaustiveScan.transactions(of(source), range, direction, count);
    }

    /** Passes every row of the range, a bounded number at a time. */
    public <R> void forEach(RowSource<R> source, Range range, int entriesAtOnce, Consumer<List<R>> action) {
        of(source).forEach(range, entriesAtOnce, action);
    }

    /** A matched index refuses a transaction that it does not keep. */
    public Optional<TxRow> transaction(Hash hash, BlockRef until) {
        snapshot.coverage().requireTransactions(List.of(hash));
        return find("Transaction " + hash, until, () -> TxRow.withHash(snapshot, hash).stream());
    }

    public Optional<AssetRow> asset(Fingerprint wanted, BlockRef until) {
        return upTo(until, AssetRow.find(snapshot, List.of(wanted)).stream()).stream()
                .findFirst();
    }

    public List<DatumRow> datums(Set<Hash> hashes, BlockRef until) {
        return among(DatumRow.find(snapshot, hashes, until));
    }

    /** A matched index refuses a datum that it lacks. */
    public Optional<DatumRow> datum(Hash hash, BlockRef until) {
        return find("Datum " + hash, until, () -> DatumRow.find(snapshot, hash, until).stream());
    }

    /** To Blockfrost, a redeemer's argument is a datum too. */
    public Optional<DatumRow> datumOrArgument(Hash hash, BlockRef until) {
        snapshot.coverage().requireNothing();
        return datums(Set.of(hash), until).stream()
                .findFirst()
                .or(() -> find("Datum " + hash, until, () -> DatumRow.findArgument(snapshot, hash, until).stream()));
    }

    /** A matched index refuses a script that it lacks. */
    public Optional<ScriptRow> script(Credential hash, BlockRef until) {
        return find("Script " + hash.hashHex(), until, () -> ScriptRow.find(snapshot, hash, until).stream());
    }

    private <R extends Row> Optional<R> find(String what, BlockRef until, Supplier<Stream<R>> lookUp) {
        return snapshot.coverage()
                .find(what, () -> upTo(until, lookUp.get()).stream().findFirst());
    }

    private <R extends Row> List<R> upTo(BlockRef until, Stream<R> rows) {
        return among(rows.filter(row -> row.key().slot() <= until.slot()).toList());
    }
}
