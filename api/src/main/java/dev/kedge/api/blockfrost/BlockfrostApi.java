package dev.kedge.api.blockfrost;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.util.RawValue;
import dev.kedge.api.http.Admission;
import dev.kedge.api.http.Mount;
import dev.kedge.api.http.RequestMeters;
import dev.kedge.api.http.RequestText;
import dev.kedge.api.http.Route;
import dev.kedge.api.node.NodeGateway;
import dev.kedge.api.node.NodeSettings;
import dev.kedge.cardano.Hash;
import dev.kedge.query.Problem;
import dev.kedge.query.access.Ticket;
import dev.kedge.store.pool.Snapshots;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the route of a request under /api/v0, and answers it in one snapshot unless it needs the node. */
public final class BlockfrostApi {
    public static final Mount MOUNT = new Mount("/api/v0", Refusal.FORM, "project_id");

    /** Where two match, the earlier wins. */
    static final List<Endpoint> ENDPOINTS = Stream.of(
                    NetworkRoutes.ALL,
                    BlockRoutes.ALL,
                    EpochRoutes.ALL,
                    TransactionRoutes.ALL,
                    CertificateRoutes.ALL,
                    AddressRoutes.ALL,
                    AccountRoutes.ALL,
                    AssetRoutes.ALL,
                    ScriptRoutes.ALL,
                    RedeemerRoutes.ALL,
                    MetadataRoutes.ALL)
            .flatMap(List::stream)
            .toList();

    /** The version of Blockfrost's description that this follows. */
    private static final String VERSION = "0.1.93";

    private final Snapshots snapshots;
    private final Snapshots forHealth;
    private final Admission admission;
    private final List<NodeEndpoints.NodeEndpoint> nodeEndpoints;
    private final Walks walks = new Walks();

    public BlockfrostApi(
            Snapshots snapshots, Snapshots forHealth, Admission admission, NodeGateway node, NodeSettings settings) {
        nodeEndpoints = new NodeEndpoints(node, settings, snapshots).all();
        this.snapshots = snapshots;
        this.forHealth = forHealth;
        this.admission = admission;
    }

    /** Blockfrost's own file describes them. One route takes all that need a key, since its paths follow other rules than Javalin's. */
    public List<Route> routes() {
        String base = MOUNT.path();
        return List.of(
                Route.undescribed(base, request -> Map.of("url", "https://blockfrost.io/", "version", VERSION))
                        .forEveryone(),
                Route.undescribed(base + "/health", request -> health()).forEveryone(),
                Route.undescribed(base + "/health/clock", request -> clock()).forEveryone(),
                new Route(HandlerType.GET, base + "/*", null, this::answer),
                new Route(HandlerType.POST, base + "/*", null, this::answer));
    }

    private Object answer(Context request, Ticket ticket) {
        // Blaze adds a slash to a base that has one.
        String path = request.path()
                .substring(MOUNT.path().length())
                .replaceFirst("^/{1,2}", "")
                .replaceFirst("(?<=[^/])/$", "");
        boolean posted = request.method().equals(HandlerType.POST);
        try {
            Unserved.refuse(posted, path);
            if (!posted && path.matches("health(/clock)?")) {
                return path.equals("health") ? health() : clock();
            }
            List<String> segments =
                    Arrays.stream(path.split("/", -1)).map(RequestText::decode).toList();
            for (Endpoint endpoint : posted ? List.<Endpoint>of() : ENDPOINTS) {
                Optional<List<String>> arguments = Endpoint.match(endpoint.path(), segments);
                if (arguments.isPresent()) {
                    RequestMeters.noteRoute(request, MOUNT.path() + endpoint.path());
                    return new RawValue(answer(request, ticket, endpoint, arguments.get()));
                }
            }
            for (NodeEndpoints.NodeEndpoint endpoint : nodeEndpoints) {
                Optional<List<String>> arguments = Endpoint.match(endpoint.path(), segments);
                if (endpoint.posted() == posted && arguments.isPresent()) {
                    RequestMeters.noteRoute(request, MOUNT.path() + endpoint.path());
                    return new RawValue(BlockfrostJson.of(endpoint.answer()
                            .apply(new NodeEndpoints.Request(request, ticket, arguments.get(), snapshots))));
                }
            }
            throw Refusal.badRequest("Invalid path. Blockfrost's API has no " + request.method() + " "
                    + Problem.quote("/" + path) + ".");
        } catch (Refusal refusal) {
            return refusal.reply();
        }
    }

    private String answer(Context request, Ticket ticket, Endpoint endpoint, List<String> arguments) {
        if (!endpoint.paged()) {
            return BlockfrostJson.of(Call.asOfTip(request, snapshots, ticket, arguments, endpoint.answer()));
        }
        Paging paging = Paging.of(RequestText.form(Objects.toString(request.queryString(), "")));
        Hash callerAndList = Hash.of(Stream.of(
                        request.header("Authorization"),
                        request.header(MOUNT.keyHeader()),
                        admission.addressOf(request),
                        endpoint.path(),
                        arguments,
                        paging.withoutPage())
                .map(String::valueOf)
                .collect(Collectors.joining("\n"))
                .getBytes(UTF_8));
        NumberedPage page = new NumberedPage(request, endpoint, arguments, paging);
        return walks.during(ticket.caller(), callerAndList, requests -> page.answer(snapshots, ticket, requests));
    }

    private Object health() {
        try {
            return forHealth.read(Ticket.UNRESTRICTED, snapshot -> Map.of("is_healthy", true));
        } catch (Problem cannotAnswer) {
            return Map.of("is_healthy", false);
        }
    }

    private static Object clock() {
        return Map.of("server_time", Instant.now().toEpochMilli());
    }
}
