package dev.kedge.api;

import dev.kedge.api.carp.CarpRoutes;
import dev.kedge.api.docs.OpenApi;
import dev.kedge.api.http.HttpServer;
import dev.kedge.api.http.Route;
import dev.kedge.api.paging.Pages;
import dev.kedge.api.status.StatusRoutes;
import dev.kedge.api.store.Snapshots;
import dev.kedge.api.store.TipWatcher;
import dev.kedge.api.v1.ListRoutes;
import dev.kedge.api.v1.SingleRoutes;
import dev.kedge.schema.DatabaseUrl;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** The HTTP API over one database. It only reads. */
public final class Api implements AutoCloseable {
    public static final int DEFAULT_SCAN_BUDGET = 10_000;

    /** How to serve. Port 0 is any free one. */
    public record Settings(String host, int port, int scanBudget, int connections, Duration maxTipAge) {}

    private final Snapshots snapshots;
    private final TipWatcher tip;
    private final Pages pages;
    private final HttpServer server;

    public Api(DatabaseUrl database, Settings settings) {
        snapshots = new Snapshots(database, settings.connections());
        tip = new TipWatcher(database);
        pages = new Pages(snapshots, tip, settings.scanBudget(), settings.connections());
        try {
            server = new HttpServer(settings.host(), settings.port(), routes(settings), CarpRoutes.notFound());
        } catch (RuntimeException e) {
            tip.close();
            release();
            throw e;
        }
    }

    public int port() {
        return server.port();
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
        pages.close();
        snapshots.close();
    }

    private List<Route> routes(Settings settings) {
        List<Route> routes = new ArrayList<>(ListRoutes.all(pages));
        routes.addAll(SingleRoutes.all(snapshots));
        routes.addAll(new StatusRoutes(snapshots, settings.maxTipAge()).all());
        routes.addAll(new CarpRoutes(snapshots).all());
        routes.addAll(OpenApi.routes(routes));
        return routes;
    }
}
