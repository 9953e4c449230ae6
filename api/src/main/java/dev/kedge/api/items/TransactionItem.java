package dev.kedge.api.items;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.cbor.Hex;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.query.access.Scope;
import dev.kedge.store.blocks.BlockRow;
import dev.kedge.store.holdings.Value;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.outputs.LoadedTx;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.transactions.TxRow;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

@Doc("A transaction. Each genesis fund is one too.")
public record TransactionItem(
        String hash,
        BlockReference block,
        @Doc("Its place in the block, from 0.") int index,

        @Doc("False if its scripts failed: then only its collateral was taken.")
        boolean valid,

        @Doc(
                "What was paid: for a failed transaction, the collateral. Null if that follows from outputs that the index lacks.")
        @Nullable
        @Quantity
        String fee,

        @Doc("The slot from which it would have been invalid.") @Nullable
        BigInteger ttl,

        @Doc("How it touches the addresses asked for.") List<String> relations,
        @JsonUnwrapped @Nullable Cbor bytes,

        @JsonInclude(JsonInclude.Include.NON_NULL)
        @Doc("With include=inputs: the outputs that it consumed, in the order written.")
        @Nullable
        List<Input> inputs,

        @JsonInclude(JsonInclude.Include.NON_NULL) @Doc("With include=outputs: the outputs that it created.") @Nullable
        List<Created> outputs,

        @JsonInclude(JsonInclude.Include.NON_NULL) @Doc("With include=metadata: by label.") @Nullable
        Map<String, MetadatumView> metadata,

        @JsonUnwrapped @Nullable Changed changed) {

    public static final List<String> PARTS = List.of("cbor", "inputs", "outputs", "metadata");

    /** What {@code include=cbor} adds. */
    public record Cbor(
            @Doc("With include=cbor: the whole transaction as written, in hex. Null for a genesis fund.") @Nullable
            String cbor) {}

    /** What {@code include=change} adds. */
    public record Changed(
            @Doc("With include=change. Null if one of its inputs is older than the index.") @Nullable
            Change change) {}

    @Doc("What a transaction added to the outputs of the addresses asked for, less what it took from them.")
    public record Change(
            @Quantity String lovelace,

            @Doc("From policy and name in hex to a signed quantity, which is never zero.")
            Map<String, @Quantity String> assets) {
        public static Changed of(@Nullable Value value, Scope scope) {
            return new Changed(
                    value == null
                            ? null
                            : new Change(value.lovelace().toString(), OutputView.quantities(value.assets(), scope)));
        }
    }

    @Doc(
            "An output that a transaction names. Only tx and index are there if it is older than the index, or a stranger's on a matched index.")
    public record Input(
            String tx, int index, @JsonUnwrapped @Nullable OutputView output) {
        public static List<Input> of(List<OutputRef> refs, Map<OutputRef, Output> resolved, Scope scope) {
            return refs.stream()
                    .map(ref -> new Input(
                            ref.tx().hex(),
                            ref.index(),
                            Optional.ofNullable(resolved.get(ref))
                                    .map(output -> OutputView.of(output, scope))
                                    .orElse(null)))
                    .toList();
        }
    }

    @Doc("An output of a transaction. A matched index cannot tell whether a stranger's is spent, and leaves that out.")
    public record Created(
            int index,
            @JsonUnwrapped OutputView output,
            @JsonUnwrapped @Nullable Spent spent) {
        public static List<Created> of(List<Output> outputs, Scope scope) {
            return outputs.stream()
                    .map(output -> new Created(output.index(), OutputView.of(output, scope), null))
                    .toList();
        }
    }

    /**
     * Reads the transactions' bytes only if a part needs them, and then stops where they fill a page.
     *
     * @param changeFor whose change is wanted, by the transaction's position; null if it is not
     */
    public static List<TransactionItem> of(
            Snapshot snapshot, List<TxRow> rows, List<String> parts, @Nullable LongFunction<Owners> changeFor) {
        boolean bare = parts.isEmpty() && changeFor == null;
        List<Long> slots = rows.stream().map(row -> row.key().slot()).toList();
        BlockRow.expect(snapshot, slots);
        List<LoadedTx> loaded =
                bare ? List.of() : LoadedTx.first(snapshot, rows, changeFor != null || parts.contains("inputs"));
        BlockRow.at(snapshot, slots);
        Map<Long, BlockReference> blocks = new HashMap<>();
        return IntStream.range(0, bare ? rows.size() : loaded.size())
                .mapToObj(i -> of(
                        snapshot,
                        rows.get(i),
                        blocks.computeIfAbsent(rows.get(i).key().slot(), slot -> blockAt(snapshot, slot)),
                        bare ? null : loaded.get(i),
                        parts,
                        changeFor))
                .toList();
    }

    /** Renders every part, and what has become of each output. */
    public static TransactionItem whole(Snapshot snapshot, TxRow row, LoadedTx loaded, IntFunction<Spent> spent) {
        TransactionItem item = of(snapshot, row, blockAt(snapshot, row.key().slot()), loaded, PARTS, null);
        IntPredicate isFollowed = index ->
                snapshot.coverage().keys().matches(loaded.tx().produced(index).orElseThrow());
        List<Created> outputs = requireNonNull(item.outputs).stream()
                .map(one ->
                        new Created(one.index, one.output, isFollowed.test(one.index) ? spent.apply(one.index) : null))
                .toList();
        return new TransactionItem(
                item.hash,
                item.block,
                item.index,
                item.valid,
                item.fee,
                item.ttl,
                item.relations,
                item.bytes,
                item.inputs,
                outputs,
                item.metadata,
                null);
    }

    private static BlockReference blockAt(Snapshot snapshot, long slot) {
        return BlockReference.of(snapshot, snapshot.blockAt(slot).orElseThrow());
    }

    private static TransactionItem of(
            Snapshot snapshot,
            TxRow row,
            BlockReference block,
            @Nullable LoadedTx loaded,
            List<String> parts,
            @Nullable LongFunction<Owners> changeFor) {
        Transaction tx = loaded == null ? null : loaded.tx();
        boolean genesis = row.key().slot() == Point.GENESIS_SLOT;
        return new TransactionItem(
                row.hash().hex(),
                block,
                row.index(),
                row.valid(),
                Objects.toString(row.fee(), null),
                row.ttl(),
                RelationName.namesOf(row.relations()),
                tx != null && parts.contains("cbor") ? new Cbor(genesis ? null : Hex.of(tx.cbor())) : null,
                loaded != null && parts.contains("inputs")
                        ? Input.of(loaded.tx().consumes(), loaded.consumed(), snapshot.scope())
                        : null,
                tx != null && parts.contains("outputs") ? Created.of(tx.produces(), snapshot.scope()) : null,
                tx != null && parts.contains("metadata") ? MetadatumView.byLabel(tx.metadata()) : null,
                loaded != null && changeFor != null
                        ? Change.of(
                                Value.changeBy(loaded, changeFor.apply(row.key().position()), snapshot),
                                snapshot.scope())
                        : null);
    }
}
