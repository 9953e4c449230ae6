package dev.kedge.api.blockfrost;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.util.RawValue;
import com.github.benmanes.caffeine.cache.Ticker;
import dev.kedge.api.http.Admission;
import dev.kedge.api.http.Mount;
import dev.kedge.api.http.RequestMeters;
import dev.kedge.api.http.RequestText;
import dev.kedge.api.http.Route;
import dev.kedge.api.node.NodeGateway;
import dev.kedge.api.node.NodeSettings;
import dev.kedge.cardano.Hash;
import dev.kedge.query.QueryException;
import dev.kedge.query.access.Ticket;
import dev.kedge.query.snapshot.Snapshots;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import java.io.UncheckedIOException;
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

    private static final ObjectMapper JSON =
            new ObjectMapper().setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE);

    private final Snapshots snapshots;
    private final Snapshots forHealth;
    private final Admission admission;
    private final List<NodeEndpoints.NodeEndpoint> nodeEndpoints;
    private final Walks walks = new Walks(Ticker.systemTicker());
    private final Retries retries = new Retries();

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
                    return json(answer(request, ticket, endpoint, arguments.get()));
                }
            }
            for (NodeEndpoints.NodeEndpoint endpoint : nodeEndpoints) {
                Optional<List<String>> arguments = Endpoint.match(endpoint.path(), segments);
                if (endpoint.posted() == posted && arguments.isPresent()) {
                    RequestMeters.noteRoute(request, MOUNT.path() + endpoint.path());
                    return json(endpoint.answer()
                            .apply(new NodeEndpoints.Request(request, ticket, arguments.get(), snapshots, retries)));
                }
            }
            throw Refusal.badRequest("Invalid path. Blockfrost's API has no " + request.method() + " "
                    + QueryException.quote("/" + path) + ".");
        } catch (Refusal refusal) {
            return refusal.reply();
        }
    }

    private Object answer(Context request, Ticket ticket, Endpoint endpoint, List<String> arguments) {
        Paging paging = endpoint.paged()
                ? Paging.of(RequestText.form(Objects.toString(request.queryString(), "")))
                : Paging.FIRST;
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
        Walks.Pages recalled = walks.recall(callerAndList);
        return retries.of(() -> snapshots.read(ticket, snapshot -> {
            Walks.Pages walk = endpoint.paged()
                    ? walks.of(
                            callerAndList,
                            recalled,
                            paging.page(),
                            snapshot.tipAtArrival(),
                            block -> snapshot.blockAt(block.slot()).equals(Optional.of(block)))
                    : null;
            Call call = new Call(snapshot, arguments, paging, walk);
            call.nameBlockIn(request);
            try {
                Object answer = endpoint.answer().apply(call);
                if (walk != null) {
                    walks.keep(callerAndList, walk);
                }
                return answer;
            } catch (Refusal refusal) {
                // Else a caller who polls a later page of something new would never see it arrive.
                if (walk != null) {
                    walks.forget(callerAndList);
                }
                throw refusal;
            }
        }));
    }

    private static RawValue json(Object answer) {
        try {
            return new RawValue(JSON.writeValueAsString(answer));
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Object health() {
        try {
            return forHealth.read(Ticket.UNRESTRICTED, snapshot -> Map.of("is_healthy", true));
        } catch (QueryException cannotAnswer) {
            return Map.of("is_healthy", false);
        }
    }

    private static Object clock() {
        return Map.of("server_time", Instant.now().toEpochMilli());
    }
}
