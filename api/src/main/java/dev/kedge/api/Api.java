package dev.kedge.api;

import com.github.benmanes.caffeine.cache.Ticker;
import dev.kedge.api.access.AccessFile;
import dev.kedge.api.access.Gate;
import dev.kedge.api.access.TrustedProxies;
import dev.kedge.api.blockfrost.BlockfrostApi;
import dev.kedge.api.carp.CarpRoutes;
import dev.kedge.api.demo.DemoControls;
import dev.kedge.api.demo.DemoRoutes;
import dev.kedge.api.docs.OpenApi;
import dev.kedge.api.explorer.Explorer;
import dev.kedge.api.http.AnswerStreams;
import dev.kedge.api.http.HttpServer;
import dev.kedge.api.http.Route;
import dev.kedge.api.items.TokenRegistry;
import dev.kedge.api.kupo.KupoApi;
import dev.kedge.api.kupo.KupoHealth;
import dev.kedge.api.node.NodeGateway;
import dev.kedge.api.node.NodeSettings;
import dev.kedge.api.node.Submissions;
import dev.kedge.api.push.EventStreams;
import dev.kedge.api.push.WebhookFile;
import dev.kedge.api.status.HealthThresholds;
import dev.kedge.api.status.Metrics;
import dev.kedge.api.status.StatusRoutes;
import dev.kedge.api.v1.ListRoutes;
import dev.kedge.api.v1.LongPolling;
import dev.kedge.api.v1.NodeRoutes;
import dev.kedge.api.v1.SingleRoutes;
import dev.kedge.api.v1.WatchlistRoutes;
import dev.kedge.cardano.address.Credential;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.store.pool.Snapshots;
import dev.kedge.store.pool.TipWatcher;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The HTTP API over one database. It writes only callers' transactions and watchlists. */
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
            HealthThresholds thresholds,
            @Nullable AccessFile access,
            TrustedProxies proxies,
            NodeSettings node,
            Credential projectedNftScript,
            TokenRegistry registry) {}

    private final Metrics metrics = new Metrics();
    private final Gate gate;
    private final Snapshots snapshots;
    /** Health and metrics have their own connection, so that they answer while requests have taken all the others. */
    private final Snapshots forHealth;

    private final TipWatcher tip;
    private final LongPolling pages;
    private final AnswerStreams streams;
    private final NodeGateway node;
    private final Submissions submissions;
    private final WatchlistRoutes watchlists;
    private final List<Route> routes;
    private final HttpServer server;

    public Api(DatabaseUrl database, Settings settings) {
        this(database, settings, Ticker.systemTicker());
    }

    /** It also serves the controls of a demo. */
    public Api(DatabaseUrl database, Settings settings, DemoControls demo) {
        this(database, settings, Ticker.systemTicker(), demo);
    }

    /** The clock times the gaps between the pages of Blockfrost's walks. */
    public Api(DatabaseUrl database, Settings settings, Ticker clock) {
        this(database, settings, clock, null);
    }

    private Api(DatabaseUrl database, Settings settings, Ticker clock, @Nullable DemoControls demo) {
        gate = new Gate(settings.access(), settings.proxies());
        snapshots = Snapshots.pooled(database, settings.connections(), meters());
        forHealth = Snapshots.single(database);
        tip = new TipWatcher(database);
        pages = new LongPolling(snapshots, tip, settings.scanBudget(), settings.connections(), meters());
        streams = new AnswerStreams(settings.connections());
        Gauge.builder("kedge.event.streams", streams::placesTakenByEvents)
                .description("Places taken by open streams of events")
                .register(meters());
        watchlists = new WatchlistRoutes(snapshots, database);
        node = new NodeGateway(settings.node(), snapshots);
        submissions =
                new Submissions(node, snapshots, database, settings.thresholds().silence());
        try {
            routes = routes(settings, clock, demo);
            server = new HttpServer(
                    routes, List.of(BlockfrostApi.MOUNT, KupoApi.MOUNT), CarpRoutes.notFound(), gate, meters());
            server.listen(settings.host(), settings.port());
        } catch (RuntimeException e) {
            tip.close();
            release();
            throw e;
        }
    }

    /** Reads a file of webhooks on the lists that this API has. */
    public static WebhookFile webhookFile(Path path, Settings settings) {
        return new WebhookFile(path, ListRoutes.LISTS, settings.access());
    }

    public int port() {
        return server.port();
    }

    /** What is registered here shows at /metrics. */
    public MeterRegistry meters() {
        return metrics.registry();
    }

    public List<Route> routes() {
        return routes;
    }

    /** Requests that are waiting for news get their empty page first. */
    @Override
    public void close() {
        tip.close();
        server.stop(snapshots::close);
        release();
    }

    private void release() {
        gate.close();
        pages.close();
        streams.close();
        node.close();
        submissions.close();
        watchlists.close();
        snapshots.close();
        forHealth.close();
    }

    private List<Route> routes(Settings settings, Ticker clock, @Nullable DemoControls demo) {
        List<Route> all = new ArrayList<>(ListRoutes.all(
                settings.registry(), pages, new EventStreams(snapshots, tip, streams, settings.scanBudget())));
        all.addAll(watchlists.all());
        all.addAll(new SingleRoutes(snapshots).all(settings.registry()));
        all.addAll(NodeRoutes.all(node, snapshots, submissions));
        StatusRoutes status = new StatusRoutes(snapshots, forHealth, settings.thresholds());
        all.addAll(status.all());
        all.addAll(new CarpRoutes(snapshots, settings.projectedNftScript()).all());
        all.addAll(new BlockfrostApi(snapshots, forHealth, node, submissions, settings.node())
                .routes(settings.registry(), clock));
        all.addAll(new KupoApi(snapshots, streams, new KupoHealth(forHealth, settings.thresholds())).routes());
        all.add(metrics.route(status::status, status::webhooks));
        if (demo != null) {
            all.addAll(new DemoRoutes(demo, snapshots).all());
        }
        all.addAll(OpenApi.routes(List.copyOf(all)));
        all.addAll(Explorer.routes());
        return List.copyOf(all);
    }
}
