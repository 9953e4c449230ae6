package dev.kedge.api.carp;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.annotation.JsonSerialize;
import dev.kedge.api.items.Doc;
import dev.kedge.api.items.VisibleRows;
import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.cbor.Hex;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.query.coverage.Gap;
import dev.kedge.query.params.PagingParams;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.history.ExpectedHistory;
import dev.kedge.store.outputs.LoadedTx;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.transactions.Touch;
import dev.kedge.store.transactions.TxBytes;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** {@code /transaction/history}. */
final class TransactionHistory {
    /** The bits that Carp knows. */
    static final int ALL_BITS = Relation.VOTE.bit() - 1;

    /** Carp's clients send this for "no filter". */
    private static final int NO_FILTER = 0xff;

    private static final int ADDRESS_BITS = Relation.mask(Relation.INPUT, Relation.OUTPUT, Relation.REFERENCE_INPUT);

    record HistoryRequest(
            List<String> addresses,
            Hash untilBlock,
            Window.@Nullable After after,
            Window.@Nullable SlotLimits slotLimits,

            @Doc("Relation bits, for credentials. Absent or 255: all.") @Nullable
            Long relationFilter,

            @Nullable Long limit,
            @Nullable Boolean withInputContext)
            implements Window.Request {}

    record HistoryAnswer(List<HistoryItem> transactions) {}

    record HistoryItem(CarpBlock.BlockInfo block, CarpTransaction transaction) {}

    record CarpTransaction(
            String hash,

            @Doc("The whole transaction's CBOR.") @JsonSerialize(using = LongHexSerializer.class)
            String payload,

            @JsonUnwrapped @Nullable InputContext context) {}

    record InputContext(
            @Doc("The value under label 721, or else under the lowest label.") @Nullable
            String metadata,

            @Doc("Every label's value.") Map<String, String> metadataByLabel,

            @Doc("The CBOR of each output consumed, in the order written.")
            List<String> inputs,

            @Doc("The payment credential of each distinct address consumed from.")
            List<String> inputCredentials) {}

    private TransactionHistory() {}

    static HistoryAnswer answer(Snapshot snapshot, HistoryRequest request) {
        int limit = request.limit() == null ? PagingParams.MAX_LIMIT : Window.capped(request.limit());
        int bits = bits(request.relationFilter());
        CarpError.Limit.ADDRESSES.check(request.addresses().size());
        List<Bytes> keys = CarpKeys.keysOf(CarpKeys.parse(request.addresses()).values());
        snapshot.coverage().require(keys);
        boolean withInputs = Boolean.TRUE.equals(request.withInputContext());
        if (withInputs && request.slotLimits() == null) {
            expectHistory(new ExpectedHistory(snapshot, keys, limit), request.after());
        }
        Range window = Window.of(snapshot, request);
        RowSource<Touch> history = CarpKeys.history(snapshot, keys, bits, ADDRESS_BITS);
        List<Touch> rows = new VisibleRows(snapshot).first(history, window, Direction.ASCENDING, limit);
        LoadedTx.expect(snapshot, rows, withInputs);
        Map<Long, CarpBlock> blocks = CarpBlock.at(
                snapshot, rows.stream().map(row -> row.key().slot()).toList());
        return new HistoryAnswer(withInputs ? withContext(snapshot, rows, blocks) : undecoded(snapshot, rows, blocks));
    }

    /** Carp gives a single value of metadata: that under label 721, or else that under the lowest label. */
    static @Nullable String metadata(Transaction tx) {
        return Optional.ofNullable(tx.metadata().nftValue())
                .or(() -> tx.metadata().byLabel().values().stream().findFirst())
                .map(Span::hex)
                .orElse(null);
    }

    private static void expectHistory(ExpectedHistory history, Window.@Nullable After after) {
        if (after == null) {
            history.within(Range.ALL, Direction.ASCENDING);
        } else {
            history.after(after.tx());
        }
    }

    private static int bits(@Nullable Long filter) {
        if (filter != null && (filter < Integer.MIN_VALUE || filter >= 1L << Integer.SIZE)) {
            throw CarpError.data("relationFilter", "must fit in 32 bits");
        }
        return filter == null || filter == NO_FILTER ? ALL_BITS : filter.intValue() & ALL_BITS;
    }

    private static List<HistoryItem> undecoded(Snapshot snapshot, List<Touch> rows, Map<Long, CarpBlock> blocks) {
        return TxBytes.first(
                        snapshot, rows.stream().map(row -> row.key().position()).toList())
                .stream()
                .map(stored -> item(stored, blocks, null))
                .toList();
    }

    private static List<HistoryItem> withContext(Snapshot snapshot, List<Touch> rows, Map<Long, CarpBlock> blocks) {
        return LoadedTx.first(snapshot, rows, true).stream()
                .map(loaded -> item(
                        new TxBytes.Stored(
                                loaded.key().position(),
                                loaded.tx().hash(),
                                loaded.tx().valid(),
                                loaded.tx().cbor()),
                        blocks,
                        context(loaded)))
                .toList();
    }

    private static HistoryItem item(TxBytes.Stored tx, Map<Long, CarpBlock> blocks, @Nullable InputContext context) {
        String payload = Position.slot(tx.position()) == Point.GENESIS_SLOT
                ? tx.decode().outputs().get(0).address().hex()
                : Hex.of(tx.cbor());
        return new HistoryItem(
                new CarpBlock.BlockInfo(blocks, tx.position(), tx.valid()),
                new CarpTransaction(tx.hash().hex(), payload, context));
    }

    private static InputContext context(LoadedTx loaded) {
        if (!loaded.hasAllInputs()) {
            throw Gap.notMatched(
                    "An input of transaction " + loaded.tx().hash() + ", which withInputContext asks for,");
        }
        Map<String, String> byLabel = new LinkedHashMap<>();
        loaded.tx().metadata().byLabel().forEach((label, value) -> byLabel.put(label.toString(), value.hex()));
        Collection<Output> consumed = loaded.consumed().values();
        return new InputContext(
                metadata(loaded.tx()),
                byLabel,
                consumed.stream().map(output -> output.cbor().hex()).toList(),
                consumed.stream()
                        .map(Output::address)
                        .distinct()
                        .map(Address::payment)
                        .filter(Objects::nonNull)
                        .map(String::valueOf)
                        .toList());
    }
}
