package dev.kedge.api;

import dev.kedge.api.http.HttpServer;
import dev.kedge.api.http.Route;
import dev.kedge.api.status.StatusRoutes;
import dev.kedge.api.store.Snapshots;
import dev.kedge.api.v1.AddressList;
import dev.kedge.api.v1.AssetList;
import dev.kedge.api.v1.BlockList;
import dev.kedge.api.v1.CredentialList;
import dev.kedge.api.v1.ListRoutes;
import dev.kedge.api.v1.TransactionList;
import dev.kedge.schema.DatabaseUrl;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The HTTP API over one database. It only reads. */
public final class Api implements AutoCloseable {
    public static final int DEFAULT_SCAN_BUDGET = 10_000;

    /** How to serve. Port 0 is any free one. */
    public record Settings(String host, int port, int scanBudget, int connections, Duration maxTipAge) {}

    private final Snapshots snapshots;
    private final HttpServer server;

    public Api(DatabaseUrl database, Settings settings) {
        snapshots = new Snapshots(database, settings.connections());
        try {
            server = new HttpServer(settings.host(), settings.port(), routes(settings));
        } catch (RuntimeException e) {
            snapshots.close();
            throw e;
        }
    }

    public int port() {
        return server.port();
    }

    @Override
    public void close() {
        server.close();
        snapshots.close();
    }

    private List<Route> routes(Settings settings) {
        List<Route> routes = new ArrayList<>();
        ListRoutes lists = new ListRoutes(snapshots, settings.scanBudget());
        Stream.of(new BlockList(), new TransactionList(), new AddressList(), new CredentialList(), new AssetList())
                .forEach(list -> routes.addAll(lists.of(list)));
        routes.addAll(new StatusRoutes(snapshots, settings.maxTipAge()).all());
        return routes;
    }
}
