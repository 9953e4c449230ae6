package dev.kedge.query.paging;

import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.list.Dependence;
import dev.kedge.query.list.FilteredList;
import dev.kedge.query.list.ListDefinition;
import dev.kedge.query.list.RowFilter;
import dev.kedge.query.params.Arguments;
import dev.kedge.query.params.Param;
import dev.kedge.query.params.Query;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.RowSource;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The {@link Item}s of a {@link MemoryIndex}: all of them as an event list, or with {@code state} those that are unspent. */
final class MemoryList extends ListDefinition<MemoryIndex, Item> {
    private static final Param<Boolean> STATE = Param.flag("state", "Leaves out what has been spent.");
    private static final Param<Boolean> FILTER = Param.flag("filter", "Leaves out the items with an x.");

    private final int scanBudget;

    /** How many index entries the last page read. */
    int entriesRead;

    MemoryList(int scanBudget) {
        super("items", "Items", Item.class, List.of(STATE, FILTER), List.of(), List.of("chain", "weight"));
        this.scanBudget = scanBudget;
    }

    /** Takes a query string. */
    ResultPage<Item> page(MemoryIndex index, String request) {
        Map<String, List<String>> values = new HashMap<>();
        for (String pair : request.split("&", -1)) {
            if (!pair.isEmpty()) {
                String[] parts = pair.split("=", 2);
                values.put(parts[0], List.of(parts[1].split(",", -1)));
            }
        }
        entriesRead = 0;
        return new PageReader<>(this, new Arguments(values).on(Link.NETWORK, address -> true), index, scanBudget)
                .read();
    }

    @Override
    public boolean isState(Query query) {
        return query.has(STATE);
    }

    @Override
    public boolean needsWholeChain(Query query) {
        return isState(query);
    }

    @Override
    public void requireCovered(Query query, MemoryIndex index) {
        index.coverage().requireEverything("The list of items");
    }

    @Override
    public FilteredList<?, Item> open(Query query, MemoryIndex index, BlockRef until) {
        List<Link> blocks = index.upTo(until);
        Set<String> spent = new HashSet<>();
        blocks.stream().filter(block -> isState(query)).forEach(block -> spent.addAll(block.spent()));
        // Like a B-tree, the source also has the rows of later blocks.
        List<Item> all = index.upTo(index.tip()).stream()
                .flatMap(block -> block.items().stream())
                .filter(item -> !spent.contains(item.name()))
                .toList();
        RowSource<Item> entries = Keyed.byOwnKeys(
                        all.stream().map(item -> new Keyed<>(item.key(), item)).toList())
                .map(Keyed::value)
                .then(read -> {
                    entriesRead += read.size();
                    return read;
                });
        FilteredList<Item, Item> list = new FilteredList<>(
                entries.filter(item -> !query.has(FILTER) || !item.is('x')),
                query.has(FILTER),
                new RowFilter<>(
                        all.stream().anyMatch(item -> item.is('h')),
                        rows -> rows.stream().filter(item -> !item.is('h')).toList()),
                Map.of("weight", item -> FilteredList.sortValue(BigInteger.valueOf(item.weight()))),
                MemoryList::upToTheFirstLarge);
        return isState(query) ? list.dependingOn(Dependence.onQuery(() -> lastChange(blocks))) : list;
    }

    private static long lastChange(List<Link> blocks) {
        return blocks.stream()
                .filter(block -> !block.items().isEmpty() || !block.spent().isEmpty())
                .mapToLong(block -> block.ref().slot())
                .max()
                .orElseThrow();
    }

    private static List<Item> upToTheFirstLarge(List<Item> rows) {
        long small = rows.stream().takeWhile(item -> !item.is('L')).count();
        return rows.stream().limit(small + 1).toList();
    }
}
