package dev.kedge.api.blockfrost;

import com.github.benmanes.caffeine.cache.Ticker;
import dev.kedge.api.http.Mount;
import dev.kedge.api.http.Route;
import dev.kedge.api.items.TokenRegistry;
import dev.kedge.api.node.NodeGateway;
import dev.kedge.api.node.NodeSettings;
import dev.kedge.api.node.Submissions;
import dev.kedge.query.Problem;
import dev.kedge.query.access.Ticket;
import dev.kedge.store.pool.Snapshots;
import io.javalin.http.HandlerType;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The routes under /api/v0. Blockfrost's own description has their shapes. */
public record BlockfrostApi(
        Snapshots snapshots, Snapshots forHealth, NodeGateway node, Submissions submissions, NodeSettings settings) {
    /** Blaze adds a slash to a base that has one. */
    public static final Mount MOUNT = new Mount("/api/v0", Refusal.FORM, "project_id", "//");

    /** The version of Blockfrost's description that this follows. */
    private static final String VERSION = "0.1.93";

    public List<Route> routes(TokenRegistry registry, Ticker clock) {
        RouteFactory route = new RouteFactory(snapshots, new Walks(clock));
        // The router tries each route in turn, so those that are asked for most come first.
        return Stream.of(
                        AddressRoutes.all(route, registry),
                        TransactionRoutes.all(route),
                        AssetRoutes.all(route, registry),
                        AccountRoutes.all(route),
                        List.of(
                                forEveryone("", () -> Map.of("url", "https://blockfrost.io/", "version", VERSION)),
                                forEveryone("/health", () -> Map.of("is_healthy", isHealthy())),
                                forEveryone(
                                        "/health/clock",
                                        () -> Map.of(
                                                "server_time", Instant.now().toEpochMilli()))),
                        NetworkRoutes.all(route),
                        BlockRoutes.all(route),
                        EpochRoutes.all(route),
                        StakeRoutes.all(route),
                        PoolRoutes.all(route),
                        VoteRoutes.all(route),
                        DrepRoutes.all(route),
                        ProposalRoutes.all(route),
                        List.of(
                                route.one("/governance/committee", CommitteeAnswer::of),
                                route.one("/utils/addresses/xpub/{}/{}/{}", DerivedAddress::of)),
                        CertificateRoutes.all(route),
                        ScriptRoutes.all(route),
                        RedeemerRoutes.all(route),
                        MetadataRoutes.all(route),
                        MempoolRoutes.all(route),
                        new NodeRoutes(route, node).all(submissions, new Evaluation(settings)),
                        List.of(
                                route.of(HandlerType.GET, "/*", Unserved::refuse),
                                route.of(HandlerType.POST, "/*", Unserved::refuse)))
                .flatMap(List::stream)
                .toList();
    }

    private static Route forEveryone(String path, Supplier<Object> answer) {
        return Route.undescribed(MOUNT.path() + path, request -> answer.get()).forEveryone();
    }

    private boolean isHealthy() {
        try {
            return forHealth.read(Ticket.UNRESTRICTED, snapshot -> true);
        } catch (Problem cannotAnswer) {
            return false;
        }
    }
}
