package dev.kedge.api.blockfrost;

import static java.util.Objects.requireNonNull;

import com.bloxbean.cardano.client.crypto.Bech32;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.kedge.api.http.Route;
import dev.kedge.api.items.ListVisibility;
import dev.kedge.api.items.Spellings;
import dev.kedge.api.items.TokenRegistry;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.history.History;
import dev.kedge.store.holdings.OutputSum;
import dev.kedge.store.holdings.Value;
import dev.kedge.store.keys.AssetRow;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.keys.Tokens;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.search.UtxoSearch;
import dev.kedge.store.transactions.Touch;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The routes under /addresses. */
final class AddressRoutes {

    private static final long ADA_DECIMALS = 6;

    record AddressAnswer(
            String address, List<?> amount, @Nullable String stakeAddress, String type, boolean script) {}

    record ExtendedAmount(
            String unit, String quantity, @Nullable Long decimals, boolean hasNftOnchainMetadata) {}

    record AddressTotals(String address, @JsonUnwrapped Totals totals) {}

    private AddressRoutes() {}

    static List<Route> all(RouteFactory route, TokenRegistry registry) {
        return List.of(
                route.one(
                        "/addresses/{}",
                        call -> address(
                                call, held -> Amount.of(held, call.snapshot().scope()))),
                route.one("/addresses/{}/extended", call -> address(call, held -> extended(call, held, registry))),
                route.one("/addresses/{}/total", AddressRoutes::totals),
                route.list(
                        "/addresses/{}/utxos",
                        call -> new Subjects(call).pageOfPayee(owners -> Utxos.ofAddress(Utxos.of(call, owners)))),
                route.list("/addresses/{}/utxos/{}", AddressRoutes::utxosWithAsset),
                route.list("/addresses/{}/txs", call -> history(call, InHistory::hashes)),
                route.list("/addresses/{}/transactions", call -> history(call, InHistory::page)));
    }

    private static Owners payee(Call call) {
        return new Subjects(call).payee(call.argument());
    }

    private static AddressAnswer address(Call call, Function<Value, List<?>> amounts) {
        Snapshot snapshot = call.snapshot();
        Subjects subjects = new Subjects(call);
        Owners owners = subjects.coveredPayee(call.argument());
        Value held = subjects.read(
                        () -> subjects.requirePaid(owners), () -> balance(call, owners), sum -> sum.utxos() == 0)
                .value();
        List<?> amount = amounts.apply(held);
        if (!(owners.keys().iterator().next() instanceof Address address)) {
            return new AddressAnswer(
                    spelling(call, owners), amount, null, "shelley", wasFirstPaidAsScript(call, owners));
        }
        Credential payment = address.payment();
        Credential stake = address.stake();
        return new AddressAnswer(
                address.toString(),
                amount,
                stake == null ? null : Spellings.stakeAddress(snapshot, stake),
                address.isByron() ? "byron" : "shelley",
                payment != null && payment.isScript());
    }

    /** The start of the history comes along, since it alone tells an emptied address from one that was never paid. */
    private static OutputSum balance(Call call, Owners owners) {
        Snapshot snapshot = call.snapshot();
        if (call.shown().hidesNothing() && owners.keys().iterator().next() instanceof Address address) {
            OutputSum.expect(snapshot, address);
            History.expectStart(snapshot, address);
        } else {
            History.expect(snapshot, snapshot.ids(owners.keys()).values(), call.until(), Direction.ASCENDING, 1);
        }
        return OutputSum.of(snapshot, owners, call.until(), true, ListVisibility.UTXOS);
    }

    private static AddressTotals totals(Call call) {
        Owners owners = payee(call);
        return new AddressTotals(spelling(call, owners), Totals.of(call, owners));
    }

    /** A verification key is answered by its hash. */
    private static String spelling(Call call, Owners owners) {
        return call.argument().startsWith("addr_vk1")
                ? Bech32.encode(owners.credentials().get(0).hash(), "addr_vkh")
                : call.argument();
    }

    /** The prefix does not tell, since SDKs spell a script's hash addr_vkh too. */
    private static boolean wasFirstPaidAsScript(Call call, Owners keyAndScript) {
        // Unless both have been paid, no transaction is needed, and the first may have been pruned.
        List<Credential> paid = keyAndScript.credentials().stream()
                .filter(one -> new Subjects(call).wasPaid(keyAndScript.only(Set.of(one))))
                .toList();
        if (paid.size() == 1) {
            return paid.get(0).isScript();
        }
        Address first = FirstOutput.of(call, keyAndScript).orElseThrow().address();
        return requireNonNull(first.payment()).isScript();
    }

    private static List<ExtendedAmount> extended(Call call, Value held, TokenRegistry registry) {
        List<AssetRow> assets = AssetRow.find(
                call.snapshot(),
                held.assets().keySet().stream().map(AssetId::fingerprint).toList());
        List<ExtendedAmount> amounts = new ArrayList<>(
                List.of(new ExtendedAmount(Amount.LOVELACE, held.lovelace().toString(), ADA_DECIMALS, false)));
        assets.stream().sorted(Comparator.comparing(AssetRow::asset)).forEach(row -> {
            OnchainMetadata metadata = OnchainMetadata.of(call, row);
            amounts.add(new ExtendedAmount(
                    row.asset().hex(),
                    String.valueOf(held.assets().get(row.asset())),
                    Optional.ofNullable(metadata.decimals())
                            .or(() -> registry.find(row.asset())
                                    .map(TokenRegistry.Registered::decimals)
                                    .map(Integer::longValue))
                            .orElse(null),
                    metadata.onchainMetadata() != null));
        });
        return amounts;
    }

    private static Listing.Page utxosWithAsset(Call call) {
        String unit = call.arguments().get(1);
        if (unit.equals(Amount.LOVELACE)) {
            return Utxos.ofAddress(Utxos.withoutAssets(call, payee(call)));
        }
        // Both names must be well formed before either is looked for.
        new Subjects(call).wellFormedPayee(call.argument());
        AssetId named = Subjects.wellFormedAsset(unit);
        // A matched index cannot tell whether the chain has a stranger's asset, but it can that the address has none.
        Tokens asset = call.coverage().keys().covers(named)
                ? Tokens.only(call.snapshot(), new Subjects(call).asset(unit))
                : ofPayee(call, named);
        return Utxos.ofAddress(Utxos.of(call, UtxoSearch.of(payee(call), asset)));
    }

    private static Tokens ofPayee(Call call, AssetId asset) {
        call.coverage()
                .require(new Subjects(call).wellFormedPayee(call.argument()).keys());
        return Tokens.of(call.snapshot(), List.of(asset.fingerprint()), List.of());
    }

    private static Listing.Page history(Call call, BiFunction<Call, RowSource<Touch>, Listing.Page> shape) {
        Subjects subjects = new Subjects(call);
        return subjects.pageOfPayee(owners -> shape.apply(call, subjects.history(owners, Owners.MOVED)));
    }
}
