package dev.kedge.api.blockfrost;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.util.RawValue;
import dev.kedge.api.http.RequestText;
import dev.kedge.api.http.Route;
import dev.kedge.api.items.ListVisibility;
import dev.kedge.api.items.VisibleRows;
import dev.kedge.cardano.cbor.Hex;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.store.metadata.MetadataLabels;
import dev.kedge.store.outputs.LoadedTx;
import java.math.BigInteger;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Metadata, by label and by transaction. A failed transaction has none. */
final class MetadataRoutes {

    record LabelUse(String label, @Nullable String cip10, String count) {}

    record AsJson(@Nullable RawValue jsonMetadata) {}

    record AsCbor(String cborMetadata, String metadata) {}

    record OfLabel(String label, @JsonUnwrapped Object value) {}

    record OfTransaction(String txHash, @JsonUnwrapped Object value) {}

    private MetadataRoutes() {}

    static List<Route> all(RouteFactory route) {
        return List.of(
                route.list("/metadata/txs/labels", MetadataRoutes::labels),
                route.list("/metadata/txs/labels/{}", call -> underLabel(call, MetadataRoutes::jsonInAList)),
                route.list("/metadata/txs/labels/{}/cbor", call -> underLabel(call, MetadataRoutes::cbor)),
                route.one("/txs/{}/metadata", call -> ofTransaction(call, MetadataRoutes::json)),
                route.one("/txs/{}/metadata/cbor", call -> ofTransaction(call, MetadataRoutes::cbor)));
    }

    private static Listing.Page labels(Call call) {
        call.coverage().requireWholePast();
        if (ListVisibility.TRANSACTIONS.canHide(call.snapshot())) {
            throw Refusal.cannotKnow(
                    "The access rules hide some transactions from you, and these counts are of all. Page one label instead.");
        }
        return call.state(VisibleRows.exempt(MetadataLabels.all(call.snapshot(), call.until())), call.until()::slot)
                .within(MetadataLabels.EVERY_LABEL)
                .renderEach(row -> new LabelUse(
                        row.value().label().toString(),
                        null,
                        Long.toString(row.value().count())));
    }

    private static Listing.Page underLabel(Call call, BiFunction<BigInteger, Span, Object> form) {
        if (!call.argument().matches("\\d{1,20}") || new BigInteger(call.argument()).bitLength() > Long.SIZE) {
            throw RequestText.malformed("label", call.argument(), "a whole number from 0 to 18446744073709551615");
        }
        call.coverage().requireWholePast();
        BigInteger label = new BigInteger(call.argument());
        Listing.Page page = call.events(MetadataLabels.transactions(call.snapshot(), label))
                .render(rows -> LoadedTx.first(call.snapshot(), rows, false).stream()
                        .map(LoadedTx::tx)
                        .map(tx -> new OfTransaction(
                                tx.hash().hex(),
                                form.apply(
                                        label,
                                        requireNonNull(tx.metadata().byLabel().get(label)))))
                        .toList());
        if (page.items().isEmpty()) {
            throw Refusal.notFound("metadata, on this page of this label");
        }
        return page;
    }

    private static List<OfLabel> ofTransaction(Call call, BiFunction<BigInteger, Span, Object> form) {
        Transaction tx = TransactionRoutes.load(call, false).tx();
        return tx.metadata().byLabel().entrySet().stream()
                .filter(any -> tx.valid())
                .map(entry -> new OfLabel(entry.getKey().toString(), form.apply(entry.getKey(), entry.getValue())))
                .toList();
    }

    private static Object json(BigInteger label, Span value) {
        return new AsJson(CompactJson.of(DbSyncMetadata.json(value)));
    }

    private static Object jsonInAList(BigInteger label, Span value) {
        return new AsJson(CompactJson.inAList(DbSyncMetadata.json(value)));
    }

    private static Object cbor(BigInteger label, Span value) {
        String hex = Hex.of(DbSyncMetadata.cbor(label, value));
        return new AsCbor("\\x" + hex, hex);
    }
}
