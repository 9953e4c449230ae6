package dev.kedge.api.blockfrost;

import static dev.kedge.api.support.TestAuthorizer.allowing;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.api.access.ApiKey;
import dev.kedge.api.http.Route;
import dev.kedge.api.support.BlockfrostContract;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestAuthorizer;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.Owner;
import dev.kedge.cardano.block.Header;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.chain.ChainGenerator;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.simulator.forge.BlockForge;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import io.javalin.http.HandlerType;
import java.math.BigInteger;
import java.net.URI;
import java.net.http.HttpRequest;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** What must hold of all of Blockfrost's routes. A new one fails here until it has a request that finds something. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class EveryEndpointTest {
    private static final String BASE = "/api/v0";
    private static final String WITHOUT_ROWS = "/genesis|/network/eras|/epochs/\\{}(/next|/previous)?";
    private static final String OF_BLOCKS = "/blocks/(slot/.*|epoch/.*|\\{}(/next|/previous)?)|/epochs/\\{}/blocks";
    /** Where they have something, they need a node's prices, so ParametersTest has them. */
    private static final String OF_REDEEMERS = ".*/redeemers";
    /** These take no order, or like an account's assets have another one each way. */
    private static final String NOT_REVERSIBLE = ".*/(next|previous|addresses/assets)|/blocks/.*/addresses";

    private static final int FORK_POINT = 80;

    private final ChainGenerator generator =
            new ChainGenerator(ChainShape.small(3).withSecurityParameter(3));
    private final TestIndex index = new TestIndex();
    private final TestAuthorizer authorizer = new TestAuthorizer();
    private final List<ForgedBlock> blocks = new ArrayList<>();
    /** These wait for a node or show no chain data, and have tests of their own. */
    private static final String TESTED_APART = "(/health.*)?|/\\*|/epochs/\\{}/parameters|/accounts/\\{}";

    /** A route's path below the base, and whether it takes the parameters of a page. */
    private record Endpoint(String path, boolean paged) {}

    /** From each route to a path at which it has something. */
    private final Map<Endpoint, String> requests = new LinkedHashMap<>();

    /** The keys that those requests are about. */
    private final List<Bytes> subjects = new ArrayList<>();

    @BeforeAll
    void load() {
        BlockfrostContract.document();
        Stream.generate(generator::next).limit(90).forEach(blocks::add);
        index.writer().startAtGenesis(generator.genesis(), false);
        index.append(blocks);
        JsonNode holding = index
                .http()
                .walk("/v1/holdings?policy=" + generator.cast().policies().get(0))
                .stream()
                .filter(row -> ownerOf(row).stake() != null)
                .findFirst()
                .orElseThrow();
        Credential staker = ownerOf(holding).stake();
        Address account = Address.reward(staker, 0);
        subjects.addAll(List.of(staker, generator.cast().policies().get(0)));
        ForgedTx rarities = new TxBuilder()
                .withdraw(account, 1)
                .item(14, TestChain.hex("581c" + staker.hashHex()))
                .certificate(TestChain.hex("82068200a1" + staker + "05"))
                .certificate(TestChain.hex("8200" + staker))
                .certificate(TestChain.hex("8302" + staker + "581c" + staker.hashHex()))
                .certificate(TestChain.hex("8304581c" + staker.hashHex() + "09"))
                .certificate(TestChain.hex("8a03581c" + staker.hashHex() + "5820" + "00".repeat(32)
                        + "0102d81e820103581d" + account.hex() + "8080f6"))
                .item(1, TestChain.hex("a400581d60" + staker.hashHex() + "0105028201d818410703d8184482034101"))
                .metadata(BigInteger.TEN, TestChain.hex("6161"))
                .build();
        blocks.add(BlockForge.forge(generator.tip(), generator.tip().slot() + 1, List.of(rarities), 0, 10));
        index.append(blocks.get(90));
        JsonNode output =
                index.http().get("/v1/outputs/" + rarities.hash() + "/0").ok();
        long slot = blocks.get(1).header().slot();
        String asset = holding.get("policy").asText() + holding.get("name").asText();
        Map<String, List<Object>> arguments = new LinkedHashMap<>();
        arguments.put("/blocks/slot/", List.of(slot));
        arguments.put("/blocks/epoch/", List.of(0, slot));
        arguments.put("/blocks/", List.of(holdingsBlock(asset)));
        arguments.put("/epochs/", List.of(1));
        arguments.put("/txs/", List.of(rarities.hash()));
        arguments.put("/addresses/", List.of(holding.get("address").asText(), asset));
        arguments.put("/accounts/", List.of(account));
        arguments.put("/assets/policy/", List.of(holding.get("policy").asText()));
        arguments.put("/assets/", List.of(asset));
        arguments.put("/scripts/datum/", List.of(output.get("datumHash").asText()));
        arguments.put("/scripts/", List.of(output.get("scriptHash").asText()));
        arguments.put("/metadata/", List.of(10));
        for (Route route : index.api(100, "keys: []").routes()) {
            String declared = route.path().replace(BASE, "");
            if (!route.path().startsWith(BASE)
                    || !route.method().equals(HandlerType.GET)
                    || declared.matches(TESTED_APART)) {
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
                    .containsExactly(blocks.get(90).header().hash().hex());
        });
    }

    @Test
    void eachRouteOfTheDescriptionIsServedOrSaysWhyNot() {
        Set<String> served = requests.keySet().stream().map(Endpoint::path).collect(Collectors.toSet());
        JsonNode paths = BlockfrostContract.document().get("paths");
        assertThat(paths).hasSize(129);
        paths.forEachEntry((declared, route) -> {
            String path = declared.replaceAll("\\{\\w+}", "{}");
            if (!served.contains(path.replace("latest", "{}"))) {
                String url = BASE + path.replace("{}", "1");
                int status =
                        (route.has("get") ? index.http().get(url) : index.http().post(url, "{}")).status();
                assertThat(status).as(declared).isEqualTo(path.matches("/(health.*)?") ? 200 : 501);
            }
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
                index.rollBackTo(blocks.get(FORK_POINT).header().hash());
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
                    index.append(blocks.subList(FORK_POINT + 1, blocks.size()));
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
                assertThat(answer.status() == 200 ? answer.body().toString() : answer.status())
                        .as(path)
                        .isIn("[]", path.endsWith("/labels") ? 501 : 404);
            }
            authorizer.does(TestAuthorizer.saying(500, "{}"));
            assertThat(asking.get(path).status()).as(path).isEqualTo(path.endsWith("/labels") ? 501 : 503);
        });
    }

    @Test
    void aHiddenPolicyIsInNoAnswerOutsideCbor() {
        String policy = generator.cast().policies().get(0).hex();
        Predicate<Http.Answer> namesIt = answer -> answer.raw().body().contains("\"" + policy);
        assertThat(requests.values().stream().map(index.http()::get).filter(namesIt))
                .hasSizeGreaterThan(8);
        Http http = index.under("{hide: {policies: [" + policy + "]}}");
        assertThat(requests.values()).noneMatch(path -> namesIt.test(http.get(path)));
    }

    @Test
    void anIndexThatStartsMidChainGivesTheWholeAnswerOrA501() {
        try (TestIndex partial = new TestIndex()) {
            Header start = blocks.get(20).header();
            partial.writer().startAfter(generator.genesis().network(), start.hash(), start.slot(), false);
            partial.append(blocks.subList(21, blocks.size()));
            List<String> answered = requests.values().stream()
                    .filter(path -> partial.http().get(path).status() != 501)
                    .toList();
            assertThat(answered)
                    .hasSizeBetween(10, 30)
                    .allSatisfy(path -> assertThat(partial.http().get(path).ok())
                            .as(path)
                            .isEqualTo(index.http().get(path).ok()));
        }
    }

    @Test
    void aMatchedIndexAnswersOfBlocksAloneUnlessItHasTheKeys() {
        assertThat(refusedWhenMatching(List.of(TestChain.key(1))))
                .containsExactlyElementsOf(requests.keySet().stream()
                        .map(Endpoint::path)
                        .filter(path -> !path.matches(WITHOUT_ROWS + "|" + OF_BLOCKS))
                        .toList());
        assertThat(refusedWhenMatching(subjects))
                .containsExactlyInAnyOrder(
                        "/blocks/{}/txs",
                        "/blocks/{}/txs/cbor",
                        "/blocks/{}/addresses",
                        "/addresses/{}/extended",
                        "/assets",
                        "/scripts",
                        "/scripts/{}/utxos",
                        "/scripts/{}/redeemers",
                        "/metadata/txs/labels",
                        "/metadata/txs/labels/{}",
                        "/metadata/txs/labels/{}/cbor");
    }

    /** The others must answer as the full index does. */
    private List<String> refusedWhenMatching(List<Bytes> keys) {
        List<String> refused = new ArrayList<>();
        try (TestIndex matched = TestIndex.matching(generator.genesis(), keys).append(blocks)) {
            requests.forEach((endpoint, path) -> {
                Http.Answer answer = matched.http().get(path);
                if (answer.status() == 422) {
                    assertThat(answer.body().get("message").asText()).contains("is not indexed");
                    // This chain's epochs have failed transactions, whose fees follow from strangers' collateral.
                    if (!endpoint.path().matches("/epochs/\\{}(/next|/previous)?")) {
                        refused.add(endpoint.path());
                    }
                } else if (endpoint.path().matches(OF_BLOCKS)) {
                    assertThat(Http.withoutFees(answer.body()))
                            .as(path)
                            .isEqualTo(Http.withoutFees(index.http().get(path).body()));
                } else {
                    assertThat(answer.body())
                            .as(path)
                            .isEqualTo(index.http().get(path).body());
                }
            });
        }
        return refused;
    }

    private long holdingsBlock(String asset) {
        return index.http()
                .get("/v1/transactions?sort=-chain&limit=9&asset=" + asset)
                .ok()
                .at("/items/8/block/height")
                .asLong();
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

    private static Address ownerOf(JsonNode holding) {
        return Owner.parse(holding.get("address").asText()).orElseThrow().exactAddress();
    }
}
