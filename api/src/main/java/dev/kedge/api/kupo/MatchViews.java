package dev.kedge.api.kupo;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.kedge.api.items.Spellings;
import dev.kedge.api.items.VisibleRows;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Script;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.blocks.BlockRow;
import dev.kedge.store.outputs.OutputLife;
import dev.kedge.store.outputs.Spenders;
import dev.kedge.store.outputs.SpendingInput;
import dev.kedge.store.outputs.UtxoRow;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.scripts.DatumRow;
import dev.kedge.store.transactions.Touch;
import dev.kedge.store.transactions.TxBytes;
import dev.kedge.store.transactions.TxPositions;
import java.math.BigInteger;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts outputs into Kupo's shape. */
record MatchViews(Snapshot snapshot, BlockRef until, MatchQuery query) {
    record Match(
            int transactionIndex,
            String transactionId,
            int outputIndex,
            String address,
            Value value,
            @Nullable String datumHash,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String datumType,

            @Nullable String scriptHash,
            @JsonUnwrapped @Nullable Resolved resolved,
            Checkpoints.Checkpoint createdAt,
            @Nullable SpentAt spentAt) {}

    /** Each quantity is a number, or its text. */
    record Value(Object coins, Map<String, Object> assets) {}

    record Resolved(@Nullable String datum, Preimages.@Nullable KupoScript script) {}

    /** It has the block alone where the access rules hide the transaction, and for a voucher that Allegra took. */
    record SpentAt(
            @JsonUnwrapped Checkpoints.Checkpoint block,
            @Nullable String transactionId,
            @Nullable Integer inputIndex,
            @Nullable String redeemer) {}

    /** Keeps the order of the rows, and makes each match only when it is reached. */
    Iterator<Match> of(List<OutputLife> rows) {
        List<Long> positions =
                rows.stream().map(row -> row.key().position()).distinct().toList();
        List<Long> spenders = rows.stream()
                .flatMap(row -> Stream.ofNullable(row.spender()))
                .distinct()
                .toList();
        List<Long> slots = Stream.concat(positions.stream(), spenders.stream())
                .map(Position::slot)
                .toList();
        List<Long> visibleSpenders = visibleAmong(spenders);
        List<UtxoRow> stored = rows.stream().map(OutputLife::output).toList();
        BlockRow.expect(snapshot, slots);
        TxBytes.expect(snapshot, visibleSpenders);
        Iterator<Output> outputs = UtxoRow.outputs(snapshot, stored);
        Map<Long, Hash> creators = TxPositions.hashesAt(snapshot, positions);
        Function<OutputLife, OutputRef> refOf = row -> new OutputRef(
                requireNonNull(creators.get(row.key().position())), row.key().ordinal());
        Map<OutputRef, SpendingInput> inputs =
                SpendingInput.of(snapshot, rows.stream().map(refOf).collect(Collectors.toSet()), visibleSpenders);
        Map<Hash, Span> datums = query.resolvesHashes() ? datumsNamedBy(stored) : Map.of();
        return rows.stream()
                .map(row -> match(row, refOf.apply(row), outputs.next(), inputs, datums))
                .iterator();
    }

    private List<Long> visibleAmong(List<Long> positions) {
        List<Touch> transactions = positions.stream()
                .filter(Spenders::isTransaction)
                .map(position -> new Touch(new RowKey(position, 0), 0))
                .toList();
        return new VisibleRows(snapshot)
                .among(transactions).stream().map(row -> row.key().position()).toList();
    }

    private Map<Hash, Span> datumsNamedBy(List<UtxoRow> rows) {
        Set<Hash> named = new HashSet<>();
        UtxoRow.outputs(snapshot, rows)
                .forEachRemaining(output ->
                        Optional.ofNullable(output.declaredDatumHash()).ifPresent(named::add));
        return named.isEmpty()
                ? Map.of()
                : new VisibleRows(snapshot)
                        .datums(named, until).stream().collect(Collectors.toMap(DatumRow::hash, DatumRow::cbor));
    }

    private Match match(
            OutputLife row,
            OutputRef ref,
            Output output,
            Map<OutputRef, SpendingInput> inputs,
            Map<Hash, Span> datums) {
        Hash datumHash = output.datumHash();
        Optional<Script> script = output.referenceScript();
        Long spender = row.spender();
        return new Match(
                Position.index(row.key().position()),
                ref.tx().hex(),
                ref.index(),
                output.address().toString(),
                value(output),
                Objects.toString(datumHash, null),
                datumHash == null ? null : datumType(output),
                script.map(found -> found.hash().hashHex()).orElse(null),
                query.resolvesHashes()
                        ? new Resolved(
                                datum(output, datums),
                                script.map(Preimages.KupoScript::of).orElse(null))
                        : null,
                blockOf(row.key().position()),
                spender == null ? null : spentAt(blockOf(spender), inputs.get(ref)));
    }

    private Value value(Output output) {
        Map<String, Object> assets = new LinkedHashMap<>();
        output.assets().forEach((asset, quantity) -> {
            if (snapshot.scope().shows(asset)) {
                String name = asset.nameHex();
                assets.put(asset.policy().hex() + (name.isEmpty() ? "" : "." + name), quantity(quantity));
            }
        });
        return new Value(quantity(output.lovelace()), assets);
    }

    private Object quantity(BigInteger quantity) {
        return query.quantitiesAsText() ? quantity.toString() : quantity;
    }

    private static @Nullable String datum(Output output, Map<Hash, Span> datums) {
        Hash named = output.declaredDatumHash();
        return Spellings.hex(named == null ? output.datum() : datums.get(named));
    }

    private Checkpoints.Checkpoint blockOf(long position) {
        return Checkpoints.Checkpoint.of(
                snapshot.blockAt(Position.slot(position)).orElseThrow());
    }

    private static String datumType(Output output) {
        return output.datum() == null ? "hash" : "inline";
    }

    private static SpentAt spentAt(Checkpoints.Checkpoint block, @Nullable SpendingInput input) {
        return input == null
                ? new SpentAt(block, null, null, null)
                : new SpentAt(block, input.tx().hex(), input.index(), Spellings.hex(input.redeemer()));
    }
}
