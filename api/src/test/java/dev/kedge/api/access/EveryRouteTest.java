package dev.kedge.api.access;

import static dev.kedge.api.support.TestAuthorizer.allowing;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.api.http.Route;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestAuthorizer;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Owner;
import dev.kedge.indexer.support.TestChain;
import io.javalin.http.HandlerType;
import java.net.URI;
import java.net.http.HttpRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** No route goes around the rules. A new one fails here until RouteRequests has it, or it is named as holding no rows. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class EveryRouteTest {
    private static final String FOR_EVERYONE =
            "/api/v0(/health(/clock)?)?|/health/(live|ready)|/kupo/health|/openapi.json|/docs(/.*)?|/|/explorer/.*";
    private static final String WITHOUT_ROWS = "/v1/tip|/v1/parameters|(/kupo)?/metrics";
    /** EveryEndpointTest does for Blockfrost's routes what this does for the others, KupoWireTest for Kupo's patterns, and PendingAnswersTest and LikeAFilterTest for pending transactions and watchlists. */
    private static final String TESTED_APART = "/api/v0/.*|/kupo/patterns.*|/v1/(pending|watchlists).*";

    /** It shares its path with a list, and SubmitTest tries the rules on it. */
    private static final String SUBMITS = "POST /v1/transactions";

    private static final String OF_BLOCKS = "/v1/blocks.*|/block/latest|/kupo/checkpoints.*";

    private static final String OF_EPOCHS = "/v1/epochs.*";
    private static final String OF_THE_LEDGER = "/v1/(epochs|pools|stakes|rewards|dreps|proposals|committee).*";

    private final TestIndex index = new TestIndex();
    private final TestAuthorizer authorizer = new TestAuthorizer();
    private final RouteChain chain = new RouteChain();
    private final List<String> policies = chain.policies;
    private List<String> credentials;
    private Map<String, Function<Http, Http.Answer>> requests;

    @BeforeAll
    void load() {
        index.writer().startAtGenesis(chain.generator.genesis(), false);
        index.append(chain.blocks);
        credentials = index.http().walk("/v1/credentials", "/credential");
        requests = new RouteRequests(chain, index.http()).byRoute();
    }

    @AfterAll
    void close() {
        authorizer.close();
        index.close();
    }

    @Test
    void everyRouteNeedsAKeyButHealthAndStaticFiles() {
        Http http = index.http(100, "keys: []");
        for (Route route : index.api(100, "keys: []").routes()) {
            String path = route.path().replaceAll("[{<]\\w*[}>]", "0");
            String method = route.method().name();
            int status = http.send(HttpRequest.newBuilder(URI.create(http.base() + path))
                            .method(method, HttpRequest.BodyPublishers.ofString(method.equals("POST") ? "{}" : "")))
                    .status();
            assertThat(status == 401).as(path).isEqualTo(!path.matches(FOR_EVERYONE));
        }
    }

    @Test
    void everyRouteWithRowsHasARequestHereThatFindsSome() {
        assertThat(index.api(100, "keys: []").routes().stream()
                        .filter(route -> !(route.method() + " " + route.path()).equals(SUBMITS))
                        .filter(route -> !route.method().equals(HandlerType.DELETE))
                        .map(Route::label)
                        .filter(path -> !path.matches(FOR_EVERYONE + "|" + WITHOUT_ROWS + "|" + TESTED_APART)))
                .containsExactlyInAnyOrderElementsOf(requests.keySet());
        requests.forEach((route, request) ->
                assertThat(rowsIn(request.apply(index.http()))).as(route).isNotEmpty());
    }

    @Test
    void rulesThatHideNothingChangeNoAnswer() {
        authorizer.does(allowing((question, item) -> true));
        Http http = index.under("{hide: {policies: [], credentials: []}}\n" + authorizer.rule(20_000));
        requests.forEach((route, request) -> assertThat(request.apply(http).ok())
                .as(route)
                .isEqualTo(request.apply(index.http()).ok()));
    }

    @Test
    void nothingIsLeftWhenTheAuthorizerOrTheScopeHidesAll() {
        authorizer.does(allowing((question, item) -> false));
        Http denied = index.under("{}\n" + authorizer.rule(20_000));
        Http allowsNone = index.under("{allow: {policies: [], credentials: []}}");
        Http hidesAll = index.under("{hide: {policies: " + policies + ", credentials: " + credentials + "}}");
        requests.forEach((route, request) -> {
            boolean outsideScopes = route.matches(OF_BLOCKS + "|" + OF_EPOCHS);
            for (Http http : outsideScopes ? List.of(denied) : List.of(denied, allowsNone, hidesAll)) {
                assertThat(rowsIn(request.apply(http))).as(route).isEmpty();
            }
        });
    }

    @Test
    void nothingIsServedWhileTheAuthorizerFails() {
        authorizer.does(TestAuthorizer.saying(500, "{}"));
        Http http = index.under("{}\n" + authorizer.rule(20_000));
        requests.forEach((route, request) ->
                assertThat(request.apply(http).status()).as(route).isEqualTo(503));
    }

    @Test
    void aHiddenPolicyIsInNoAnswerOutsideCborAndMetadata() {
        Http http = index.under("{hide: {policies: [" + policies.get(0) + "]}}");
        Map<String, Function<Http, Http.Answer>> all = new TreeMap<>(requests);
        // A policy's script is a credential too, which only a rule on credentials hides.
        all.keySet().removeIf(route -> route.startsWith("/v1/credentials"));
        all.put("with includes", any -> any.get("/v1/transactions?include=inputs,outputs&limit=1000"));
        Predicate<Http.Answer> namesIt = answer -> answer.raw().body().matches("(?s).*\"" + policies.get(0) + ".*");
        assertThat(all.values().stream()
                        .map(request -> request.apply(index.http()))
                        .filter(namesIt))
                .hasSizeGreaterThan(8);
        all.forEach((route, request) ->
                assertThat(namesIt.test(request.apply(http))).as(route).isFalse());
    }

    @Test
    void holdersWhoseAddressIsHiddenAreLeftOutOfCarpsAssetRoutes() {
        authorizer.does(
                allowing((question, item) -> !question.get("list").asText().equals("addresses")));
        Http http = index.under("{}\n" + authorizer.rule(20_000));
        assertThat(requests.get("/asset/utxos").apply(http).ok()).isEmpty();
        assertThat(requests.get("/asset/mint-burn-history").apply(http).ok().findValues("outputAddresses"))
                .isNotEmpty()
                .allMatch(JsonNode::isEmpty);
    }

    @Test
    void whatIsHiddenGetsTheAnswerOfWhatIsUnknown() {
        Http http = index.http(1, "anonymous: {hide: {policies: " + policies + ", credentials: " + credentials + "}}");
        JsonNode mint = index.http().get("/v1/mints?limit=1").ok().at("/items/0");
        Map<String, String> hidden = Map.of(
                "/v1/transactions/",
                mint.get("tx").asText(),
                "/v1/transactions?count=true&limit=1&policy=",
                policies.get(0),
                "/v1/assets?count=true&limit=1&policy=",
                policies.get(0),
                "/v1/transactions?count=true&limit=1&address=",
                credentials.get(0).substring(8),
                "/v1/utxos?count=true&limit=1&policy=",
                policies.get(0));
        hidden.forEach((path, value) -> {
            String unknown = "7".repeat(value.length());
            // A cursor's checksum follows the filter's value.
            UnaryOperator<String> answer = asked -> http.get(path + asked)
                    .raw()
                    .body()
                    .replace(asked, "")
                    .replaceAll("(followCursor\":\"[\\w-]+)[\\w-]{14}", "$1");
            assertThat(answer.apply(value)).isEqualTo(answer.apply(unknown));
        });
    }

    @Test
    void aMatchedIndexRefusesEveryRouteAboutStrangers() {
        try (TestIndex matched = TestIndex.matching(chain.generator.genesis(), List.of(TestChain.key(1)))
                .append(chain.blocks)) {
            assertThat(refusedBy(matched))
                    .containsExactlyElementsOf(requests.keySet().stream()
                            .filter(route -> !route.matches(OF_BLOCKS + "|" + OF_THE_LEDGER))
                            .toList());
        }
    }

    @Test
    void aMatchedIndexAnswersAboutItsKeysAsAFullOneDoes() {
        List<Bytes> keys = Stream.concat(policies.stream(), credentials.stream())
                .map(text -> Owner.parse(text).orElseThrow().keys().get(0))
                .toList();
        try (TestIndex matched =
                TestIndex.matching(chain.generator.genesis(), keys).append(chain.blocks)) {
            assertThat(refusedBy(matched))
                    .isNotEmpty()
                    .allMatch(
                            route -> route.matches(
                                    "/v1/(assets|certificates|credentials|mints|votes)(/query)?|/asset/mint-burn-history|/delegation/pool"));
        }
    }

    @Test
    void aPrunedIndexAnswersAsAFullOneDoesOrSaysWhatItLacks() {
        try (TestIndex pruned = new TestIndex()) {
            pruned.writer().startAtGenesis(chain.generator.genesis(), false);
            pruned.append(chain.blocks).pruneTo(chain.blocks.get(50).header().slot());
            pruned.sweep();
            List<String> lacking = new ArrayList<>();
            requests.forEach((route, request) -> {
                Http.Answer answer = request.apply(pruned.http());
                JsonNode whole = request.apply(index.http()).ok();
                if (answer.status() == 410) {
                    lacking.add(route);
                } else if (route.matches("/v1/(transactions|movements)(/query)?")) {
                    // PrunedAnswersTest walks these to their ends.
                    assertThat(answer.ok().get("complete").asBoolean()).isFalse();
                    assertThat(answer.ok().get("items"))
                            .isNotEmpty()
                            .allMatch(row -> row.at("/block/slot").asLong() > pruned.prunedSlot());
                    lacking.add(route);
                } else {
                    if (answer.ok().path("firstSeen").isNull()) {
                        ((ObjectNode) whole).putNull("firstSeen");
                    }
                    assertThat(answer.ok()).as(route).isEqualTo(whole);
                }
            });
            assertThat(lacking)
                    .contains("/v1/transactions", "/v1/movements", "/transaction/history", "/kupo/matches/{}")
                    .allMatch(
                            route -> route.matches(
                                    "/v1/(transactions|movements|datums|scripts).*|/transaction/history|/asset/.*|/kupo/(matches|datums|scripts|metadata)/.*"));
        }
    }

    /** The ledger's routes must say that it has none. The others must answer as the full index does, but for cursors and what it cannot know. */
    private List<String> refusedBy(TestIndex matched) {
        List<String> refused = new ArrayList<>();
        requests.forEach((route, request) -> {
            Http.Answer answer = request.apply(matched.http());
            if (route.matches(OF_THE_LEDGER)) {
                assertThat(answer.code()).as(route).isEqualTo("no_ledger");
                return;
            }
            if (answer.status() == 422) {
                assertThat(answer.body().toString()).contains("is not indexed");
                refused.add(route);
                return;
            }
            JsonNode whole = request.apply(index.http()).ok();
            if (route.matches("/v1/(datums|scripts)/.*")) {
                ((ObjectNode) whole).putNull("firstSeen");
            }
            if (route.startsWith("/v1/accounts/")) {
                ((ObjectNode) whole).putNull("rewards");
            }
            if (route.matches(OF_BLOCKS)) {
                Http.withoutFees(whole);
                Http.withoutFees(answer.body());
            }
            assertThat(answer.ok().has("items") ? answer.body().get("items") : answer.body())
                    .as(route)
                    .isEqualTo(whole.has("items") ? whole.get("items") : whole);
        });
        return refused;
    }

    /** The values of an answer, less those that any answer has. */
    private static List<String> rowsIn(Http.Answer answer) {
        assertThat(answer.status()).as("%s", answer).isIn(200, 404, 409);
        List<String> values = new ArrayList<>();
        if (answer.status() == 200) {
            collect(answer.body().has("items") ? answer.body().get("items") : answer.body(), values);
        }
        return values;
    }

    private static void collect(JsonNode node, List<String> values) {
        if (node.isObject()) {
            node.forEachEntry((name, value) -> {
                if (!name.equals("until")) {
                    collect(value, values);
                }
            });
        } else if (node.isArray()) {
            node.forEach(item -> collect(item, values));
        } else if (!node.isNull() && !node.isBoolean() && !node.asText().equals("0")) {
            values.add(node.asText());
        }
    }
}
