package dev.kedge.api;

import dev.kedge.api.access.AccessFile;
import dev.kedge.api.access.Gate;
import dev.kedge.api.carp.CarpRoutes;
import dev.kedge.api.docs.OpenApi;
import dev.kedge.api.http.HttpServer;
import dev.kedge.api.http.Route;
import dev.kedge.api.paging.Pages;
import dev.kedge.api.status.Metrics;
import dev.kedge.api.status.StatusRoutes;
import dev.kedge.api.store.Snapshots;
import dev.kedge.api.store.TipWatcher;
import dev.kedge.api.v1.ListRoutes;
import dev.kedge.api.v1.SingleRoutes;
import dev.kedge.schema.DatabaseUrl;
import io.micrometer.core.instrument.Gauge;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The HTTP API over one database. It only reads. */
public final class Api implements AutoCloseable {
    public static final int DEFAULT_SCAN_BUDGET = 10_000;

    /**
     * How to serve.
     *
     * @param port 0 for any free one
     * @param access null to leave everything open
     */
    public record Settings(
            String host,
            int port,
            int scanBudget,
            int connections,
            Duration maxTipAge,
            @Nullable AccessFile access) {}

    private final Metrics metrics = new Metrics();
    private final Gate gate;
    private final Snapshots snapshots;
    private final TipWatcher tip;
    private final Pages pages;
    private final List<Route> routes;
    private final HttpServer server;

    public Api(DatabaseUrl database, Settings settings) {
        gate = new Gate(settings.access());
        snapshots = new Snapshots(database, settings.connections());
        tip = new TipWatcher(database);
        Gauge.builder("kedge.waiting.requests", tip::waiting)
                .description("Requests that wait for the tip to move")
                .register(metrics.registry());
        pages = new Pages(snapshots, tip, settings.scanBudget(), settings.connections());
        try {
            routes = routes(settings);
            server = new HttpServer(settings.host(), settings.port(), routes, CarpRoutes.notFound(), gate);
        } catch (RuntimeException e) {
            tip.close();
            release();
            throw e;
        }
    }

    public int port() {
        return server.port();
    }

    public List<Route> routes() {
        return routes;
    }

    /** How many requests are waiting for the tip to move. */
    public int waiting() {
        return tip.waiting();
    }

    /** Requests that are waiting for news get their empty page first. */
    @Override
    public void close() {
        tip.close();
        server.close();
        release();
    }

    private void release() {
        gate.close();
        pages.close();
        snapshots.close();
    }

    private List<Route> routes(Settings settings) {
        List<Route> all = new ArrayList<>(ListRoutes.all(pages));
        all.addAll(SingleRoutes.all(snapshots));
        all.addAll(new StatusRoutes(snapshots, settings.maxTipAge()).all());
        all.addAll(new CarpRoutes(snapshots).all());
        all.add(metrics.route());
        all.addAll(OpenApi.routes(all));
        return List.copyOf(all);
    }
}
