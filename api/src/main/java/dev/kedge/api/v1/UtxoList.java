package dev.kedge.api.v1;

import dev.kedge.api.items.ListVisibility;
import dev.kedge.api.items.UnspentItem;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.tx.Output;
import dev.kedge.query.access.Scope;
import dev.kedge.query.list.FilteredList;
import dev.kedge.query.list.ListDefinition;
import dev.kedge.query.list.Meaning;
import dev.kedge.query.list.RowFilter;
import dev.kedge.query.params.Param;
import dev.kedge.query.params.Query;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.history.History;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.keys.Tokens;
import dev.kedge.store.outputs.Unspent;
import dev.kedge.store.outputs.UtxoRow;
import dev.kedge.store.pending.PendingSet;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.search.UtxoSearch;
import dev.kedge.store.search.UtxosByLovelace;
import dev.kedge.store.transactions.Touch;
import dev.kedge.store.transactions.TxRow;
import dev.kedge.store.watch.Watchlist;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The outputs that are unspent as of a block, in the order of their creation. */
final class UtxoList extends ListDefinition<Snapshot, UnspentItem> {

    private static final Param<BigInteger> MIN_LOVELACE =
            Param.unsigned("minLovelace", "Only outputs with at least this many lovelace.", "5000000");
    private static final Param<Hash> CREATORS =
            Filters.transaction("tx", "Only the outputs of this transaction.").repeated();
    private static final Param<Credential> SCRIPTS = Filters.script(
                    "scriptHash", "Only outputs whose reference script has this hash.")
            .repeated();

    /** A watchlist with more is not searched subject by subject: all outputs are sifted. */
    private static final int FEW_SUBJECTS = 2_000;

    UtxoList() {
        super(
                "utxos",
                "Unspent outputs, as of any block",
                UnspentItem.class,
                List.of(
                        Filters.ADDRESSES,
                        AddressParts.PART,
                        WatchlistFilter.WATCHLIST,
                        Filters.POLICIES,
                        Filters.ASSETS,
                        CREATORS,
                        SCRIPTS,
                        MIN_LOVELACE,
                        PendingUtxos.PENDING),
                List.of(),
                List.of("chain", "lovelace"));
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
    public boolean isOverlaid(Query query) {
        return PendingUtxos.isAskedFor(query);
    }

    @Override
    public Query resumed(Query query, long overlay) {
        return isOverlaid(query) ? query : query.with(WatchlistFilter.MARK, String.valueOf(overlay));
    }

    @Override
    public boolean needsWholeChain(Query query) {
        return false;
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
    public FilteredList<?, UnspentItem> open(Query query, Snapshot snapshot, BlockRef until) {
        List<Credential> scripts = query.has(SCRIPTS)
                ? query.all(SCRIPTS).stream()
                        .filter(script -> !snapshot.scope().hidesScript(script))
                        .toList()
                : null;
        Watchlist watchlist = WatchlistFilter.of(query, snapshot);
        Owners owners = watchlist == null
                ? AddressParts.ofOutputs(query)
                : watchlist.asOwners(snapshot, FEW_SUBJECTS).orElse(null);
        Watchlist sieve = owners == null ? watchlist : null;
        RowFilter<UtxoRow> rules = ListVisibility.UTXOS.in(snapshot);
        UtxoSearch search = new UtxoSearch(owners, Filters.tokens(query, snapshot), creators(query, snapshot), scripts);
        BigInteger least = query.get(MIN_LOVELACE).orElse(BigInteger.ZERO);
        FilteredList<UtxoRow, UnspentItem> stored = new FilteredList<UtxoRow, UnspentItem>(
                        search.asOf(snapshot, until)
                                .filter(row -> row.lovelace().compareTo(least) >= 0),
                        search.readsOutputs() || query.has(MIN_LOVELACE) || new Unspent(snapshot, until).sifts(),
                        sieve == null
                                ? rules
                                : new RowFilter<>(
                                        true, rows -> rules.visible().apply(sieve.ownedOutputs(snapshot, rows))),
                        Map.of("lovelace", row -> FilteredList.sortValue(row.lovelace())),
                        rows -> UnspentItem.of(snapshot, rows))
                .withSortIndexes(field -> UtxosByLovelace.of(snapshot, until, search, least))
                .dependingOn(search.dependence(snapshot, until))
                .overlaidBy(watchlist == null ? 0 : watchlist.mark());
        if (!isOverlaid(query)) {
            return stored;
        }
        PendingSet pending = PendingSet.of(snapshot, owners);
        Set<Address> watched = sieve == null ? null : sieve.ownedAmong(snapshot, pending.addresses());
        PendingSet.Effect effect = pending.effectOn(
                found -> (watched == null || watched.contains(found.output().address()))
                        && (!query.has(CREATORS)
                                || query.all(CREATORS).contains(found.ref().tx()))
                        && found.output().lovelace().compareTo(least) >= 0
                        && new UtxoSearch(search.owners(), Tokens.any(snapshot), null, scripts).matches(found.output())
                        && hasTheTokens(found.output(), query, snapshot.scope()));
        return new PendingUtxos(snapshot, until, effect).over(stored);
    }

    /** It goes by their names, since a pending transaction can mint what the index has never seen. */
    private static boolean hasTheTokens(Output output, Query query, Scope scope) {
        List<AssetId> held =
                output.assets().keySet().stream().filter(scope::shows).toList();
        return (!query.has(Filters.ASSETS)
                        || held.stream().map(AssetId::fingerprint).anyMatch(query.all(Filters.ASSETS)::contains))
                && (!query.has(Filters.POLICIES)
                        || held.stream().map(AssetId::policy).anyMatch(query.all(Filters.POLICIES)::contains));
    }

    private static @Nullable RowSource<Touch> creators(Query query, Snapshot snapshot) {
        return query.has(CREATORS)
                ? TxRow.all(snapshot, History.rangesOfCreators(snapshot, query.all(CREATORS)))
                : null;
    }
}
