package dev.kedge.api.blockfrost;

import static dev.kedge.api.support.TestAuthorizer.allowing;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.api.access.ApiKey;
import dev.kedge.api.http.Route;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestAuthorizer;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.simulator.forge.ForgedBlock;
import io.javalin.http.HandlerType;
import java.net.URI;
import java.net.http.HttpRequest;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** What must hold of all of Blockfrost's routes. A new one fails here until it has a request that finds something. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class EndpointChecks {
    static final String BASE = "/api/v0";
    static final String WITHOUT_ROWS = "/genesis|/network(/eras)?|/epochs/\\{}(/next|/previous)?";
    static final String OF_BLOCKS = "/blocks/(slot/.*|epoch/.*|\\{}(/next|/previous)?)|/epochs/\\{}/blocks";
    /** Where they have something, they need a node's prices, so ParametersTest has them. */
    private static final String OF_REDEEMERS = ".*/redeemers";
    /** These take no order, or like an account's assets have another one each way. */
    private static final String NOT_REVERSIBLE =
            ".*/(next|previous|addresses/assets|rewards)|/epochs/.*/stakes.*|/blocks/.*/addresses";

    static final String OF_THE_LEDGER =
            "/network|/pools(?!.*/votes).*|/epochs/\\{}/(stakes.*|blocks/.*)|/accounts/\\{}/(rewards|history)";

    static final String OF_GOVERNANCE = "/governance/.*|/pools/\\{}/votes";

    private static final String OF_HISTORY =
            "/txs/.*|/blocks/\\{}/(txs.*|addresses)|.*/(txs|transactions|total|withdrawals|redeemers)|/scripts|/metadata/txs/labels/.*";

    final TestIndex index = new TestIndex();
    private final TestAuthorizer authorizer = new TestAuthorizer();
    final List<ForgedBlock> blocks = new ArrayList<>();
    /** These wait for a node or show no chain data, and have tests of their own. */
    private static final String TESTED_APART =
            "(/health.*)?|/\\*|/utils/.*|/mempool.*|/epochs/\\{}/parameters|/accounts/\\{}";

    /** A route's path below the base, and whether it takes the parameters of a page. */
    record Endpoint(String path, boolean paged) {}

    /** From each route to a path at which it has something. */
    final Map<Endpoint, String> requests = new LinkedHashMap<>();

    abstract Genesis genesis();

    /** The place among the blocks after which a fork changes some lists, and leaves others. */
    abstract int forkPoint();

    /** By route, the test of an answer that keeps a part with no credential in it when all else is hidden. */
    Map<String, Predicate<JsonNode>> partsThatNoRuleHides() {
        return Map.of();
    }

    /** Makes a request for each of these routes, with the arguments of the first prefix that it has. */
    void askEach(Predicate<String> routes, Map<String, List<Object>> arguments) {
        for (Route route : index.api(100, "keys: []").routes()) {
            String declared = route.path().replace(BASE, "");
            if (!route.path().startsWith(BASE)
                    || !route.method().equals(HandlerType.GET)
                    || declared.matches(TESTED_APART)
                    || !routes.test(declared)) {
                continue;
            }
            List<Object> values = arguments.keySet().stream()
                    .filter(declared::startsWith)
                    .findFirst()
                    .map(arguments::get)
                    .orElse(List.of());
            String path = route.path().replace("{}", "%s").formatted(values.toArray());
            requests.put(
                    new Endpoint(declared, index.http().get(path + "?count=0").status() == 400), path);
        }
        assertThat(requests.keySet()).extracting(Endpoint::paged).contains(true, false);
    }

    @AfterAll
    void close() {
        authorizer.close();
        index.close();
    }

    @Test
    void eachHasSomethingAndNamesItsBlock() {
        withRows().forEach((endpoint, path) -> {
            Http.Answer answer = index.http().get(path);
            assertThat(answer.ok()).as(path).isNotEmpty();
            assertThat(answer.raw().headers().allValues("Kedge-Block"))
                    .containsExactly(
                            blocks.get(blocks.size() - 1).header().hash().hex());
        });
    }

    @Test
    void pagesOnBothSidesOfAForkJoinToTheListAtOneBlockOrAreRefused() {
        Map<Integer, List<String>> byStatus = new LinkedHashMap<>();
        withRows().forEach((endpoint, path) -> {
            for (String order : endpoint.paged() ? List.of("asc", "desc") : List.<String>of()) {
                String list = path + "?order=" + order + "&count=";
                List<JsonNode> before = settledRows(index.http().get(list + 4));
                List<JsonNode> walked = new ArrayList<>(settledRows(index.http().get(list + 2)));
                index.rollBackTo(blocks.get(forkPoint()).header().hash());
                try {
                    Http.Answer second = index.http().get(list + "2&page=2");
                    byStatus.computeIfAbsent(second.status(), status -> new ArrayList<>())
                            .add(list);
                    if (second.status() == 200) {
                        walked.addAll(path.endsWith("/previous") ? 0 : walked.size(), settledRows(second));
                        assertThat(walked)
                                .as(list)
                                .isIn(before, settledRows(index.http().get(list + 4)));
                    }
                } finally {
                    index.append(blocks.subList(forkPoint() + 1, blocks.size()));
                }
            }
        });
        assertThat(byStatus).containsOnlyKeys(200, 409);
    }

    /** Without what each new block changes in a block's row. */
    private static List<JsonNode> settledRows(Http.Answer answer) {
        return answer.body()
                .valueStream()
                .map(row ->
                        row instanceof ObjectNode fields ? fields.without(List.of("confirmations", "next_block")) : row)
                .toList();
    }

    @Test
    void pagesJoinToTheListInEitherOrderWithOrWithoutAWalk() {
        Http http = index.http(1);
        withRows().forEach((endpoint, path) -> {
            if (!endpoint.paged()) {
                return;
            }
            List<JsonNode> whole =
                    http.get(path + "?count=100").ok().valueStream().toList();
            List<JsonNode> order = path.endsWith("/previous") ? reversed(whole) : whole;
            int last = Math.min(4, whole.size());
            assertThat(http.get(path + "?count=1&page=" + last).ok()).as(path).containsExactly(order.get(last - 1));
            for (int page = 1; page <= last; page++) {
                assertThat(http.get(path + "?count=1&page=" + page).ok())
                        .as(path)
                        .containsExactly(order.get(page - 1));
            }
            if (whole.size() < 100 && !endpoint.path().matches(NOT_REVERSIBLE)) {
                assertThat(http.get(path + "?order=desc").ok()).as(path).containsExactlyElementsOf(reversed(whole));
            }
        });
    }

    @Test
    void theKeyIsTheProjectIdAndEveryRefusalIsInBlockfrostsForm() {
        Http http = index.http(100, "keys: [{name: a, sha256: " + ApiKey.sha256("secret") + ", requestsPerSecond: 1}]");
        requests.values()
                .forEach(path -> assertThat(http.get(path).status()).as(path).isEqualTo(401));
        Function<String, Integer> withKey =
                key -> http.send(HttpRequest.newBuilder(URI.create(http.base() + BASE + "/genesis"))
                                .header("project_id", key))
                        .status();
        assertThat(List.of(withKey.apply("wrong"), withKey.apply("secret"))).containsExactly(401, 200);
        assertThat(Stream.generate(() -> withKey.apply("secret")).limit(50)).contains(429);
    }

    @Test
    void rulesThatHideNothingChangeNoAnswer() {
        authorizer.does(allowing((question, item) -> true));
        Http http = index.under("{hide: {policies: [], credentials: []}}\n" + authorizer.rule(20_000));
        requests.values().stream()
                .filter(path -> !path.endsWith("/labels"))
                .forEach(path -> assertThat(http.get(path).body())
                        .as(path)
                        .isEqualTo(index.http().get(path).body()));
    }

    @Test
    void nothingIsLeftWhenAllIsHiddenOrTheAuthorizerFails() {
        Http asking = index.under("{}\n" + authorizer.rule(20_000));
        Http allowsNone = index.under("{allow: {policies: [], credentials: []}}");
        requests.forEach((endpoint, path) -> {
            if (endpoint.path().matches(WITHOUT_ROWS)) {
                return;
            }
            authorizer.does(allowing((question, item) -> false));
            for (Http http : endpoint.path().matches(OF_BLOCKS) ? List.of(asking) : List.of(asking, allowsNone)) {
                Http.Answer answer = http.get(path);
                if (partsThatNoRuleHides().containsKey(endpoint.path())) {
                    assertThat(List.of(answer.ok()))
                            .as(path)
                            .allMatch(partsThatNoRuleHides().get(endpoint.path()));
                } else {
                    assertThat(answer.status() == 200 ? answer.body().toString() : answer.status())
                            .as(path)
                            .isIn("[]", path.endsWith("/labels") ? 501 : 404);
                }
            }
            authorizer.does(TestAuthorizer.saying(500, "{}"));
            assertThat(asking.get(path).status()).as(path).isEqualTo(path.endsWith("/labels") ? 501 : 503);
        });
    }

    @Test
    void aPrunedIndexGivesTheWholeAnswerOrA410() {
        try (TestIndex pruned = new TestIndex()) {
            pruned.writer().startAtGenesis(genesis(), false);
            pruned.append(blocks).pruneTo(blocks.get(blocks.size() - 2).header().slot());
            pruned.sweep();
            assertThat(pruned.prunedSlot()).isPositive();
            requests.forEach((endpoint, path) -> {
                Http.Answer answer = pruned.http().get(path);
                if (answer.status() == 410) {
                    assertThat(endpoint.path()).matches(OF_HISTORY);
                } else {
                    assertThat(answer.body())
                            .as(path)
                            .isEqualTo(index.http().get(path).body());
                }
            });
        }
    }

    private Map<Endpoint, String> withRows() {
        Map<Endpoint, String> some = new LinkedHashMap<>(requests);
        some.keySet().removeIf(endpoint -> endpoint.path().matches(OF_REDEEMERS));
        return some;
    }

    private static List<JsonNode> reversed(List<JsonNode> items) {
        List<JsonNode> reversed = new ArrayList<>(items);
        Collections.reverse(reversed);
        return reversed;
    }
}
