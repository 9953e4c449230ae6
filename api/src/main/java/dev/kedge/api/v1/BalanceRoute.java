package dev.kedge.api.v1;

import static java.util.Objects.requireNonNull;

import dev.kedge.api.http.Route;
import dev.kedge.api.items.BlockReference;
import dev.kedge.api.items.Doc;
import dev.kedge.api.items.ListVisibility;
import dev.kedge.api.items.OutputView;
import dev.kedge.api.items.Quantity;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.Problem;
import dev.kedge.query.anchor.Anchors;
import dev.kedge.query.params.PagingParams;
import dev.kedge.query.params.Param;
import dev.kedge.query.params.Query;
import dev.kedge.store.holdings.OutputSum;
import dev.kedge.store.holdings.Value;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.outputs.UtxoRow;
import dev.kedge.store.pending.PendingSet;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.watch.WatchedBalance;
import dev.kedge.store.watch.Watchlist;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The sum of some addresses' unspent outputs. */
final class BalanceRoute {
    private static final Param<Boolean> WITH_ASSETS =
            Param.flag("assets", "With false, `assets` is empty, and the cost is the same for any wallet.");

    @Doc("What some addresses hold. An output that several of them match counts once. Staking rewards are not outputs.")
    record Balance(
            @Quantity String lovelace,

            @Doc("From policy and name in hex to a quantity.")
            Map<String, @Quantity String> assets,

            @Doc("How many unspent outputs.") long utxos,

            @Doc(
                    "False on an index that starts mid-chain, whose sums lack older outputs; and for a moment that is later than the tip.")
            boolean complete,

            BlockReference until) {}

    private BalanceRoute() {}

    static List<Route> of(SingleRoutes route) {
        return route.get(
                        "/v1/balance",
                        "The balance of some addresses, as of any block or moment",
                        List.of(
                                Filters.ADDRESSES,
                                AddressParts.PART,
                                WatchlistFilter.WATCHLIST,
                                WITH_ASSETS,
                                PendingUtxos.PENDING,
                                PagingParams.UNTIL,
                                PagingParams.CONFIRMATIONS,
                                PagingParams.TO_SLOT,
                                PagingParams.TO_TIME),
                        Balance.class,
                        BalanceRoute::balance)
                .andByPost();
    }

    private static Balance balance(Snapshot snapshot, Query query) {
        if (!query.has(Filters.ADDRESSES) && !query.has(WatchlistFilter.WATCHLIST)) {
            throw Problem.invalid(
                    "`address` is missing. Give the addresses or credentials to add up, or a `watchlist`.");
        }
        Watchlist watchlist = WatchlistFilter.of(query, snapshot);
        Owners owners = AddressParts.ofOutputs(query);
        if (owners != null) {
            snapshot.coverage().require(owners.keys());
        }
        boolean pending = PendingUtxos.isAskedFor(query);
        BlockRef latest = pending ? snapshot.tip() : new Anchors(snapshot).asOf(query);
        Optional<Long> moment = Stream.concat(
                        query.get(PagingParams.TO_SLOT).stream(),
                        query.get(PagingParams.TO_TIME).map(snapshot.network().timeline()::lastSlotBy).stream())
                .min(Comparator.naturalOrder());
        BlockRef until = moment.filter(slot -> slot < latest.slot())
                .map(slot -> lastBlockBy(snapshot, slot))
                .orElse(latest);
        boolean inTheFuture = !query.has(PagingParams.UNTIL)
                && moment.filter(slot -> slot > latest.slot()).isPresent();

        boolean withAssets = query.get(WITH_ASSETS).orElse(true);
        OutputSum stored = watchlist == null
                ? OutputSum.of(snapshot, requireNonNull(owners), until, withAssets, ListVisibility.UTXOS)
                : new WatchedBalance(snapshot, watchlist, until, withAssets, ListVisibility.UTXOS).sum();
        OutputSum sum = pending ? withPending(stored, snapshot, owners, watchlist) : stored;
        return new Balance(
                sum.value().lovelace().toString(),
                withAssets ? OutputView.quantities(sum.value().assets(), snapshot.scope()) : Map.of(),
                sum.utxos(),
                snapshot.coverage().hasWholePast() && !inTheFuture,
                BlockReference.of(snapshot, until));
    }

    private static OutputSum withPending(
            OutputSum atTheTip, Snapshot snapshot, @Nullable Owners owners, @Nullable Watchlist watchlist) {
        PendingSet pending = PendingSet.of(snapshot, owners);
        Predicate<Address> isOwned = watchlist == null
                ? requireNonNull(owners)::own
                : watchlist.ownedAmong(snapshot, pending.addresses())::contains;
        PendingSet.Effect effect =
                pending.effectOn(found -> isOwned.test(found.output().address()));
        List<UtxoRow> spent = ListVisibility.UTXOS.visible(snapshot, effect.spent());
        List<PendingSet.Referenced> created = ListVisibility.PENDING_OUTPUTS.visible(snapshot, effect.created());
        Value value = atTheTip.value();
        UtxoRow.outputs(snapshot, spent).forEachRemaining(value::subtract);
        created.forEach(found -> value.add(found.output()));
        return new OutputSum(value, atTheTip.utxos() - spent.size() + created.size());
    }

    private static BlockRef lastBlockBy(Snapshot snapshot, long slot) {
        return snapshot.blocks()
                .lastBySlot(Math.max(Point.GENESIS_SLOT, slot))
                .orElseThrow(
                        () -> Problem.invalid(
                                "`toSlot` or `toTime` is before this index starts. Give a later moment; /v1/tip shows what the index covers."));
    }
}
