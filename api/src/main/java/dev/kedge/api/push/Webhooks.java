package dev.kedge.api.push;

import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.query.Problem;
import dev.kedge.query.access.Ticket;
import dev.kedge.query.fairness.Caller;
import dev.kedge.store.pool.Snapshots;
import dev.kedge.store.pool.TipWatcher;
import dev.kedge.store.sql.SideWriter;
import dev.kedge.store.webhooks.WebhookTable;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** Runs the operator's webhooks while this process is the index's writer. They have their own connections, which no request can take. */
public final class Webhooks implements AutoCloseable {
    private static final int CONNECTIONS = 3;

    private final List<Webhook> all;
    private final int scanBudget;
    private final Snapshots snapshots;
    private final SideWriter database;
    private final WebhookTable table;
    private final TipWatcher tip;
    private final List<Thread> threads = new ArrayList<>();
    private boolean isListed;

    private Webhooks(DatabaseUrl url, List<Webhook> all, int scanBudget) {
        this.all = all;
        this.scanBudget = scanBudget;
        snapshots = Snapshots.pooled(url, CONNECTIONS, new SimpleMeterRegistry());
        database = new SideWriter(url);
        table = new WebhookTable(database);
        tip = new TipWatcher(url);
    }

    /** Throws if the index would refuse the next page of one for good. An index that cannot answer yet passes. */
    public static Webhooks open(DatabaseUrl url, WebhookFile file, List<Webhook> listed, int scanBudget) {
        Webhooks webhooks = new Webhooks(url, listed, scanBudget);
        Optional<String> mistake = listed.stream()
                .flatMap(webhook -> webhooks.mistakeIn(webhook).stream())
                .findFirst();
        if (mistake.isPresent()) {
            webhooks.close();
            throw file.wrongOn(mistake.get());
        }
        return webhooks;
    }

    public void start(BooleanSupplier isWriter) {
        if (all.isEmpty()) {
            table.list(List.of());
        }
        for (Webhook webhook : all) {
            Thread thread = new Thread(
                    new Delivery(webhook, feedOf(webhook), table, tip, () -> isOurs(isWriter.getAsBoolean())),
                    "webhook");
            thread.setDaemon(true);
            threads.add(thread);
            thread.start();
        }
    }

    /** A message that is on its way is sent again by the next writer. */
    @Override
    public void close() {
        tip.close();
        threads.forEach(Thread::interrupt);
        snapshots.close();
        database.close();
    }

    private synchronized boolean isOurs(boolean isWriter) {
        if (isWriter && !isListed) {
            table.list(all.stream().map(Webhook::name).toList());
        }
        isListed = isWriter;
        return isWriter;
    }

    private Optional<String> mistakeIn(Webhook webhook) {
        try {
            String position = table.read(webhook.name())
                    .map(WebhookTable.Progress::position)
                    .orElse(null);
            feedOf(webhook).after(position, new Ticket(Caller.OPERATOR, webhook.rules()));
            return Optional.empty();
        } catch (Problem refusal) {
            String start = "line " + webhook.line() + ": webhook " + webhook.name();
            return switch (refusal.code()) {
                case INVALID_CURSOR ->
                    Optional.of(
                            start
                                    + " has a stored position from another query. Restore its query, or give it a new name to start again.");
                case INVALID_PARAMETER, NOT_INDEXED ->
                    Optional.of(start + " cannot be answered. " + refusal.getMessage());
                default -> Optional.empty();
            };
        }
    }

    private Feed feedOf(Webhook webhook) {
        return new Feed(webhook.list(), webhook.arguments(), snapshots, scanBudget);
    }
}
