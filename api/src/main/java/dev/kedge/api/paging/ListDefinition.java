package dev.kedge.api.paging;

import dev.kedge.api.http.Param;
import dev.kedge.api.http.Query;
import dev.kedge.api.store.Snapshot;
import dev.kedge.schema.BlockRef;
import java.util.List;

/** All that a list declares. {@link Pager} does the rest. */
public abstract class ListDefinition<I> {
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

    final List<Param<?>> filters() {
        return filters;
    }

    final List<Param<?>> options() {
        return options;
    }

    public final List<String> sorts() {
        return sorts;
    }

    /** Whether a later block can change an earlier row. */
    public boolean isState(Query query) {
        return false;
    }

    /** Whether its rows depend on earlier blocks than their own, so that a partial index never has it complete. */
    public abstract boolean needsWholeChain(Query query);

    public abstract Listing<?, I> open(Query query, Snapshot snapshot, BlockRef until);
}
