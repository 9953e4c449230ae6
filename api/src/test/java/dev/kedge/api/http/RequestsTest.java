package dev.kedge.api.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.RawRequest;
import dev.kedge.api.support.TestIndex;
import dev.kedge.indexer.support.TestChain;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Mistakes, and what browsers and HTTP clients expect. */
class RequestsTest {
    private static TestIndex index;
    private static Http http;

    @BeforeAll
    static void start() {
        TestChain chain = new TestChain();
        chain.add(chain.tx().pay(TestChain.base(1, 2), 5).build());
        index = TestIndex.of(chain);
        http = index.http();
    }

    @AfterAll
    static void stop() {
        index.close();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            transactions?adress=x                       | unknown_parameter | Did you mean `address`
            transactions?address=                       | invalid_parameter | `address` is empty
            transactions?address=addr_test1qq           | invalid_parameter | checksum
            transactions?address=Ae2tdPwUPEZFBnsqpm2RkDQfwJseUrBKrTECCDom4bAqNsxTNwbMPCZtby | invalid_parameter | `address` cannot be
            transactions?address=6152e63f22c5107ed776b70f7b92248b02552fd08f3e747bc745099441 | invalid_parameter | another network
            transactions?relation=input                 | invalid_parameter | `address`, which is missing
            transactions?include=everything             | invalid_parameter | cbor, inputs, outputs, metadata
            transactions?metadataLabel=18446744073709551616 | invalid_parameter | 18446744073709551615
            transactions?sort=fee,-fee                  | invalid_parameter | both directions
            addresses?credential=6052e63f22c5107ed776b70f7b92248b02552fd08f3e747bc745099441 | invalid_parameter | 8200581c52e63f22
            blocks?sort=fee                             | invalid_parameter | chain, -chain
            blocks?limit=1001                           | invalid_parameter | from 1 to 1000
            blocks?limit=1&limit=2                      | invalid_parameter | once
            blocks?page=11                              | invalid_parameter | nextCursor
            blocks?page=1&cursor=AAAA                   | invalid_parameter | exclude each other
            blocks?fromSlot=5&toSlot=4                  | invalid_parameter | Swap them
            blocks?fromTime=2024-02-30                  | invalid_parameter | ISO 8601
            blocks?toTime=2022                          | invalid_parameter | Unix seconds
            blocks?order=desc                           | unknown_parameter | Use `sort`
            blocks?sort=desc                            | invalid_parameter | sort=-chain for newest first
            utxos?offset=100                            | unknown_parameter | nextCursor as `cursor`
            blocks?count=100                            | invalid_parameter | use `limit`
            blocks?from=5                               | unknown_parameter | `fromSlot`, `fromTime`
            blocks?to=5                                 | unknown_parameter | `toSlot`, `toTime`, or `until`
            blocks?from_slot=5                          | unknown_parameter | Did you mean `fromSlot`
            blocks?limti=5                              | unknown_parameter | Did you mean `limit`
            blocks?colour=5                             | unknown_parameter | "colour". This route takes
            utxos?address=addr_sk1qqqqqqqq              | invalid_parameter | signing key
            blocks?wait=61                              | invalid_parameter | from 0 to 60
            blocks?after=abc                            | invalid_parameter | colon
            blocks?cursor=undefined                     | invalid_cursor    | start again
            balance                                     | invalid_parameter | `address` is missing
            assets/asset1xyz                            | invalid_parameter | fingerprint
            assets/asset10u29mhmyqw5psmj776424tl80yg5m72h73le9g | not_found | has no asset
            transactions/abc                            | invalid_parameter | 64 hex digits
            nothing                                     | not_found         | /docs
            """)
    void aMistakeIsNamedWithItsRemedy(String path, String code, String detail) {
        Http.Answer answer = http.get("/v1/" + path);
        assertThat(answer.code()).isEqualTo(code);
        assertThat(answer.body().get("detail").asText()).contains(detail);
        assertThat(answer.raw().headers().firstValue("Content-Type")).contains("application/problem+json");
    }

    @Test
    void aWrongBodyNeverTurnsIntoNoFilter() {
        for (String body : List.of(
                "{\"address\": []}",
                "{\"address\": null}",
                "{\"adress\": null}",
                "{\"address\": [null]}",
                "{\"address\": {}}",
                "[]",
                "{",
                "{} {}",
                "address=x",
                "{\"limit\": 1, \"limit\": 2}",
                "{\"limit\": 1e999999999}",
                "[".repeat(100_000))) {
            assertThat(http.post("/v1/transactions/query", body).status())
                    .as(body)
                    .isEqualTo(400);
        }
        assertThat(http.post("/v1/transactions/query", " ".repeat(1 << 20) + "{}")
                        .code())
                .isEqualTo("too_large");
        assertThat(http.post("/v1/utxos", "{}").code()).isEqualTo("method_not_allowed");
        assertThat(http.post("/v1/blocks/query", "{\"cursor\": null, \"limit\": \"5\"}")
                        .ok()
                        .get("items"))
                .hasSize(1);
    }

    @Test
    void aMalformedEscapeIsRefusedAndNeverDropsAFilter() throws IOException {
        for (String path : List.of(
                "/v1/utxos?address=%zz",
                "/v1/utxos?address=%",
                "/v1/utxos?address=%ff",
                "/v1/utxos?address%=x",
                "/v1/utxos?address",
                "/v1/utxos?=x",
                "/kupo/matches?policy_id=%4",
                "/v1/blocks/%u0031",
                "/api/v0/blocks/1;%zz")) {
            try (RawRequest request = RawRequest.send(http, RawRequest.get(path))) {
                assertThat(request.status()).as(path).isEqualTo(400);
            }
        }
    }

    @Test
    void noValueOfAnyParameterGivesA500() {
        List<String> values = List.of(
                "0",
                "-1",
                "-2",
                "9223372036854775807",
                "18446744073709551615",
                "99999999999",
                "true",
                "\0",
                "' OR 1=1 --",
                "💥".repeat(200),
                "0000-01-01",
                "9999-12-31",
                "+999999999-12-31T23:59:59Z",
                "00".repeat(28),
                "00".repeat(32),
                "82".repeat(40),
                "00".repeat(28) + ".",
                "a1b1c1qqqqqqqq");
        http.get("/openapi.json").ok().get("paths").properties().stream()
                .filter(route -> route.getValue().has("get"))
                .forEach(route -> {
                    for (JsonNode parameter : route.getValue().get("get").path("parameters")) {
                        for (String value : values) {
                            String name = parameter.get("name").asText();
                            String encoded = URLEncoder.encode(value, UTF_8);
                            String path = route.getKey().contains("{" + name + "}")
                                    ? route.getKey()
                                            .replace("{" + name + "}", encoded)
                                            .replace("{index}", "0")
                                            .replaceAll("\\{\\w+}", "00".repeat(32))
                                    : route.getKey().replace("{index}", "0").replaceAll("\\{\\w+}", "00".repeat(32))
                                            + "?" + name + "=" + encoded;
                            Http.Answer answer = http.get(path);
                            // This server has no node, and says so with a 501.
                            if (!(path.startsWith("/v1/parameters")
                                    && answer.code().equals("no_node"))) {
                                assertThat(answer.status()).as(path).isLessThan(500);
                            }
                        }
                    }
                });
    }

    @Test
    void everyExampleInTheDescriptionIsAccepted() {
        assertThat(http.get("/openapi.json").ok().get("paths").properties())
                .filteredOn(route -> route.getKey().endsWith("/query"))
                .isNotEmpty()
                .allSatisfy(route -> {
                    JsonNode body = route.getValue().at("/post/requestBody/content/application~1json");
                    http.post(route.getKey(), body.get("example")).ok();
                    body.at("/schema/properties").properties().stream()
                            .filter(field -> !field.getKey().equals("cursor"))
                            .forEach(field -> field.getValue()
                                    .findValues("examples")
                                    .forEach(examples -> assertThat(http.post(
                                                            route.getKey(),
                                                            body.get("example")
                                                                    .<ObjectNode>deepCopy()
                                                                    .set(field.getKey(), examples.get(0)))
                                                    .status())
                                            .as("%s of %s", field.getKey(), route.getKey())
                                            .isIn(200, 409)));
                });
    }

    @Test
    void theDocsPageNeedsNothingButThisServer() {
        List<String> links = Pattern.compile("(?:src|href)=\"(?!data:)([^\"]+)\"")
                .matcher(http.get("/docs").raw().body())
                .results()
                .map(link -> link.group(1))
                .toList();
        assertThat(links)
                .hasSize(3)
                .allSatisfy(link -> assertThat(http.get("/" + link).status()).isEqualTo(200));
    }

    @Test
    void aBrowserOnAnotherOriginMayCallAndReadErrors() {
        Http.Answer preflight = http.send(HttpRequest.newBuilder(URI.create(http.base() + "/v1/utxos/query"))
                .method("OPTIONS", HttpRequest.BodyPublishers.noBody())
                .header("Origin", "https://wallet.example")
                .header("Access-Control-Request-Method", "POST")
                .header("Access-Control-Request-Headers", "content-type"));
        assertThat(preflight.status()).isEqualTo(204);
        assertThat(preflight.raw().headers().firstValue("Access-Control-Allow-Headers"))
                .contains("content-type");
        assertThat(List.of(preflight, http.get("/v1/tip"), http.get("/v1/nothing")))
                .allSatisfy(answer -> assertThat(answer.raw().headers().firstValue("Access-Control-Allow-Origin"))
                        .contains("*"));
    }

    @Test
    void whatJettyRefusesHasCorsHeadersToo() {
        assertThat(List.of(http.get("/v1/utxos?address=" + "a".repeat(200_000)), http.get("/v1/%2e%2e/%00")))
                .allSatisfy(answer -> assertThat(answer.raw().headers().firstValue("Access-Control-Allow-Origin"))
                        .contains("*"))
                .map(Http.Answer::status)
                .containsExactly(413, 400);
    }

    @Test
    void headHasTheStatusOfGetAndNoBody() throws Exception {
        Set<Integer> statuses = new HashSet<>();
        for (Http server : List.of(http, index.http(100, "keys: []").withKey("wrong"))) {
            for (String path : List.of(
                    "/health/ready",
                    "/health/live",
                    "/v1/tip",
                    "/v1/blocks/9",
                    "/v1/utxos?limit=0",
                    "/v1/utxos/query",
                    "/block/latest",
                    "/",
                    "/nothing")) {
                HttpResponse<String> head = HttpClient.newHttpClient()
                        .send(
                                HttpRequest.newBuilder(URI.create(server.base() + path))
                                        .method("HEAD", HttpRequest.BodyPublishers.noBody())
                                        .build(),
                                HttpResponse.BodyHandlers.ofString());
                assertThat(List.of(head.statusCode(), head.body()))
                        .as(path)
                        .containsExactly(server.get(path).status(), "");
                statuses.add(head.statusCode());
            }
        }
        assertThat(statuses).containsExactlyInAnyOrder(200, 400, 401, 404, 405, 503);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        gzip;q=1.0              | true
        br, GZIP ; q=0.5        | true
        *                       | true
        gzip;q=0                | false
        br                      | false
        """)
    void gzipFollowsTheWeightsAndCachesAreTold(String accepted, boolean gzipped) throws Exception {
        HttpHeaders headers = HttpClient.newHttpClient()
                .send(
                        HttpRequest.newBuilder(URI.create(http.base() + "/v1/utxos"))
                                .header("Accept-Encoding", accepted)
                                .build(),
                        HttpResponse.BodyHandlers.discarding())
                .headers();
        assertThat(headers.firstValue("Content-Encoding").isPresent()).isEqualTo(gzipped);
        assertThat(headers.firstValue("Vary")).contains("Accept-Encoding");
    }

    /** A small body could inflate to any size. */
    @Test
    void aGzippedBodyIsNotInflated() throws IOException {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(body)) {
            out.write("{}".getBytes(UTF_8));
        }

        assertThat(http.send(HttpRequest.newBuilder(URI.create(http.base() + "/v1/blocks/query"))
                                .header("Content-Encoding", "gzip")
                                .POST(HttpRequest.BodyPublishers.ofByteArray(body.toByteArray())))
                        .code())
                .isEqualTo("invalid_body");
    }

    @Test
    void pagesAreGzippedOnRequest() throws Exception {
        HttpResponse<InputStream> response = HttpClient.newHttpClient()
                .send(
                        HttpRequest.newBuilder(URI.create(http.base() + "/v1/utxos"))
                                .header("Accept-Encoding", "gzip")
                                .build(),
                        HttpResponse.BodyHandlers.ofInputStream());
        assertThat(new ObjectMapper().readTree(new GZIPInputStream(response.body())))
                .isEqualTo(http.get("/v1/utxos").ok());
    }
}
