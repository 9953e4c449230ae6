package dev.kedge.api.v1;

import dev.kedge.api.items.ListVisibility;
import dev.kedge.api.items.MovementItem;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.list.FilteredList;
import dev.kedge.query.list.ListDefinition;
import dev.kedge.query.list.Meaning;
import dev.kedge.query.params.Query;
import dev.kedge.store.keys.Tokens;
import dev.kedge.store.outputs.MovementRow;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.watch.WatchedHistory;
import dev.kedge.store.watch.Watchlist;
import java.util.List;
import java.util.Map;

/** The creation and the spending of outputs, which is how a copy of a UTxO set is kept in step. */
final class MovementList extends ListDefinition<Snapshot, MovementItem> {
    MovementList() {
        super(
                "movements",
                "Outputs created and spent, to keep a UTxO set in step",
                MovementItem.class,
                List.of(
                        Filters.ADDRESSES,
                        AddressParts.PART,
                        WatchlistFilter.WATCHLIST,
                        Filters.POLICIES,
                        Filters.ASSETS),
                List.of(),
                List.of("chain"));
    }

    @Override
    public List<Meaning> meanings(Meaning asGiven) {
        return AddressParts.meaningsOfOutputs(asGiven);
    }

    /** A partial index cannot tell whose older outputs a transaction spends. */
    @Override
    public boolean needsWholeChain(Query query) {
        return true;
    }

    @Override
    public boolean isHistory(Query query) {
        return true;
    }

    @Override
    public boolean reportsEveryFork(Query query) {
        return query.has(WatchlistFilter.WATCHLIST);
    }

    @Override
    public void check(Query query) {
        WatchlistFilter.check(query);
        AddressParts.ofOutputs(query);
    }

    @Override
    public void requireCovered(Query query, Snapshot snapshot) {
        if (query.has(WatchlistFilter.WATCHLIST)) {
            snapshot.coverage().requireNothing();
            return;
        }
        snapshot.coverage()
                .requireOneOf(
                        List.of(query.all(Filters.ADDRESSES), query.all(Filters.POLICIES), query.all(Filters.ASSETS)));
    }

    @Override
    public FilteredList<?, MovementItem> open(Query query, Snapshot snapshot, BlockRef until) {
        Watchlist watchlist = WatchlistFilter.of(query, snapshot);
        Tokens tokens = Filters.tokens(query, snapshot);
        return new FilteredList<>(
                watchlist == null
                        ? MovementRow.of(snapshot, AddressParts.ofOutputs(query), tokens)
                        : new WatchedHistory(snapshot, watchlist).movements(tokens),
                true,
                ListVisibility.MOVEMENTS.in(snapshot),
                Map.of(),
                rows -> MovementItem.of(snapshot, rows));
    }
}
