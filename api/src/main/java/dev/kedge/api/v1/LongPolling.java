package dev.kedge.api.v1;

import dev.kedge.query.Problem;
import dev.kedge.query.access.Ticket;
import dev.kedge.query.fairness.Caller;
import dev.kedge.query.fairness.Shares;
import dev.kedge.query.fairness.Workers;
import dev.kedge.query.list.ListDefinition;
import dev.kedge.query.paging.PageReader;
import dev.kedge.query.paging.ResultPage;
import dev.kedge.query.params.Arguments;
import dev.kedge.query.params.PagingParams;
import dev.kedge.query.params.Query;
import dev.kedge.store.pool.Snapshots;
import dev.kedge.store.pool.TipWatcher;
import dev.kedge.store.read.Snapshot;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;

/** Answers requests for pages, and waits where one should: for news, or for a lagging instance to catch up. */
public final class LongPolling implements AutoCloseable {
    /** Each keeps its parameters, which can be a thousand addresses. */
    private static final long MAX_WAITING =
            Math.min(10_000, Runtime.getRuntime().maxMemory() >> 17);

    private static final Duration CATCH_UP = Duration.ofSeconds(1);

    private final Snapshots snapshots;
    private final TipWatcher tip;
    private final int scanBudget;
    private final MeterRegistry meters;
    private final Shares placesToWait = new Shares(MAX_WAITING);
    /** Few threads, so that a block that wakes thousands leaves connections for other requests. */
    private final Workers resumers;

    /** One try at a page. */
    private record Attempt<I>(ResultPage<I> page, long waitSeconds) {}

    public LongPolling(Snapshots snapshots, TipWatcher tip, int scanBudget, int connections, MeterRegistry meters) {
        this.meters = meters;
        Gauge.builder("kedge.waiting.requests", tip::waiting)
                .description("Requests that wait for the tip to move")
                .register(meters);
        this.snapshots = snapshots;
        this.tip = tip;
        this.scanBudget = scanBudget;
        resumers = new Workers(Math.max(1, connections / 2));
    }

    /** While it waits, it holds no thread and no connection. */
    public <I> CompletableFuture<ResultPage<I>> page(
            ListDefinition<Snapshot, I> list, Arguments arguments, Ticket ticket) {
        return page(list, arguments, ticket, System.nanoTime(), true);
    }

    @Override
    public void close() {
        resumers.close();
    }

    private <I> CompletableFuture<ResultPage<I>> page(
            ListDefinition<Snapshot, I> list, Arguments arguments, Ticket ticket, long start, boolean mayWait) {
        long seen = tip.moves();
        Executor resumer = resumers.of(ticket.caller());
        Attempt<I> attempt;
        try {
            attempt = snapshots.read(ticket, snapshot -> {
                Query query = arguments.on(snapshot.network(), snapshot::accepts);
                long waitSeconds = query.get(PagingParams.WAIT).orElse(0L);
                PageReader<Snapshot, I> reader = new PageReader<>(list, query, snapshot, scanBudget);
                return new Attempt<>(reader.read(), reader.follows() ? waitSeconds : 0);
            });
        } catch (Problem refusal) {
            long left = start + CATCH_UP.toNanos() - System.nanoTime();
            if (refusal.code() != Problem.Code.BEHIND || !mayWait || left <= 0) {
                throw refusal;
            }
            return move(ticket.caller(), seen, left)
                    .thenComposeAsync(moved -> page(list, arguments, ticket, start, moved), resumer);
        }
        ResultPage<I> page = attempt.page();
        if (page.cutShort() != null) {
            shortPages(list, page.cutShort()).increment();
        }
        String follow = page.followCursor();
        long left = start + TimeUnit.SECONDS.toNanos(attempt.waitSeconds()) - System.nanoTime();
        if (!page.items().isEmpty() || follow == null || left <= 0) {
            return CompletableFuture.completedFuture(page);
        }
        // A block with no row for this caller is no news. The next try goes on from where this one got.
        return move(ticket.caller(), seen, left)
                .thenComposeAsync(
                        moved -> moved
                                ? page(list, arguments.with(PagingParams.CURSOR, follow), ticket, start, true)
                                : CompletableFuture.completedFuture(page),
                        resumer);
    }

    private Counter shortPages(ListDefinition<Snapshot, ?> list, ResultPage.CutShort cause) {
        return Counter.builder("kedge.short.pages")
                .description("Pages ended early, by the scan budget or by their size")
                .tags("list", list.name(), "cause", cause.name().toLowerCase(Locale.ROOT))
                .register(meters);
    }

    private CompletableFuture<Boolean> move(Caller caller, long seen, long nanos) {
        Shares.Place place = placesToWait
                .tryTake(caller)
                .orElseThrow(() -> new Problem(
                        Problem.Code.TOO_MANY_WAITING,
                        "Your share of the " + MAX_WAITING
                                + " places to wait is taken. Try again shortly, or without `wait`."));
        return caller.whilePresent(tip.moveAfter(seen, nanos)).whenComplete((moved, failure) -> place.close());
    }
}
