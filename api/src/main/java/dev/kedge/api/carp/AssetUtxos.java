package dev.kedge.api.carp;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.kedge.api.items.Doc;
import dev.kedge.api.items.VisibleRows;
import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.Fingerprint;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.tx.Output;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.history.History;
import dev.kedge.store.keys.AssetRow;
import dev.kedge.store.outputs.LoadedTx;
import dev.kedge.store.read.Snapshot;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code /asset/utxos}. */
final class AssetUtxos {
    record AssetUtxosRequest(
            Hash untilBlock,
            @Nullable List<Fingerprint> fingerprints,
            @Nullable List<PolicyId> policyIds,
            Window.@Nullable After after,
            Window.@Nullable SlotLimits slotLimits,
            @Nullable Long limit)
            implements Window.Request {}

    record AssetMoves(
            String txId,
            String block,

            @Doc("One for each asset and output, those consumed first.")
            List<AssetMove> payload) {}

    record AssetMove(
            MovedOutput utxo,
            String paymentCred,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Doc("Absent for a consumed output.") @Nullable
            String amount,

            long slot,
            String cip14Fingerprint,
            String policyId,
            String assetName) {}

    record MovedOutput(String tx, int index) {}

    private record Move(Address holder, AssetId asset, AssetMove shown) {}

    private AssetUtxos() {}

    static List<AssetMoves> answer(Snapshot snapshot, AssetUtxosRequest request) {

        List<Fingerprint> fingerprints = Objects.requireNonNullElse(request.fingerprints(), List.of());
        List<PolicyId> policies = Objects.requireNonNullElse(request.policyIds(), List.of());
        CarpError.Limit.ASSETS.check(fingerprints.size() + policies.size());
        snapshot.coverage()
                .require(Stream.<Bytes>concat(fingerprints.stream(), policies.stream())
                        .toList());

        List<AssetRow> assets = AssetRow.find(snapshot, fingerprints);
        List<Long> ids = Stream.concat(assets.stream().map(AssetRow::id), snapshot.ids(policies).values().stream())
                .toList();
        Predicate<AssetId> wanted = asset -> policies.contains(asset.policy())
                || assets.stream().anyMatch(row -> row.asset().equals(asset));
        VisibleRows shown = new VisibleRows(snapshot);
        RowSource<Keyed<Move>> moves = shown.naming(
                shown.parts(
                        History.of(snapshot, ids), true, tx -> moves(tx, wanted).toList()),
                row -> List.of(row.value().asset(), row.value().holder()));
        return Window.render(
                snapshot,
                Window.page(snapshot, request, moves),
                (place, rows) -> new AssetMoves(
                        place.tx(),
                        place.block().hash(),
                        rows.stream().map(row -> row.value().shown()).toList()));
    }

    private static Stream<Move> moves(LoadedTx loaded, Predicate<AssetId> wanted) {
        return Stream.concat(
                loaded.consumed().entrySet().stream()
                        .flatMap(input -> moves(loaded.key(), input.getKey().tx(), input.getValue(), false, wanted)),
                loaded.tx().produces().stream()
                        .flatMap(output -> moves(loaded.key(), loaded.tx().hash(), output, true, wanted)));
    }

    // A Byron address has no payment credential to report.
    private static Stream<Move> moves(
            RowKey acting, Hash creator, Output output, boolean created, Predicate<AssetId> wanted) {
        Credential payment = output.address().payment();
        return payment == null
                ? Stream.empty()
                : output.assets().entrySet().stream()
                        .filter(held -> wanted.test(held.getKey()))
                        .map(held -> new Move(
                                output.address(),
                                held.getKey(),
                                new AssetMove(
                                        new MovedOutput(creator.hex(), output.index()),
                                        payment.toString(),
                                        created ? held.getValue().toString() : null,
                                        acting.slot(),
                                        held.getKey().fingerprint().toString(),
                                        held.getKey().policy().hex(),
                                        held.getKey().nameHex())));
    }
}
