package dev.kedge.api.carp;

import static java.util.Objects.requireNonNull;

import dev.kedge.api.items.Doc;
import dev.kedge.api.items.TxLocation;
import dev.kedge.api.items.VisibleRows;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.tx.Output;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.mints.MintRow;
import dev.kedge.store.outputs.LoadedTx;
import dev.kedge.store.read.Snapshot;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code /asset/mint-burn-history}. */
final class MintBurnHistory {
    record MintBurnRequest(
            Hash untilBlock,
            @Doc("Absent or empty: every policy.") @Nullable List<PolicyId> policyIds,
            Window.@Nullable After after,
            Window.@Nullable SlotLimits slotLimits,
            @Nullable Long limit)
            implements Window.Request {}

    record MintBurn(
            String txId,
            String block,
            long actionSlot,

            @Doc("From policy to name to a signed quantity.")
            Map<String, Map<String, String>> assets,

            @Doc("The value under label 721, or else under the lowest label.") @Nullable
            String metadata,

            @Doc("By payment credential: those assets in each output consumed.")
            Map<String, List<AssetAmount>> inputAddresses,

            @Doc("By payment credential: those assets in each output created.")
            Map<String, List<AssetAmount>> outputAddresses) {}

    record AssetAmount(String policyId, String assetName, String amount) {}

    private MintBurnHistory() {}

    static List<MintBurn> answer(Snapshot snapshot, MintBurnRequest request) {

        List<PolicyId> policies = Objects.requireNonNullElse(request.policyIds(), List.of());
        snapshot.coverage().requireOneOf(List.of(policies));
        List<List<MintRow>> page = Window.page(snapshot, request, MintRow.ofPolicies(snapshot, policies));
        Map<RowKey, LoadedTx> loaded =
                LoadedTx.first(snapshot, page.stream().map(rows -> rows.get(0)).toList(), true).stream()
                        .collect(Collectors.toMap(LoadedTx::key, tx -> tx));
        Set<Address> visible = Set.copyOf(new VisibleRows(snapshot)
                .among(loaded.values().stream()
                        .flatMap(tx -> Stream.concat(tx.consumed().values().stream(), tx.tx().produces().stream()))
                        .map(Output::address)
                        .distinct()
                        .toList()));
        return Window.render(
                snapshot,
                page.subList(0, loaded.size()),
                (location, rows) -> item(
                        visible,
                        location,
                        rows,
                        requireNonNull(loaded.get(rows.get(0).key()))));
    }

    private static MintBurn item(Set<Address> visible, TxLocation location, List<MintRow> rows, LoadedTx loaded) {
        Map<String, Map<String, String>> assets = new LinkedHashMap<>();
        rows.forEach(row -> assets.computeIfAbsent(row.asset().policy().hex(), policy -> new LinkedHashMap<>())
                .put(row.asset().nameHex(), row.quantity().toString()));
        Set<AssetId> minted = rows.stream().map(MintRow::asset).collect(Collectors.toSet());
        return new MintBurn(
                location.tx(),
                location.block().hash(),
                location.block().slot(),
                assets,
                TransactionHistory.metadata(loaded.tx()),
                holders(visible, loaded.consumed().values(), minted),
                holders(visible, loaded.tx().produces(), minted));
    }

    private static Map<String, List<AssetAmount>> holders(
            Set<Address> visible, Collection<Output> outputs, Set<AssetId> minted) {
        Map<String, List<AssetAmount>> holders = new LinkedHashMap<>();
        for (Output output : outputs) {
            Credential payment = output.address().payment();
            output.assets().forEach((asset, quantity) -> {
                if (payment != null && minted.contains(asset) && visible.contains(output.address())) {
                    holders.computeIfAbsent(payment.toString(), first -> new ArrayList<>())
                            .add(new AssetAmount(asset.policy().hex(), asset.nameHex(), quantity.toString()));
                }
            });
        }
        return holders;
    }
}
