package dev.kedge.api.blockfrost;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.util.RawValue;
import dev.kedge.api.items.ListVisibility;
import dev.kedge.api.items.OutputView;
import dev.kedge.api.items.PlutusJson;
import dev.kedge.cardano.tx.Output;
import dev.kedge.query.access.Scope;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.keys.Tokens;
import dev.kedge.store.outputs.Unspent;
import dev.kedge.store.outputs.UtxoRow;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.search.LastChange;
import dev.kedge.store.search.UtxoSearch;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Pages of unspent outputs, in the three shapes that Blockfrost gives them. */
final class Utxos {
    /** What every shape has of an output. */
    record Content(
            String address,
            List<Amount> amount,
            int outputIndex,
            @Nullable String dataHash,
            @Nullable String inlineDatum,
            @Nullable String referenceScriptHash) {
        static Content of(Output output, Scope scope) {
            OutputView view = OutputView.of(output, scope);
            return new Content(
                    view.address(),
                    Amount.of(output, scope),
                    output.index(),
                    view.datumHash(),
                    view.datum(),
                    view.scriptHash());
        }

        Content withoutScript() {
            return new Content(address, amount, outputIndex, dataHash, inlineDatum, null);
        }

        Content withLovelaceAlone() {
            return new Content(address, amount.subList(0, 1), outputIndex, dataHash, inlineDatum, referenceScriptHash);
        }
    }

    record OfAddress(@JsonUnwrapped Content content, String txHash, int txIndex, String block) {}

    record OfScript(@JsonUnwrapped Content content, String txHash, String block) {}

    record OfAsset(
            @JsonUnwrapped Content content,
            String txHash,
            String block,
            long blockHeight,
            long blockTime,
            @Nullable RawValue inlineDatumJson) {}

    private Utxos() {}

    /** It also tells the call's walk when these outputs last changed. */
    static RowSource<UtxoRow> visible(Call call, UtxoSearch search) {
        call.lastChangedAt(() -> search.lastChange(call.snapshot(), call.until()));
        return ListVisibility.UTXOS.over(call.snapshot(), search.asOf(call.snapshot(), call.until()));
    }

    /** Those of some owners that hold lovelace alone. */
    static RowSource<UtxoRow> withoutAssets(Call call, Owners owners) {
        Snapshot snapshot = call.snapshot();
        call.lastChangedAt(() -> new LastChange(snapshot, call.until()).ofOutputs(owners, Tokens.any(snapshot)));
        return ListVisibility.UTXOS.over(snapshot, new Unspent(snapshot, call.until()).withoutAssets(owners));
    }

    static List<OfAddress> ofAddress(Call call, RowSource<UtxoRow> rows) {
        return page(
                call,
                rows,
                call.upToUntil(),
                (output, place) -> new OfAddress(
                        Content.of(output, call.snapshot().scope()), place.tx(), output.index(), place.block()));
    }

    static List<OfScript> ofScript(Call call, RowSource<UtxoRow> rows) {
        return page(
                call,
                rows,
                call.upToUntil(),
                (output, place) ->
                        new OfScript(Content.of(output, call.snapshot().scope()), place.tx(), place.block()));
    }

    static List<OfAsset> ofAsset(Call call, RowSource<UtxoRow> rows) {
        return page(
                call,
                rows,
                call.bounded(),
                (output, place) -> new OfAsset(
                        Content.of(output, call.snapshot().scope()),
                        place.tx(),
                        place.block(),
                        place.height(),
                        place.time(),
                        output.datum() == null ? null : CompactJson.inAList(PlutusJson.ofAnySize(output.datum()))));
    }

    private static <I> List<I> page(
            Call call, RowSource<UtxoRow> source, Range range, BiFunction<Output, Place, I> item) {
        return call.page(source, range, rows -> {
            Iterator<Output> outputs = UtxoRow.outputs(call.snapshot(), rows);
            return Place.withEach(call, rows, (row, place) -> item.apply(outputs.next(), place));
        });
    }
}
