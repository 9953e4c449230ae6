package dev.kedge.query.paging;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.Position;
import dev.kedge.query.Problem;
import dev.kedge.query.coverage.Coverage;
import dev.kedge.query.coverage.Gap;
import dev.kedge.query.cursor.Cursor;
import dev.kedge.query.cursor.Edge;
import dev.kedge.query.cursor.Lineage;
import dev.kedge.query.cursor.ShortPoint;
import dev.kedge.query.list.Dependence;
import dev.kedge.query.list.FilteredList;
import dev.kedge.query.list.ListDefinition;
import dev.kedge.query.list.OwnOrders;
import dev.kedge.query.params.Query;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.view.ChainView;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads one page of any list, within one snapshot. */
public final class PageReader<V extends ChainView, I> {
    private static final int MAX_COUNT = 1_000;

    private final ListDefinition<V, I> definition;
    private final Query query;
    private final V snapshot;
    private final int scanBudget;
    private final PageRequest request;
    private final HighestDelivered highest;

    /** The scan budget is how many index entries a page may read where a filter drops some of them. */
    public PageReader(ListDefinition<V, I> definition, Query asked, V snapshot, int scanBudget) {
        this.definition = definition;
        this.snapshot = snapshot;
        this.scanBudget = scanBudget;
        request = PageRequest.of(definition, asked, snapshot.origin());
        Cursor cursor = request.cursor();
        query = cursor == null || cursor.edge() == null
                ? request.query()
                : definition.resumed(request.query(), cursor.overlay());
        requireCovered();
        highest = new HighestDelivered(snapshot, request.order());
    }

    /** Whether the request goes on from the end of a walk, so that it can wait for news. */
    public boolean follows() {
        return request.cursor() != null && request.cursor().kind() == Cursor.Kind.FOLLOW;
    }

    public ResultPage<I> read() {
        Resumption resumption = new Resumption(
                request,
                snapshot,
                atFork -> definition.reportsEveryFork(query)
                        ? ShortPoint.of(atFork.until())
                        : highest.belowFork(open(atFork), atFork));
        Walk resumed = resumption.walk();
        Walk walk =
                definition.isOverlaid(query) && resumed.edge() == null ? resumed.withUntil(snapshot.tip()) : resumed;
        FilteredList<?, I> list = open(walk);
        Cursor cursor = request.cursor();
        if (cursor != null && walk.edge() != null && cursor.overlay() != list.overlay()) {
            throw resumption.restart(
                    "A pending transaction that changes this list has come or gone, or its watchlist has changed, which can change any of its rows");
        }
        Coverage coverage = snapshot.coverage();
        return (definition.isHistory(query) ? coverage.gapIn(list.source(), walk.covered()) : Optional.<Gap>empty())
                .map(gap -> read(list, withoutWhatHasGone(walk, gap), true))
                .orElseGet(() -> read(list, walk, false));
    }

    /** A walk through a pruned history gets the rows that are left, unless its request names a place among those that have gone. */
    private Walk withoutWhatHasGone(Walk walk, Gap gap) {
        Walk left = walk.withRange(snapshot.coverage().keptOf(walk.range()));
        Edge edge = walk.edge();
        if (edge != null && request.order().followsChain()) {
            // From an edge among the pruned blocks, the source refuses if it has lost a row beyond that.
            return snapshot.coverage().isPruned(edge.key().next().slot()) ? walk : left;
        }
        if (edge != null || request.after() != null || left.covered().isEmpty()) {
            throw gap;
        }
        return left;
    }

    /** A fork can undo the transaction or the mint by which a walk was covered. Its caller must hear of that before the refusal. */
    private void requireCovered() {
        try {
            definition.requireCovered(query, snapshot);
        } catch (Problem refusal) {
            if (request.cursor() != null) {
                new Resumption(request, snapshot, atFork -> ShortPoint.of(atFork.until())).walk();
            }
            throw refusal;
        }
    }

    private FilteredList<?, I> open(Walk walk) {
        return definition.open(query, snapshot, walk.until());
    }

    private <R extends Row> ResultPage<I> read(FilteredList<R, I> list, Walk before, boolean hasLostRows) {
        OrderedRows<R> rows = OrderedRows.of(list, before.covered(), request.order());
        Dependence<R> dependence = list.dependence().askedOnce();
        boolean mayNeedLastChange = request.stateList() && before.highest() == null;
        if (mayNeedLastChange) {
            dependence.expect().run();
        }
        Function<List<R>, List<I>> render = found -> {
            if (mayNeedLastChange && found.size() == request.limit()) {
                snapshot.expectBlockAt(dependence.ofQuery().getAsLong());
            }
            return list.render().apply(found);
        };
        PageRows<R, I> page = PageRows.read(rows, render, before, request.limit(), scanBudget);
        boolean ended = page.next() == null;
        // A state list that ends on its first page gives no cursor, so nothing need be looked up for one.
        boolean goesOn = !request.stateList() || !ended || page.previous() != null;
        Walk walk = goesOn ? before.withHighest(highest.after(before.highest(), page.passed(), dependence)) : before;
        return new ResultPage<>(
                page.items(),
                cursor(walk, Cursor.Kind.NEXT, page.next(), page.leftToSkip(), list.overlay()),
                cursor(walk, Cursor.Kind.PREVIOUS, page.previous(), 0, list.overlay()),
                ended ? followCursor(walk) : null,
                ended && !hasLostRows && coversAllAsked(walk),
                searchedSlot(walk, page.next()),
                walk.until(),
                snapshot.network().timeline(),
                request.count() ? count(rows) : null,
                page.cutShort());
    }

    private @Nullable String cursor(Walk walk, Cursor.Kind kind, @Nullable Edge edge, int skip, long overlay) {
        return edge == null
                ? null
                : request.codec()
                        .encode(walk.cursor(lineage(walk.until()), kind, edge, skip, request.confirmations())
                                .overlaidBy(overlay));
    }

    private Lineage lineage(BlockRef until) {
        return request.stateList() ? Lineage.heightAlone(until.height()) : Lineage.of(snapshot, until);
    }

    /** Only an event list that runs oldest first gets its new rows at its end. */
    private @Nullable String followCursor(Walk walk) {
        return request.order().isOldestFirst() && !request.stateList()
                ? cursor(
                        definition.reportsEveryFork(query) ? walk.withHighest(ShortPoint.of(walk.until())) : walk,
                        Cursor.Kind.FOLLOW,
                        Edge.after(RowKey.lastOfSlot(walk.until().slot())),
                        0,
                        0)
                : null;
    }

    private boolean coversAllAsked(Walk walk) {
        long lastAsked = walk.range().to().slot();
        boolean endsInTheFuture =
                lastAsked != Position.MAX_SLOT && lastAsked > walk.until().slot();
        if (endsInTheFuture && walk.mode() != Cursor.Until.CALLERS) {
            return false;
        }
        Coverage coverage = snapshot.coverage();
        return (definition.needsWholeChain(query) ? coverage.gapInPast() : coverage.gapIn(walk.range())).isEmpty();
    }

    private @Nullable Long searchedSlot(Walk walk, @Nullable Edge next) {
        if (!request.order().followsChain()) {
            return null;
        }
        long slot = next == null ? farEnd(walk.covered()) : next.key().slot();
        return Math.max(Point.GENESIS_SLOT, Math.min(slot, walk.until().slot()));
    }

    private long farEnd(Range covered) {
        return request.order().isOldestFirst()
                ? covered.to().slot()
                : Math.max(covered.from().slot(), snapshot.coverage().firstSlot());
    }

    private ResultPage.Count count(OrderedRows<?> rows) {
        OwnOrders.Read<?> found = rows.take(null, false, MAX_COUNT + 1, scanBudget);
        int counted = found.rows().size();
        return new ResultPage.Count(Math.min(counted, MAX_COUNT), counted <= MAX_COUNT && found.stoppedAt() == null);
    }
}
