package dev.kedge.api.paging;

import dev.kedge.api.http.Param;
import dev.kedge.api.http.Query;
import dev.kedge.api.store.Snapshot;
import dev.kedge.schema.BlockRef;
import java.util.List;

/** All that a list declares. {@link Pager} does the rest. */
public interface ListDefinition<I> {
    String name();

    String summary();

    Class<I> itemType();

    /** The parameters that choose rows. A cursor is bound to their values, whose {@code toString} is their normal form. */
    List<Param<?>> filters();

    /** The parameters that only add fields. */
    default List<Param<?>> options() {
        return List.of();
    }

    /** The first is chain order, and the default. */
    List<String> sorts();

    /** Whether a later block can change an earlier row. */
    default boolean isState(Query query) {
        return false;
    }

    /** Whether its rows depend on earlier blocks than their own, so that a partial index never has it complete. */
    boolean needsWholeChain(Query query);

    Listing<?, I> open(Query query, Snapshot snapshot, BlockRef until);
}
