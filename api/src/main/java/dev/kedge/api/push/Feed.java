package dev.kedge.api.push;

import static java.util.Objects.requireNonNull;

import dev.kedge.api.items.BlockReference;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.Problem;
import dev.kedge.query.RolledBackException;
import dev.kedge.query.access.Ticket;
import dev.kedge.query.list.ListDefinition;
import dev.kedge.query.list.Order;
import dev.kedge.query.paging.PageReader;
import dev.kedge.query.paging.ResultPage;
import dev.kedge.query.params.Arguments;
import dev.kedge.query.params.PagingParams;
import dev.kedge.query.params.Query;
import dev.kedge.store.pool.Snapshots;
import dev.kedge.store.read.Snapshot;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Follows a list as a client would, a page at a time. It keeps nothing: a position is the list's own cursor. */
record Feed(ListDefinition<Snapshot, ?> list, Arguments arguments, Snapshots snapshots, int scanBudget) {
    /**
     * What one page tells.
     *
     * @param slot how far along the chain the position is
     * @param isCaughtUp whether there is no more until the chain moves
     */
    record Step(List<Update> updates, String position, long slot, boolean isCaughtUp) {}

    static void requireFollowable(ListDefinition<Snapshot, ?> list, Query query) {
        if (list.isState(query)
                || !Order.parse(query.all(PagingParams.sort(list.sorts())), list.sorts())
                        .isOldestFirst()
                || query.has(PagingParams.PAGE)) {
            throw Problem.invalid(
                    "Only an event list in chain order can be followed. Leave out `sort` and `page`, and an asset's supply and token; for UTxOs, follow `movements`.");
        }
    }

    /** With no position, it starts where its arguments say. It throws what a request for that page would, except a rollback that it can go on after. */
    Step after(@Nullable String position, Ticket ticket) {
        Arguments asked = position == null ? arguments : arguments.with(PagingParams.CURSOR, position);
        try {
            return snapshots.read(ticket, snapshot -> {
                Query query = asked.on(snapshot.network(), snapshot::accepts);
                requireFollowable(list, query);
                PageReader<Snapshot, ?> reader = new PageReader<>(list, query, snapshot, scanBudget);
                ResultPage<?> page = reader.read();
                return stepOf(
                        page, reader.follows() || !(query.has(PagingParams.CURSOR) || query.has(PagingParams.UNTIL)));
            });
        } catch (RolledBackException rollback) {
            String resume = rollback.resumeCursor();
            if (resume == null) {
                throw rollback;
            }
            BlockRef fork = rollback.fork();
            long slot = fork == null ? Point.GENESIS_SLOT - 1 : fork.slot();
            return new Step(List.of(Update.dropAbove(slot, resume)), resume, slot, false);
        }
    }

    /** A walk that began earlier ends as of an older block, and the chain may have moved since. Only a page as of now can have caught up. */
    private static Step stepOf(ResultPage<?> page, boolean isAsOfNow) {
        boolean isLast = page.nextCursor() == null;
        String position = requireNonNull(isLast ? page.followCursor() : page.nextCursor());
        List<Update> updates = new ArrayList<>();
        if (!page.items().isEmpty()) {
            updates.add(Update.add(page.items(), position));
        }
        if (isLast && isAsOfNow) {
            updates.add(Update.caughtUp(BlockReference.of(page.until(), page.timeline()), position));
        }
        return new Step(
                updates,
                position,
                isLast ? page.until().slot() : requireNonNull(page.searchedSlot()) - 1,
                isLast && isAsOfNow);
    }
}
