package dev.kedge.api.v1;

import dev.kedge.api.items.HoldingItem;
import dev.kedge.api.items.ListVisibility;
import dev.kedge.api.items.TokenRegistry;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.Problem;
import dev.kedge.query.list.Dependence;
import dev.kedge.query.list.FilteredList;
import dev.kedge.query.list.ListDefinition;
import dev.kedge.query.list.Meaning;
import dev.kedge.query.params.PagingParams;
import dev.kedge.query.params.Param;
import dev.kedge.query.params.Query;
import dev.kedge.store.holdings.HoldingRow;
import dev.kedge.store.holdings.Holdings;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.keys.Tokens;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.search.LastChange;
import dev.kedge.store.search.TokenSources;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.stream.Stream;

/** One row for each address and asset, by the asset's first appearance and then the address's. */
final class HoldingList extends ListDefinition<Snapshot, HoldingItem> {
    private static final Param<String> INCLUDE = Param.choice(
                    "include", "Adds each asset's metadata, with its ticker and decimals.", List.of("token"))
            .repeated();

    private final TokenRegistry registry;

    HoldingList(TokenRegistry registry) {
        super(
                "holdings",
                "The holders of some assets, or the assets of some addresses, as of any block",
                HoldingItem.class,
                List.of(Filters.ADDRESSES, AddressParts.PART, Filters.POLICIES, Filters.ASSETS),
                List.of(INCLUDE),
                List.of("chain", "quantity"));
        this.registry = registry;
    }

    @Override
    public List<Meaning> meanings(Meaning asGiven) {
        return AddressParts.meaningsOfOutputs(asGiven);
    }

    @Override
    public boolean isState(Query query) {
        return true;
    }

    @Override
    public boolean sharesKeys() {
        return true;
    }

    @Override
    public boolean needsWholeChain(Query query) {
        return true;
    }

    @Override
    public void requireCovered(Query query, Snapshot snapshot) {
        if (Stream.of(
                        PagingParams.AFTER,
                        PagingParams.FROM_SLOT,
                        PagingParams.TO_SLOT,
                        PagingParams.FROM_TIME,
                        PagingParams.TO_TIME)
                .noneMatch(query::has)) {
            snapshot.coverage()
                    .requireOneOf(List.of(
                            query.all(Filters.ADDRESSES), query.all(Filters.POLICIES), query.all(Filters.ASSETS)));
        } else if (query.has(Filters.POLICIES) || query.has(Filters.ASSETS)) {
            snapshot.coverage().requireOneOf(List.of(query.all(Filters.POLICIES), query.all(Filters.ASSETS)));
        } else {
            snapshot.coverage().requireEverything("The first mint of each asset, which a range of holdings goes by,");
        }
    }

    @Override
    public FilteredList<?, HoldingItem> open(Query query, Snapshot snapshot, BlockRef until) {
        Owners owners = AddressParts.ofOutputs(query);
        Tokens tokens = Filters.tokens(query, snapshot);
        if (owners == null && !tokens.isGiven()) {
            throw Problem.invalid(
                    "Holdings need a filter. Give `address` for a portfolio, or `asset` or `policy` for holders.");
        }
        Holdings holdings = new Holdings(snapshot, until, owners, tokens);
        TokenSources sources = new TokenSources(snapshot, until, ListVisibility.ASSETS);
        // A token's datum can change in a block that moves none of these holdings.
        LongSupplier lastChange =
                query.has(INCLUDE) ? until::slot : () -> new LastChange(snapshot, until).ofOutputs(owners, tokens);
        return new FilteredList<HoldingRow, HoldingItem>(
                        holdings.whole(),
                        holdings.sifts(),
                        ListVisibility.HOLDINGS.in(snapshot),
                        Map.of("quantity", row -> FilteredList.sortValue(row.quantity())),
                        rows -> query.has(INCLUDE)
                                ? HoldingItem.described(snapshot, rows, sources, registry)
                                : HoldingItem.of(rows))
                .dependingOn(Dependence.onQuery(lastChange))
                .withOwnOrders(holdings)
                .withSortIndexes(field -> holdings.largestInRange());
    }
}
