package dev.kedge.query.list;

import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.params.PagingParams;
import dev.kedge.query.params.Param;
import dev.kedge.query.params.Query;
import java.util.List;
import java.util.stream.Stream;

/**
 * All that a list declares. Cursors, anchors and pages come with it.
 *
 * @param <V> the view of an index that it reads its rows from
 * @param <I> its items
 */
public abstract class ListDefinition<V, I> {
    private final String name;
    private final String summary;
    private final Class<I> itemType;
    private final List<Param<?>> filters;
    private final List<Param<?>> options;
    private final List<String> sorts;

    /**
     * Declares a list.
     *
     * @param filters the parameters that choose rows. A cursor is bound to their values, whose {@code toString} is their normal form.
     * @param options the parameters that only add fields
     * @param sorts the first is chain order, and the default
     */
    protected ListDefinition(
            String name,
            String summary,
            Class<I> itemType,
            List<Param<?>> filters,
            List<Param<?>> options,
            List<String> sorts) {
        this.name = name;
        this.summary = summary;
        this.itemType = itemType;
        this.filters = filters;
        this.options = options;
        this.sorts = sorts;
    }

    public final String name() {
        return name;
    }

    public final String summary() {
        return summary;
    }

    public final Class<I> itemType() {
        return itemType;
    }

    public final List<Param<?>> filters() {
        return filters;
    }

    public final List<Param<?>> options() {
        return options;
    }

    public final List<String> sorts() {
        return sorts;
    }

    /** The list's own parameters, and those that every list takes. */
    public final List<Param<?>> parameters() {
        return Stream.of(filters, options, PagingParams.all(sorts))
                .flatMap(List::stream)
                .toList();
    }

    /** A new walk takes the first of these meanings. A request with a cursor takes the one that its cursor was written under. */
    public List<Meaning> meanings(Meaning asGiven) {
        return List.of(asGiven);
    }

    /** Whether a later block can change an earlier row. */
    public boolean isState(Query query) {
        return false;
    }

    /** Whether it has the pending transactions applied, which fit only the present tip. */
    public boolean isOverlaid(Query query) {
        return false;
    }

    /** The request as a later page reads it, given the {@link FilteredList#overlay} of the walk's first. */
    public Query resumed(Query query, long overlay) {
        return query;
    }

    /** Whether a follower hears of every fork that undoes its block, since it may hold rows from elsewhere. */
    public boolean reportsEveryFork(Query query) {
        return false;
    }

    /** Refuses parameters that do not go together, as far as that needs no index. */
    public void check(Query query) {}

    /** Whether a pruned index gives the rows that it has left, and not a refusal. */
    public boolean isHistory(Query query) {
        return false;
    }

    /** Whether rows can have the same key, so that it needs {@link OwnOrders}. */
    public boolean sharesKeys() {
        return false;
    }

    /** Whether its rows depend on earlier blocks than their own, so that a partial index never has it complete. */
    public abstract boolean needsWholeChain(Query query);

    /** Says which of its filters hold its rows to some keys. */
    public abstract void requireCovered(Query query, V snapshot);

    public abstract FilteredList<?, I> open(Query query, V snapshot, BlockRef until);
}
