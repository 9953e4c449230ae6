package dev.kedge.api.http;

import static dev.kedge.indexer.support.TestChain.asset;
import static dev.kedge.indexer.support.TestChain.base;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.ForgedTx;
import java.math.BigInteger;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** A 304 comes only where the answer would be the same. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class EntityTagsTest {
    private static final Address OWNER = base(1, 2);
    private static final AssetId TOKEN = asset(1, "token");

    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final TestChain chain = new TestChain();
    private final TestIndex index = TestIndex.of(chain).append(chain.add(payment()));
    private final Http http = index.http();

    @AfterAll
    void close() {
        index.close();
    }

    @Test
    void anAnswerAsOfANamedBlockKeepsItsTagUntilThatIsUndone() throws Exception {
        index.append(chain.add(payment()));
        String path =
                "/v1/utxos?address=" + OWNER + "&until=" + chain.tip().header().hash();
        HttpResponse<byte[]> first = get(http, path);
        index.append(chain.add(payment()));

        HttpResponse<byte[]> again = get(http, path, "If-None-Match", "\"other\", " + tagOf(first));
        assertThat(again.statusCode()).isEqualTo(304);
        assertThat(again.body()).isEmpty();
        assertThat(tagOf(again)).isEqualTo(tagOf(first));
        assertThat(again.headers().allValues("Content-Length")).isSubsetOf(String.valueOf(first.body().length));
        assertThat(again.headers().allValues("Cache-Control")).containsExactly("no-cache");

        index.rollBackTo(chain.undo(2));
        HttpResponse<byte[]> undone = get(http, path, "If-None-Match", tagOf(first));
        assertThat(undone.statusCode()).isEqualTo(409);
        assertThat(undone.headers().firstValue("ETag")).isEmpty();
    }

    @Test
    void anAnswerAsOfTheTipGetsANewTagWhenItChanges() throws Exception {
        for (String path : List.of(
                "/v1/balance?address=" + OWNER,
                "/api/v0/addresses/" + OWNER,
                "/api/v0/addresses/" + OWNER + "/utxos")) {
            String tag = tagOf(get(http, path));
            assertThat(get(http, path, "If-None-Match", tag).statusCode())
                    .as(path)
                    .isEqualTo(304);
            index.append(chain.add(payment()));
            assertThat(get(http, path, "If-None-Match", tag).statusCode())
                    .as(path)
                    .isEqualTo(200);
        }
    }

    @Test
    void aTagFromOtherAccessRulesDoesNotHold() throws Exception {
        Http hiding = index.under("{hide: {policies: [" + TOKEN.policy() + "]}}");
        for (String path : List.of(
                "/v1/balance?address=" + OWNER + "&until="
                        + chain.tip().header().hash(),
                "/kupo/matches/" + OWNER)) {
            HttpResponse<byte[]> hidden = get(hiding, path, "If-None-Match", tagOf(get(http, path)));
            assertThat(hidden.statusCode()).as(path).isEqualTo(200);
            assertThat(new String(hidden.body(), UTF_8))
                    .doesNotContain(TOKEN.policy().hex());
        }
    }

    @Test
    void kuposTagHoldsUnderTheRulesThatGaveIt() throws Exception {
        Http hiding = index.under("{hide: {policies: [" + asset(2, "other").policy() + "]}}");
        String path = "/kupo/matches/" + OWNER;
        String tip = chain.tip().header().hash().hex();

        HttpResponse<byte[]> first = get(hiding, path, "If-None-Match", tip);

        assertThat(first.body()).isEqualTo(get(http, path).body());
        assertThat(tagOf(first)).isEqualTo(tip);
        assertThat(get(hiding, path, "If-None-Match", tip).statusCode()).isEqualTo(304);
    }

    @Test
    void kuposHealthIsToldWhateverTheTag() throws Exception {
        String tag = tagOf(get(http, "/kupo/health"));

        HttpResponse<byte[]> again = get(http, "/kupo/health", "If-None-Match", tag);

        assertThat(again.statusCode()).isEqualTo(503);
        assertThat(new String(again.body(), UTF_8)).contains("disconnected");
    }

    @Test
    void aGzippedAnswerHasTheSameWeakTag() throws Exception {
        String path = "/v1/utxos";
        HttpResponse<byte[]> gzipped = get(http, path, "Accept-Encoding", "gzip");
        assertThat(gzipped.headers().firstValue("Content-Encoding")).contains("gzip");
        assertThat(tagOf(gzipped)).startsWith("W/\"").isEqualTo(tagOf(get(http, path)));

        HttpResponse<byte[]> again = get(http, path, "Accept-Encoding", "gzip", "If-None-Match", tagOf(gzipped));
        assertThat(again.statusCode()).isEqualTo(304);
        assertThat(again.body()).isEmpty();
        assertThat(get(http, path).statusCode())
                .as("the next request on that connection")
                .isEqualTo(200);
    }

    private ForgedTx payment() {
        Map<AssetId, BigInteger> one = Map.of(TOKEN, BigInteger.ONE);
        return chain.tx().mint(one).pay(OWNER, 5, one).build();
    }

    private static String tagOf(HttpResponse<?> answer) {
        return answer.headers().firstValue("ETag").orElseThrow();
    }

    private HttpResponse<byte[]> get(Http from, String path, String... headers) throws Exception {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(from.base() + path));
        return client.send(
                (headers.length == 0 ? request : request.headers(headers)).build(),
                HttpResponse.BodyHandlers.ofByteArray());
    }
}
