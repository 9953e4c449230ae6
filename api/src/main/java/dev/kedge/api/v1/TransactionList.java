package dev.kedge.api.v1;

import static java.util.Objects.requireNonNull;

import dev.kedge.api.items.ListVisibility;
import dev.kedge.api.items.RelationName;
import dev.kedge.api.items.TransactionItem;
import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.chain.BlockName;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.query.Problem;
import dev.kedge.query.list.FilteredList;
import dev.kedge.query.list.ListDefinition;
import dev.kedge.query.list.Meaning;
import dev.kedge.query.params.PagingParams;
import dev.kedge.query.params.Param;
import dev.kedge.query.params.Query;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.blocks.BlockRow;
import dev.kedge.store.history.History;
import dev.kedge.store.history.TxSieve;
import dev.kedge.store.keys.AssetRow;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.outputs.LoadedTx;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.transactions.Touch;
import dev.kedge.store.transactions.TxOrder;
import dev.kedge.store.transactions.TxRow;
import dev.kedge.store.watch.WatchedHistory;
import dev.kedge.store.watch.Watchlist;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Transactions, the failed ones and genesis funds included. */
final class TransactionList extends ListDefinition<Snapshot, TransactionItem> {

    private static final Param<String> RELATIONS = Param.choice(
                    "relation",
                    "With `address`: how the transaction must touch it. By default all but `proposal`, which matches only when it is named.",
                    RelationName.ALL)
            .repeated();
    private static final Param<BlockName> BLOCKS = Filters.BLOCK.repeated();
    private static final Param<Boolean> VALID =
            Param.flag("valid", "Only those whose scripts passed, or only those whose scripts failed.");
    private static final Param<BigInteger> LABELS = Param.unsigned(
                    "metadataLabel", "Only those with metadata under this label.", "721")
            .repeated();
    private static final Param<Hash> HASHES =
            Filters.transaction("hash", "Only the transaction with this hash.").repeated();
    private static final String CHANGE = "change";
    private static final Param<String> INCLUDE = Param.choice(
                    "include",
                    "Fields to add. `change` needs `address`, and goes by its spelling or by `part`.",
                    Stream.concat(TransactionItem.PARTS.stream(), Stream.of(CHANGE))
                            .toList())
            .repeated();

    TransactionList() {
        super(
                "transactions",
                "Transactions, such as the history of some addresses",
                TransactionItem.class,
                List.of(
                        Filters.ADDRESSES,
                        AddressParts.PART,
                        WatchlistFilter.WATCHLIST,
                        RELATIONS,
                        HASHES,
                        BLOCKS,
                        Filters.POLICIES,
                        Filters.ASSETS,
                        VALID,
                        LABELS),
                List.of(INCLUDE),
                List.of("chain", "fee", "ttl"));
    }

    @Override
    public List<Meaning> meanings(Meaning asGiven) {
        return AddressParts.meaningsOfHistory(asGiven);
    }

    /** A partial index cannot tell whose older outputs a transaction spends. */
    @Override
    public boolean needsWholeChain(Query query) {
        return hasSubjects(query)
                && (relations(query) & RelationName.bitsOf(List.of("input", "reference", "unused"))) != 0;
    }

    @Override
    public boolean isHistory(Query query) {
        return !query.has(HASHES) && !query.has(BLOCKS);
    }

    @Override
    public boolean reportsEveryFork(Query query) {
        return query.has(WatchlistFilter.WATCHLIST);
    }

    @Override
    public void check(Query query) {
        WatchlistFilter.check(query);
        if (query.has(RELATIONS) && !hasSubjects(query)) {
            throw Problem.invalid(
                    "`relation` says how a transaction touches `address`, which is missing. Add it, or leave `relation` out.");
        }
        AddressParts.ofHistory(query);
        if (query.all(INCLUDE).contains(CHANGE)) {
            Filters.requireAddress(!hasSubjects(query), "`include=change`");
            AddressParts.ofOutputs(query);
        }
    }

    /** An address must be covered whatever else is: any input that is a stranger's could be its own. */
    @Override
    public void requireCovered(Query query, Snapshot snapshot) {
        List<List<? extends Bytes>> tokens = List.of(query.all(Filters.POLICIES), query.all(Filters.ASSETS));
        if (query.has(WatchlistFilter.WATCHLIST)) {
            snapshot.coverage().requireNothing();
        } else if (query.has(Filters.ADDRESSES)) {
            snapshot.coverage().require(query.all(Filters.ADDRESSES));
        } else if (query.has(HASHES) && !snapshot.coverage().coversOneOf(tokens)) {
            snapshot.coverage().requireTransactions(query.all(HASHES));
        } else {
            snapshot.coverage().requireOneOf(tokens);
        }
    }

    /** The first of address, hash, block, asset and policy that is given drives the scan, and the other filters sift it. */
    @Override
    public FilteredList<?, TransactionItem> open(Query query, Snapshot snapshot, BlockRef until) {
        check(query);
        Owners owners = AddressParts.ofHistory(query);
        Watchlist watchlist = WatchlistFilter.of(query, snapshot);
        WatchedHistory watched = watchlist == null ? null : new WatchedHistory(snapshot, watchlist);
        boolean withChange = query.all(INCLUDE).contains(CHANGE);
        LongFunction<Owners> changeFor = withChange ? ownersIn(query, watched) : null;
        Deque<Collection<Long>> moved = new ArrayDeque<>();
        if (query.has(Filters.ASSETS)) {
            moved.add(AssetRow.find(snapshot, query.all(Filters.ASSETS)).stream()
                    .map(AssetRow::id)
                    .toList());
        }
        if (query.has(Filters.POLICIES)) {
            moved.add(snapshot.ids(query.all(Filters.POLICIES)).values());
        }
        List<Range> ranges = ranges(query, snapshot);
        RowSource<Touch> touches;
        if (watched != null) {
            touches = narrowed(asAHistory(watched, query), query, ranges);
        } else if (owners != null) {
            touches = narrowed(historyOf(owners, query, snapshot), query, ranges);
        } else if (query.has(HASHES) || query.has(BLOCKS) || moved.isEmpty()) {
            touches = TxRow.all(snapshot, ranges);
        } else {
            touches = History.of(snapshot, moved.remove()).map(touch -> new Touch(touch.key(), 0));
        }

        TxSieve sieve = new TxSieve();
        moved.forEach(sieve::touching);
        query.get(VALID).ifPresent(sieve::valid);
        if (query.has(LABELS)) {
            sieve.labelled(query.all(LABELS));
        }
        long limit = query.get(PagingParams.LIMIT).orElse((long) PagingParams.DEFAULT_LIMIT);
        boolean sifts = watched != null
                || !sieve.isEmpty()
                || query.has(RELATIONS)
                || AddressParts.narrowsHistory(query)
                || (owners != null && ranges.size() > 1);
        return new FilteredList<TxRow, TransactionItem>(
                        touches.then(entries -> {
                            // A read of about a page is rendered next.
                            if (sieve.isEmpty() && entries.size() <= 2 * (limit + 1)) {
                                expectRendering(query, snapshot, entries, limit, withChange);
                            }
                            return sieve.load(snapshot, entries);
                        }),
                        sifts,
                        ListVisibility.TRANSACTIONS.in(snapshot),
                        Map.of(
                                "fee",
                                row -> FilteredList.sortValue(row.fee()),
                                "ttl",
                                row -> FilteredList.sortValue(row.ttl())),
                        rows -> TransactionItem.of(snapshot, rows, query.all(INCLUDE), changeFor))
                .withSortIndexes(field -> Stream.of(
                                        Filters.ADDRESSES,
                                        WatchlistFilter.WATCHLIST,
                                        HASHES,
                                        BLOCKS,
                                        Filters.POLICIES,
                                        Filters.ASSETS)
                                .anyMatch(query::has)
                        ? Optional.empty()
                        : Optional.of((field.equals("fee") ? TxOrder.FEE : TxOrder.TTL)
                                .source(snapshot, found -> sieve.load(snapshot, found))));
    }

    private static void expectRendering(
            Query query, Snapshot snapshot, List<Touch> entries, long limit, boolean withChange) {
        BlockRow.expect(
                snapshot, entries.stream().map(touch -> touch.key().slot()).toList());
        if (query.has(INCLUDE)) {
            LoadedTx.expect(
                    snapshot,
                    entries.stream().limit(limit).toList(),
                    withChange || query.all(INCLUDE).contains("inputs"));
        }
    }

    private static boolean hasSubjects(Query query) {
        return query.has(Filters.ADDRESSES) || query.has(WatchlistFilter.WATCHLIST);
    }

    /** Whose outputs count in the transaction at a position. */
    private static LongFunction<Owners> ownersIn(Query query, @Nullable WatchedHistory watched) {
        Owners always = AddressParts.ofOutputs(query);
        return position -> watched == null ? requireNonNull(always) : watched.ownersIn(position);
    }

    private static RowSource<Touch> historyOf(Owners owners, Query query, Snapshot snapshot) {
        Map<Long, Integer> keys = owners.relations(snapshot);
        return (relations(query) & Relation.PROPOSAL.bit()) == 0
                ? History.of(snapshot, keys)
                : History.withProposals(snapshot, keys, owners.credentials());
    }

    /** A history shows the relation `proposal` only when that is asked for. */
    private static RowSource<Touch> asAHistory(WatchedHistory watched, Query query) {
        int shown = relations(query) | ~Relation.PROPOSAL.bit();
        return watched.map(touch -> new Touch(touch.key(), touch.relations() & shown));
    }

    private static RowSource<Touch> narrowed(RowSource<Touch> all, Query query, List<Range> ranges) {
        int wanted = relations(query);
        return (query.has(HASHES) ? History.atEach(all, ranges) : History.within(all, ranges))
                .filter(touch -> (touch.relations() & wanted) != 0);
    }

    /** The stretches of the chain that `hash` and `block` leave. */
    private static List<Range> ranges(Query query, Snapshot snapshot) {
        List<Range> blocks = query.has(BLOCKS)
                ? query.all(BLOCKS).stream()
                        .flatMap(name -> snapshot.blocks().named(name).stream())
                        .map(block -> Range.ofSlots(block.slot(), block.slot()))
                        .toList()
                : List.of(Range.ALL);
        return query.has(HASHES)
                ? History.rangesOf(snapshot, query.all(HASHES)).stream()
                        .filter(tx -> blocks.stream().anyMatch(block -> block.contains(tx.from())))
                        .toList()
                : blocks;
    }

    private static int relations(Query query) {
        return RelationName.bitsOf(query.has(RELATIONS) ? query.all(RELATIONS) : RelationName.BY_DEFAULT);
    }
}
