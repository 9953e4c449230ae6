package dev.kedge.api.v1;

import dev.kedge.api.items.ListVisibility;
import dev.kedge.api.items.UtxoItem;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.list.FilteredList;
import dev.kedge.query.list.ListDefinition;
import dev.kedge.query.list.Meaning;
import dev.kedge.query.params.Param;
import dev.kedge.query.params.Query;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.history.History;
import dev.kedge.store.outputs.Unspent;
import dev.kedge.store.outputs.UtxoRow;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.search.UtxoSearch;
import dev.kedge.store.search.UtxosByLovelace;
import dev.kedge.store.transactions.Touch;
import dev.kedge.store.transactions.TxRow;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The outputs that are unspent as of a block, in the order of their creation. */
final class UtxoList extends ListDefinition<Snapshot, UtxoItem> {

    private static final Param<BigInteger> MIN_LOVELACE =
            Param.unsigned("minLovelace", "Only outputs with at least this many lovelace.", "5000000");
    private static final Param<Hash> CREATORS =
            Filters.transaction("tx", "Only the outputs of this transaction.").repeated();
    private static final Param<Credential> SCRIPTS = Filters.script(
                    "scriptHash", "Only outputs whose reference script has this hash.")
            .repeated();

    UtxoList() {
        super(
                "utxos",
                "Unspent outputs, as of any block",
                UtxoItem.class,
                List.of(
                        Filters.ADDRESSES,
                        AddressParts.PART,
                        Filters.POLICIES,
                        Filters.ASSETS,
                        CREATORS,
                        SCRIPTS,
                        MIN_LOVELACE),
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
    public boolean needsWholeChain(Query query) {
        return false;
    }

    @Override
    public void requireCovered(Query query, Snapshot snapshot) {
        snapshot.coverage()
                .requireOneOf(
                        List.of(query.all(Filters.ADDRESSES), query.all(Filters.POLICIES), query.all(Filters.ASSETS)));
    }

    @Override
    public FilteredList<?, UtxoItem> open(Query query, Snapshot snapshot, BlockRef until) {
        List<Credential> scripts = query.has(SCRIPTS)
                ? query.all(SCRIPTS).stream()
                        .filter(script -> !snapshot.scope().hidesScript(script))
                        .toList()
                : null;
        UtxoSearch search = new UtxoSearch(
                AddressParts.ofOutputs(query), Filters.tokens(query, snapshot), creators(query, snapshot), scripts);
        BigInteger least = query.get(MIN_LOVELACE).orElse(BigInteger.ZERO);
        return new FilteredList<UtxoRow, UtxoItem>(
                        search.asOf(snapshot, until)
                                .filter(row -> row.lovelace().compareTo(least) >= 0),
                        search.readsOutputs() || query.has(MIN_LOVELACE) || new Unspent(snapshot, until).sifts(),
                        ListVisibility.UTXOS.in(snapshot),
                        Map.of("lovelace", row -> FilteredList.sortValue(row.lovelace())),
                        rows -> UtxoItem.of(snapshot, rows))
                .withSortIndexes(field -> UtxosByLovelace.of(snapshot, until, search, least))
                .dependingOn(search.dependence(snapshot, until));
    }

    private static @Nullable RowSource<Touch> creators(Query query, Snapshot snapshot) {
        return query.has(CREATORS)
                ? TxRow.all(snapshot, History.rangesOfCreators(snapshot, query.all(CREATORS)))
                : null;
    }
}
