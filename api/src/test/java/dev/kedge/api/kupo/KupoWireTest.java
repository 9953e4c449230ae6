package dev.kedge.api.kupo;

import static dev.kedge.indexer.support.TestChain.base;
import static dev.kedge.indexer.support.TestChain.key;
import static dev.kedge.indexer.support.TestChain.reward;
import static org.assertj.core.api.Assertions.assertThat;

import com.bloxbean.cardano.client.crypto.Bech32;
import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.OnTestChain;
import dev.kedge.api.support.Plutus;
import dev.kedge.api.support.TestAuthorizer;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.Blake2b;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Hex;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.math.BigInteger;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Kupo's spellings, headers and errors. */
class KupoWireTest extends OnTestChain {
    private static final Plutus.Data DATUM = Plutus.constr(0, 42);
    private static final AssetId NAMELESS = TestChain.asset(1, "");
    private static final AssetId NAMED = TestChain.asset(1, "a");

    @Test
    void aMatchHasEveryMemberAsKupoWritesIt() {
        BigInteger most = BigInteger.TWO.pow(63).subtract(BigInteger.ONE);
        Map<AssetId, BigInteger> assets = Map.of(NAMELESS, most, NAMED, BigInteger.ONE);
        ForgedTx made = add(chain.tx().mint(assets).item(1, Plutus.inline(base(1, 2), 5, assets, DATUM)));
        Hash created = chain.undo(0);
        List<OutputRef> inputs = List.of(made.output(0), chain.fund(), chain.fund());
        int place = Plutus.inLedgerOrder(inputs).indexOf(made.output(0));
        TxBuilder spending =
                new TxBuilder().pay(base(3, 3), 1, assets).witness(5, Plutus.spendRedeemer(place, Plutus.constr(1)));
        inputs.forEach(spending::spend);
        ForgedTx spender = add(spending);

        assertThat(http.get("/kupo/matches/" + base(1, 2)).raw().body()).isEqualTo("""
                        [{"transaction_index":0,"transaction_id":"%s","output_index":0,"address":"%s",\
                        "value":{"coins":5,"assets":{"%3$s":9223372036854775807,"%3$s.61":1}},"datum_hash":"%4$s","datum_type":"inline",\
                        "script_hash":null,"created_at":{"slot_no":0,"header_hash":"%5$s"},\
                        "spent_at":{"slot_no":10,"header_hash":"%6$s","transaction_id":"%7$s","input_index":%8$d,"redeemer":"d87a80"}}]\
                        """.formatted(
                made.hash(), base(1, 2), NAMED.policy(), DATUM.hash(), created, chain.undo(0), spender.hash(), place));
        assertThat(get("/matches/" + base(1, 2), "Accept", "application/json;asset-quantity=string")
                        .ok()
                        .at("/0/value/assets/" + NAMED.policy())
                        .textValue())
                .isEqualTo(most.toString());
        assertThat(under("{hide: {credentials: [" + hash(3) + "], assets: [" + NAMED.fingerprint() + "]}}")
                        .get("/kupo/matches/" + base(1, 2))
                        .ok())
                .singleElement()
                .satisfies(match -> {
                    assertThat(at(match, "/spent_at/slot_no", "/spent_at/transaction_id", "/spent_at/redeemer"))
                            .containsExactly("10", "null", "null");
                    assertThat(match.at("/value/assets")).hasSize(1);
                });
    }

    @Test
    void hashesAreResolvedOnlyWhenAskedFor() {
        Plutus.Data secret = Plutus.constr(1);
        byte[] script = TestChain.hex("8200581c" + hash(9));
        byte[] withScript = new CborWriter()
                .map(3)
                .number(0)
                .bytes(base(1, 2))
                .number(1)
                .number(1)
                .number(3)
                .embedded(new CborWriter().array(2).number(0).raw(script).toBytes())
                .toBytes();
        add(chain.tx()
                .item(1, Plutus.hashed(base(1, 2), 1, Map.of(), DATUM))
                .item(1, Plutus.hashed(base(1, 2), 1, Map.of(), secret))
                .item(1, withScript)
                .witness(4, DATUM.cbor()));
        String path = "/kupo/matches/" + base(1, 2) + "?order=oldest_first";
        assertThat(http.get(path).raw().body()).doesNotContain("\"datum\"", "\"script\"");
        JsonNode rows = http.get(path + "&resolve_hashes").ok();
        String scriptJson = "{\"language\":\"native\",\"script\":\"" + Hex.of(script) + "\"}";
        assertThat(at(rows, "/0/datum", "/0/datum_type", "/0/script", "/1/datum", "/2/datum", "/2/script"))
                .containsExactly(DATUM.hex(), "hash", "null", "null", "null", scriptJson);
        assertThat(rows.get(2).has("datum_type")).isFalse();
        assertThat(body("/scripts/" + rows.at("/2/script_hash").asText())).isEqualTo(scriptJson);
        assertThat(body("/v1/datums/" + DATUM.hash())).isEqualTo("{\"datum\":\"" + DATUM.hex() + "\"}");
        assertThat(List.of(body("/datums/" + secret.hash()), body("/scripts/" + hash(1))))
                .containsOnly("null");
    }

    @Test
    void aFailedTransactionSpendsItsCollateralAndMakesOnlyItsReturn() {
        OutputRef collateral = chain.fund();
        ForgedTx failed = add(chain.tx()
                .collateral(collateral)
                .pay(base(1, 2), 1)
                .pay(base(1, 2), 2)
                .collateralReturn(base(1, 2), 3)
                .witness(5, Plutus.spendRedeemer(0, DATUM))
                .failed());
        assertThat(Http.texts(http.get("/kupo/matches/*@" + failed.hash()).ok(), "/output_index"))
                .containsExactly("2");
        assertThat(http.get("/kupo/matches?spent").ok())
                .singleElement()
                .satisfies(match -> assertThat(at(match, "/transaction_id", "/spent_at/redeemer"))
                        .containsExactly(collateral.tx().hex(), "null"));
    }

    @Test
    void credentialsAreSpeltInEveryWayThatKupoTakes() {
        byte[] publicKey = Hash.of(new byte[0]).bytes();
        byte[] keyHash = Blake2b.of(28).add(publicKey).finish();
        Address address = TestChain.address("00" + Hex.of(keyHash) + hash(2));
        add(chain.tx().pay(address, 7).pay(base(2, 1), 8));
        List<String> payments = List.of(
                Hex.of(keyHash),
                Hex.of(keyHash).toUpperCase(Locale.ROOT),
                Hex.of(publicKey),
                Bech32.encode(keyHash, "addr_vkh"),
                Bech32.encode(keyHash, "script"),
                Bech32.encode(publicKey, "vk"));
        Stream.concat(
                        payments.stream().map(payment -> payment + "/*"),
                        Stream.of(
                                address.hex(),
                                reward(2).toString(),
                                Address.reward(key(2), 1).toString(),
                                "%2A/" + hash(2)))
                .forEach(pattern -> assertThat(
                                Http.texts(http.get("/kupo/matches/" + pattern).ok(), "/value/coins"))
                        .as(pattern)
                        .containsExactly("7"));
    }

    @Test
    void badInputNamesItsCause() {
        String policy = "policy_id=" + hash(1);
        Map.ofEntries(
                        Map.entry("/matches/", "Invalid pattern"),
                        Map.entry("/matches/*/", "Invalid pattern"),
                        Map.entry("/checkpoints/", "whole number"),
                        Map.entry("/matches/undefined/*", "Invalid pattern"),
                        Map.entry("/matches/" + hash(1), "Invalid pattern"),
                        Map.entry("/matches/*/*/*", "Invalid pattern"),
                        Map.entry("/matches/-1@" + DATUM.hash(), "Invalid pattern"),
                        Map.entry("/matches/%7B721%7D", "metadataLabel"),
                        Map.entry("/matches?spent&unspent", "exclude each other"),
                        Map.entry("/matches?unspent=false", "takes no value"),
                        Map.entry("/matches?order=newest", "oldest_first"),
                        Map.entry("/matches?asset_name=61", "do not go together"),
                        Map.entry("/matches?output_index=0", "do not go together"),
                        Map.entry("/matches?" + policy + "&transaction_id=" + DATUM.hash(), "do not go together"),
                        Map.entry("/matches?" + policy + "&" + policy, "more than once"),
                        Map.entry("/matches?policy_id=", "56 hex digits"),
                        Map.entry("/matches?created_after=1&spent_after=1", "one lower bound"),
                        Map.entry("/matches?created_before=-1", "a slot"),
                        Map.entry("/datums/00", "64 hex digits"),
                        Map.entry("/scripts/00", "56 hex digits"),
                        Map.entry("/checkpoints/x", "whole number"),
                        Map.entry("/metadata/99", "outside the indexed chain"),
                        Map.entry("/metadata/0?" + policy, "`transaction_id` alone"),
                        Map.entry("/patterns/x", "Invalid pattern"))
                .forEach((path, cause) -> assertRefused(http.get("/kupo" + path), 400, cause));
        Stream.of("", "/", "/nothing", "/datums", "/datums/a/b")
                .forEach(path -> assertRefused(http.get("/kupo" + path), 404, "no such route"));
        assertRefused(http.post("/kupo/matches", "{}"), 406, "Use GET");
        assertRefused(send("PUT", "/nothing"), 404, "no such route");
        assertRefused(send("PUT", "/datums/00"), 406, "Use GET");
    }

    @Test
    void changingWhatIsIndexedIsRefused() {
        assertRefused(send("PUT", "/patterns"), 403, "--match");
        assertRefused(send("PUT", "/patterns/*"), 403, "--match");
        assertRefused(send("DELETE", "/v1/patterns/*"), 403, "--match");
        assertRefused(send("DELETE", "/matches/*/*"), 403, "--match");
        assertThat(List.of(body("/patterns"), body("/patterns/" + hash(1) + "/*")))
                .containsOnly("[\"*\"]");
    }

    @Test
    void aMatchedIndexListsItsKeysAsPatterns() {
        add(chain.tx().mint(some(NAMED, 1)).pay(base(2, 3), 1, some(NAMED, 1)).pay(base(1, 8), 1));
        try (TestIndex matched = TestIndex.matching(chain.genesis, List.of(key(1), base(2, 3), NAMED))
                .append(chain.blocks())) {
            Function<String, List<String>> patterns = path ->
                    Http.texts(matched.http().get("/kupo/patterns" + path).ok(), "");
            assertThat(patterns.apply(""))
                    .containsExactlyInAnyOrder(
                            hash(1) + "/*",
                            "*/" + hash(1),
                            hash(1) + ".*",
                            base(2, 3).hex(),
                            NAMED.policy() + ".61");
            assertThat(patterns.apply("/" + base(1, 5))).containsExactly(hash(1) + "/*");
            assertThat(patterns.apply("/" + hash(5) + "/" + hash(1))).containsExactly("*/" + hash(1));
            assertThat(patterns.apply("/" + hash(1) + ".00")).containsExactly(hash(1) + ".*");
            assertThat(patterns.apply("/*")).isEmpty();
            try (TestAuthorizer authorizer = new TestAuthorizer()) {
                authorizer.does(TestAuthorizer.allowing(
                        (question, item) -> question.get("list").asText().equals("addresses")));
                assertThat(Http.texts(
                                matched.http(100, "anonymous: {}\n" + authorizer.rule(20_000))
                                        .get("/kupo/patterns")
                                        .ok(),
                                ""))
                        .containsExactly(base(2, 3).hex());
            }
            assertThat(Http.texts(
                            matched.http(100, "anonymous: {allow: {policies: []}}")
                                    .get("/kupo/patterns")
                                    .ok(),
                            ""))
                    .containsExactlyInAnyOrder(
                            hash(1) + "/*", "*/" + hash(1), base(2, 3).hex());
            assertThat(Http.texts(
                            matched.http(100, "anonymous: {allow: {credentials: [" + hash(3) + "], policies: []}}")
                                    .get("/kupo/patterns")
                                    .ok(),
                            ""))
                    .containsExactly(base(2, 3).hex());
        }
    }

    @Test
    void aPointThatWasRolledBackIsAnErrorAndANewTipAnotherTag() {
        add(chain.tx().pay(base(1, 2), 1));
        add(chain.tx().pay(base(1, 2), 2));
        String tip = chain.undo(0).hex();
        String path = "/matches/" + base(1, 2) + "?created_after=10." + tip;
        Http.Answer before = http.get("/kupo" + path);
        assertThat(Http.texts(before.ok(), "/value/coins")).containsExactly("2");
        assertThat(before.raw().headers().firstValue("ETag")).contains(tip);
        assertThat(before.raw().headers().firstValue("X-Most-Recent-Checkpoint"))
                .contains("10");
        assertThat(get(path, "If-None-Match", tip).status()).isEqualTo(304);
        assertRefused(http.get("/kupo/matches?spent_before=11." + tip), 400, "not on the indexed chain");

        undo(1);
        add(chain.tx().pay(base(1, 2), 3));
        assertRefused(get(path, "If-None-Match", tip), 400, "rolled back");
    }

    @Test
    void aGzippedAnswerKeepsTheTipAsItsTag() throws Exception {
        TxBuilder tx = chain.tx();
        IntStream.range(0, 20).forEach(output -> tx.pay(base(1, 2), 1));
        add(tx);

        HttpHeaders headers = HttpClient.newHttpClient()
                .send(
                        HttpRequest.newBuilder(URI.create(http.base() + "/KUPO//V1/matches?unspent"))
                                .header("Accept-Encoding", "gzip")
                                .build(),
                        HttpResponse.BodyHandlers.discarding())
                .headers();

        assertThat(headers.firstValue("Content-Encoding")).contains("gzip");
        assertThat(headers.firstValue("ETag")).contains(chain.undo(0).hex());
    }

    @Test
    void checkpointsThinOutTowardsTheDeepestFork() {
        assertThat(List.of(body("/checkpoints"), body("/checkpoints/5"))).containsExactly("[]", "null");
        IntStream.range(0, 4).forEach(i -> index.append(chain.add()));
        assertThat(Http.texts(http.get("/kupo/checkpoints").ok(), "/slot_no")).containsExactly("30", "20", "10", "0");
        index.append(Stream.generate(chain::add).limit(27).toList());
        assertThat(Http.texts(http.get("/kupo/checkpoints").ok(), "/slot_no"))
                .containsExactly("300", "290", "280", "260", "220", "140", "100");
        String second = "{\"slot_no\":10,\"header_hash\":\""
                + chain.blocks().get(1).header().hash() + "\"}";
        assertThat(Stream.of("19", "10?strict", "19?strict").map(slot -> body("/checkpoints/" + slot)))
                .containsExactly(second, second, "null");
        assertThat(http.get("/kupo/checkpoints/" + "9".repeat(20))
                        .ok()
                        .get("slot_no")
                        .asInt())
                .isEqualTo(300);
    }

    @Test
    void metadataIsTaggedAndNamesItsBlock() {
        index.append(chain.add());
        byte[] value = new CborWriter()
                .map(1)
                .array(1)
                .number(-1)
                .array(2)
                .text("\"é")
                .bytes(new byte[] {1})
                .toBytes();
        ForgedTx tagged = chain.tx().metadata(BigInteger.TWO.pow(63), value).build();
        ForgedTx other = chain.tx().metadata(BigInteger.ONE, new byte[] {1}).build();
        index.append(chain.add(tagged, chain.tx().build(), other));

        Http.Answer answer = http.get("/kupo/metadata/3");
        assertThat(answer.raw().headers().firstValue("X-Block-Header-Hash"))
                .contains(chain.undo(0).hex());
        assertThat(answer.ok()).hasSize(2);
        assertThat(at(answer.body(), "/0/hash", "/0/raw", "/0/schema"))
                .containsExactly(
                        Hash.of(tagged.auxiliaryData()).hex(),
                        Hex.of(tagged.auxiliaryData()),
                        "{\"9223372036854775808\":{\"map\":[{\"k\":{\"list\":[{\"int\":-1}]},\"v\":{\"list\":[{\"string\":\"\\\"é\"},{\"bytes\":\"01\"}]}}]}}");
        assertThat(Http.texts(
                        http.get("/kupo/metadata/10?transaction_id=" + other.hash())
                                .ok(),
                        "/schema/1/int"))
                .containsExactly("1");
        assertThat(body("/metadata/0")).isEqualTo("[]");
    }

    @Test
    void metadataOfAnyDepthIsWritten() {
        Transaction deep = Transaction.decode(chain.tx()
                .metadata(BigInteger.ONE, TestChain.hex("81".repeat(15_000) + "00"))
                .build()
                .whole());
        assertThat(TaggedMetadata.json(deep.metadata()))
                .isEqualTo("{\"1\":" + "{\"list\":[".repeat(15_000) + "{\"int\":0}" + "]}".repeat(15_000) + "}");
    }

    @Test
    void healthFollowsTheNodeAndTheCallersFormat() {
        index.append(chain.add());
        Http.Answer alone = http.get("/kupo/health");
        assertThat(alone.status()).isEqualTo(503);
        assertThat(at(alone.body(), "/connection_status", "/most_recent_checkpoint", "/most_recent_node_tip"))
                .containsExactly("disconnected", "0", "null");
        assertThat(http.get("/kupo/metrics").ok().get("connection_status").asText())
                .isEqualTo("disconnected");

        index.writer().report().hear(new BlockRef(new Point(9_000, DATUM.hash()), 500), Duration.ZERO);
        index.append(chain.add());
        Http.Answer behind = get("/v1/health", "Accept", "*/*");
        assertThat(behind.status()).isEqualTo(202);
        assertThat(behind.raw().body().lines())
                .contains(
                        "kupo_connection_status 1",
                        "kupo_most_recent_checkpoint 10",
                        "kupo_most_recent_node_tip 9000",
                        "kupo_configuration_indexes 1");
    }

    private static void assertRefused(Http.Answer answer, int status, String cause) {
        assertThat(answer.status() + " " + answer.body().path("hint").asText())
                .as("%s", answer.raw().uri())
                .startsWith(status + " ")
                .contains(cause);
    }

    private String body(String path) {
        return http.get("/kupo" + path).ok().toString();
    }

    private Http.Answer get(String path, String header, String value) {
        return http.send(
                HttpRequest.newBuilder(URI.create(http.base() + "/kupo" + path)).header(header, value));
    }

    private Http.Answer send(String method, String path) {
        return http.send(HttpRequest.newBuilder(URI.create(http.base() + "/kupo" + path))
                .method(method, HttpRequest.BodyPublishers.noBody()));
    }
}
