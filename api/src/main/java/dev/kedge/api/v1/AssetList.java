package dev.kedge.api.v1;

import dev.kedge.api.items.AssetItem;
import dev.kedge.api.items.ListVisibility;
import dev.kedge.api.items.TokenRegistry;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.list.Dependence;
import dev.kedge.query.list.FilteredList;
import dev.kedge.query.list.ListDefinition;
import dev.kedge.query.params.Param;
import dev.kedge.query.params.Query;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.keys.AssetRow;
import dev.kedge.store.keys.Tokens;
import dev.kedge.store.mints.MintRow;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.search.LastChange;
import dev.kedge.store.search.TokenSources;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Assets in the order of their first mint. */
final class AssetList extends ListDefinition<Snapshot, AssetItem> {

    private static final Param<String> INCLUDE = Param.choice(
                    "include",
                    "Adds each asset's supply, or its metadata. Either makes this a state list.",
                    List.of("supply", "token"))
            .repeated();

    private final TokenRegistry registry;

    AssetList(TokenRegistry registry) {
        super(
                "assets",
                "Assets, such as those of a policy",
                AssetItem.class,
                List.of(Filters.POLICIES, Filters.ASSETS),
                List.of(INCLUDE),
                List.of("firstSeen", "name", "text"));
        this.registry = registry;
    }

    @Override
    public boolean isState(Query query) {
        return query.has(INCLUDE);
    }

    @Override
    public boolean needsWholeChain(Query query) {
        return true;
    }

    @Override
    public void requireCovered(Query query, Snapshot snapshot) {
        snapshot.coverage().requireOneOf(List.of(query.all(Filters.POLICIES), query.all(Filters.ASSETS)));
    }

    @Override
    public FilteredList<?, AssetItem> open(Query query, Snapshot snapshot, BlockRef until) {
        BlockRef supplyAsOf = query.all(INCLUDE).contains("supply") ? until : null;
        TokenSources sources = new TokenSources(snapshot, until, ListVisibility.ASSETS);
        return new FilteredList<AssetRow, AssetItem>(
                        query.has(Filters.ASSETS)
                                ? named(query, snapshot)
                                : AssetRow.of(snapshot, query.all(Filters.POLICIES)),
                        false,
                        ListVisibility.ASSETS.in(snapshot),
                        Map.of(
                                "name",
                                row -> row.asset().name(),
                                "text",
                                row -> row.asset().text() == null
                                        ? null
                                        : row.asset().name()),
                        rows -> query.all(INCLUDE).contains("token")
                                ? AssetItem.described(snapshot, rows, supplyAsOf, sources, registry)
                                : AssetItem.of(snapshot, rows, supplyAsOf))
                .withSortIndexes(field -> query.has(Filters.ASSETS)
                        ? Optional.empty()
                        : Optional.of(AssetRow.byName(snapshot, query.all(Filters.POLICIES), field.equals("text"))))
                .dependingOn(
                        query.has(INCLUDE)
                                ? new Dependence<>(() -> lastChange(query, snapshot, until), sources::lastChange)
                                : Dependence.none());
    }

    private static RowSource<AssetRow> named(Query query, Snapshot snapshot) {
        List<PolicyId> policies = query.all(Filters.POLICIES);
        return Keyed.byOwnKeys(AssetRow.find(snapshot, query.all(Filters.ASSETS)).stream()
                        .filter(row -> policies.isEmpty()
                                || policies.contains(row.asset().policy()))
                        .distinct()
                        .map(row -> new Keyed<>(row.key(), row))
                        .toList())
                .map(Keyed::value);
    }

    /** A walk can fall back to this block, so the rows that it has yet to deliver count too. A datum changes without a mint. */
    private static long lastChange(Query query, Snapshot snapshot, BlockRef until) {
        if (query.has(Filters.ASSETS)) {
            return until.slot();
        }
        LastChange last = new LastChange(snapshot, until);
        List<PolicyId> policies = query.all(Filters.POLICIES);
        return query.all(INCLUDE).contains("token")
                ? last.ofOutputs(null, Tokens.of(snapshot, List.of(), policies))
                : last.latest(MintRow.ofPolicies(snapshot, policies));
    }
}
