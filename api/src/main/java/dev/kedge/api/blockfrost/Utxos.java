package dev.kedge.api.blockfrost;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.util.RawValue;
import dev.kedge.api.items.OutputView;
import dev.kedge.api.items.PlutusJson;
import dev.kedge.api.items.TxLocation;
import dev.kedge.cardano.tx.Output;
import dev.kedge.query.access.Scope;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.keys.Tokens;
import dev.kedge.store.outputs.Unspent;
import dev.kedge.store.outputs.UtxoRow;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.search.LastChange;
import dev.kedge.store.search.UtxoSearch;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Pages of unspent outputs, in the three shapes that Blockfrost gives them. */
final class Utxos {
    /** The members of an output that all three shapes have. */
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

    private interface Shape {
        Object of(Output output, Content content, TxLocation at);
    }

    private Utxos() {}

    static Listing<UtxoRow> of(Call call, UtxoSearch search) {
        return call.state(search.asOf(call.snapshot(), call.until()), search.dependence(call.snapshot(), call.until()));
    }

    static Listing<UtxoRow> of(Call call, Owners owners) {
        return of(call, UtxoSearch.of(owners, Tokens.any(call.snapshot())));
    }

    /** The outputs of some owners that hold lovelace alone. */
    static Listing<UtxoRow> withoutAssets(Call call, Owners owners) {
        Snapshot snapshot = call.snapshot();
        return call.state(
                new Unspent(snapshot, call.until()).withoutAssets(owners),
                () -> new LastChange(snapshot, call.until()).ofOutputs(owners, Tokens.any(snapshot)));
    }

    static Listing.Page ofAddress(Listing<UtxoRow> list) {
        return render(
                list,
                (output, content, at) -> new OfAddress(
                        content, at.tx(), output.index(), at.block().hash()));
    }

    static Listing.Page ofScript(Listing<UtxoRow> list) {
        return render(
                list,
                (output, content, at) ->
                        new OfScript(content, at.tx(), at.block().hash()));
    }

    static Listing.Page ofAsset(Listing<UtxoRow> list) {
        Call call = list.call();
        return render(
                list.within(call.bounded()),
                (output, content, at) -> new OfAsset(
                        content,
                        at.tx(),
                        at.block().hash(),
                        Math.max(0, at.block().height()),
                        call.secondsAt(at.block().slot()),
                        output.datum() == null ? null : CompactJson.inAList(PlutusJson.ofAnySize(output.datum()))));
    }

    private static Listing.Page render(Listing<UtxoRow> list, Shape shape) {
        Snapshot snapshot = list.call().snapshot();
        return list.render(rows -> {
            Iterator<Output> outputs = UtxoRow.outputs(snapshot, rows);
            return TxLocation.withEach(snapshot, rows, (row, at) -> {
                Output output = outputs.next();
                return shape.of(output, Content.of(output, snapshot.scope()), at);
            });
        });
    }
}
