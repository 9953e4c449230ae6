package dev.kedge.api.v1;

import static dev.kedge.indexer.support.TestChain.*;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.Api;
import dev.kedge.api.items.TokenRegistry;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.OnTestChain;
import dev.kedge.api.support.TestIndex;
import dev.kedge.api.support.TestSettings;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.AssetLabel;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Labels, token metadata of both standards, and handles. */
class TokensTest extends OnTestChain {
    private static final AssetId REFERENCE = AssetId.of(policy(1), hex("000643b0" + "4865726f6e"));
    private static final AssetId NFT = AssetId.of(policy(1), hex("000de140" + "4865726f6e"));
    private static final String HANDLES = "f0ff48bbb7bbe9d59a40f1ce90e9e9d0ff5002ec48f232b49ca0fb9a";

    @ParameterizedTest
    @CsvSource({
        "00000000,0",
        "00001070,1",
        "00017650,23",
        "000632e0,99",
        "00215410,533",
        "007d0550,2000",
        "011d7690,4567",
        "02b670b0,11111",
        "0c0b0f40,49328",
        "0ffff240,65535",
        "000de141,",
        "100de140,",
        "000de150,",
        "000de1,"
    })
    void aLabelIsReadOnlyWithItsChecksum(String name, Integer label) {
        assertThat(AssetLabel.of(AssetId.of(policy(1), hex(name)))).isEqualTo(label);
    }

    @Test
    void metadataFollowsTheReferenceDatumAndReturnsOnARollback() {
        ForgedTx minted = mint(inline(named("First")));
        assertThat(at(
                        http.get("/v1/assets/" + NFT).ok(),
                        "/label",
                        "/title",
                        "/token/standard",
                        "/token/name",
                        "/token/json",
                        "/metadata/json/name"))
                .containsExactly("222", "Heron", "cip68", "First", "{\"name\":\"First\"}", "Old way");

        ForgedTx byHash = add(new TxBuilder()
                .spend(minted.output(0))
                .item(1, holding("8200" + "5820" + Hash.of(hex(named("Second"))))));
        assertThat(name("")).as("while nothing has spelt the datum out").isEqualTo("Old way");
        add(chain.tx().witness(4, hex(named("Second"))));
        assertThat(List.of(name(""), name("?until=1"), name("?until=0"))).containsExactly("Second", "Old way", "First");
        assertThat(http.walk("/v1/assets?include=token", "/token/name")).containsExactly("Second", "Second");

        add(new TxBuilder().spend(byHash.output(0)).mint(some(REFERENCE, -1)).pay(enterprise(1), 1));
        assertThat(name("")).as("once the reference token is burnt").isEqualTo("Old way");
        undo(3);
        assertThat(name("")).isEqualTo("First");
        assertThat(under("{hide: {assets: [" + REFERENCE + "]}}")
                        .get("/v1/assets/" + NFT)
                        .ok()
                        .at("/token/standard")
                        .asText())
                .isEqualTo("cip25");
    }

    @Test
    void tickersAndDecimalsComeFromTheDatumOrElseFromTheRegistry(@TempDir Path clone) throws IOException {
        AssetId plain = asset(2, "USD");
        AssetId unknown = asset(3, "X");
        mint(inline("d87982a2" + bytes("name") + bytes("Heron") + bytes("decimals") + "02" + "01"));
        Map<AssetId, BigInteger> others = Map.of(plain, BigInteger.TEN, unknown, BigInteger.ONE);
        add(chain.tx().mint(others).pay(enterprise(2), 1, others));
        for (AssetId registered : List.of(NFT, plain)) {
            Files.writeString(
                    Files.createDirectories(clone.resolve("mappings")).resolve(registered.hex() + ".json"),
                    """
        {"subject": "%s", "name": {"value": "Listed"}, "description": {"value": "<b>"}, "ticker": {"value": "LST"},
         "decimals": {"value": 6}, "logo": {"value": "iVBO"}}""".formatted(registered.hex()));
        }
        String[] fields = {"/token/standard", "/token/name", "/token/ticker", "/token/decimals"};
        assertThat(at(http.get("/v1/assets/" + NFT).ok(), fields)).containsExactly("cip68", "Heron", "null", "2");

        try (Api api = new Api(index.url, TestSettings.with(TokenRegistry.read(clone)))) {
            Http named = new Http(api.port());
            assertThat(at(named.get("/v1/assets/" + NFT).ok(), fields)).containsExactly("cip68", "Heron", "LST", "2");
            assertThat(at(named.get("/v1/assets/" + plain).ok(), fields))
                    .containsExactly("cip26", "Listed", "LST", "6");
            assertThat(named.walk("/v1/holdings?include=token&limit=2&address=" + enterprise(2)))
                    .extracting(row -> row.get("title").asText() + " "
                            + row.at("/token/decimals").asText("none"))
                    .containsExactlyInAnyOrder("Heron 2", "USD 6", "X none");
            assertThat(named.walk(
                            "/v1/assets?include=token&limit=1&asset=" + plain.fingerprint() + "," + NFT + ","
                                    + asset(9, "never"),
                            "/token/name"))
                    .containsExactly("Heron", "Listed");
            assertThat(named.walk("/v1/assets?sort=-text&asset=" + plain + "," + unknown, "/text"))
                    .containsExactly("X", "USD");
            assertThat(named.walk("/v1/assets?asset=" + plain + "," + unknown + "&policy=" + policy(3), "/text"))
                    .containsExactly("X");
            assertThat(named.get("/api/v0/assets/" + plain.hex()).ok().get("metadata"))
                    .hasToString(
                            "{\"name\":\"Listed\",\"description\":\"<b>\",\"ticker\":\"LST\",\"url\":null,\"logo\":\"iVBO\",\"decimals\":6}");
            assertThat(named.get("/api/v0/addresses/" + enterprise(2) + "/extended")
                            .ok()
                            .get("amount"))
                    .anySatisfy(amount ->
                            assertThat(at(amount, "/unit", "/decimals")).containsExactly(plain.hex(), "6"));
        }
    }

    @Test
    void aPortfoliosTokensAreAsOfItsBlockAndUnderTheAccessRules() {
        ForgedTx minted = mint(inline(named("First")));
        add(new TxBuilder().spend(minted.output(0)).item(1, holding(inline(named("Second")))));
        String portfolio = "/v1/holdings?include=token&address=" + enterprise(2);
        assertThat(http.walk(portfolio, "/token/name")).containsExactly("Second");
        assertThat(http.walk(portfolio + "&until=0", "/token/name")).containsExactly("First");
        Http restricted = under("{hide: {assets: [" + REFERENCE + "]}}");
        assertThat(restricted.walk(portfolio, "/token/name")).containsExactly("Old way");
        assertThat(restricted.walk("/v1/assets?asset=" + REFERENCE)).isEmpty();
    }

    @Test
    void chunksAreJoinedEvenWithinACharacter() {
        mint(inline("d87982" + "a2" + bytes("image") + "82" + bytes("ipfs://") + bytes("x") + bytes("description")
                + "82" + "41c3" + "41a9" + "01"));
        assertThat(at(http.get("/v1/assets/" + NFT).ok(), "/token/name", "/token/image", "/token/description"))
                .containsExactly("null", "ipfs://x", "é");

        AssetId plain = asset(2, "a");
        byte[] entry = new CborWriter()
                .map(1)
                .text(policy(2).hex())
                .map(1)
                .text("a")
                .map(2)
                .text("name")
                .number(7)
                .text("image")
                .array(2)
                .text("ar://")
                .text("y")
                .toBytes();
        add(chain.tx()
                .mint(some(plain, 1))
                .pay(enterprise(1), 1, some(plain, 1))
                .metadata(BigInteger.valueOf(721), entry));
        assertThat(at(
                        http.get("/v1/assets/" + plain).ok(),
                        "/label",
                        "/title",
                        "/token/standard",
                        "/token/name",
                        "/token/image"))
                .containsExactly("null", "a", "cip25", "null", "ar://y");
    }

    @Test
    void oneDatumOfVersion4DescribesATokenUnderItsName() {
        mint(inline("d87982" + "a1" + bytes("721") + "a1581c" + policy(1) + "a1" + bytes("Heron") + "a1" + bytes("name")
                + bytes("Nested") + "04"));
        assertThat(name("")).isEqualTo("Nested");
    }

    @ParameterizedTest
    @ValueSource(strings = {"00", "d87980", "d8798100", "d87a82a001", "f6", "d87981a1", "deep"})
    void junkInADatumLeavesTheOlderStandard(String junk) {
        mint(inline(junk.equals("deep") ? "d87981a100" + "81".repeat(10_000) + "00" : junk));
        assertThat(name("")).isEqualTo("Old way");
        assertThat(http.walk("/v1/assets?include=token")).hasSize(2);
    }

    @Test
    void aNumberTooLongForJsonParsersLeavesOnlyTheJsonNull() {
        String datum = "d87982a2" + bytes("name") + bytes("Long") + bytes("n") + "c25f"
                + ("5840" + "ff".repeat(64)).repeat(7) + "ff01";
        ForgedTx minted = mint(inline(datum));
        assertThat(at(http.get("/v1/assets/" + NFT).ok(), "/token/name", "/token/json"))
                .containsExactly("Long", "null");
        assertThat(at(http.get("/v1/datums/" + Hash.of(hex(datum))).ok(), "/cbor", "/json"))
                .containsExactly(datum, "null");
        assertThat(http.get("/v1/transactions/" + minted.hash()).status()).isEqualTo(200);
    }

    @Test
    void theReportedTokenHasItsLatestName() {
        try (TestIndex reported = TestIndex.ofCase("cip68.hex")) {
            assertThat(at(
                            reported.http()
                                    .get(
                                            "/v1/assets/ad713ac16f8506d0f56bfde5e7a27ba217d3a040672cbcd3a4487c40000de1404865726f6e")
                                    .ok(),
                            "/label",
                            "/title",
                            "/token/name"))
                    .containsExactly("222", "Heron", "Grey heron");
        }
    }

    @Test
    void aHandleIsWhereItsTokenIs() {
        AssetId plain = new AssetId(hex(HANDLES + "616461"));
        AssetId labelled = new AssetId(hex(HANDLES + "000de140" + "616461"));
        ForgedTx first = add(chain.tx().mint(some(plain, 1)).pay(enterprise(1), 1, some(plain, 1)));
        add(new TxBuilder()
                .spend(first.output(0))
                .mint(Map.of(plain, BigInteger.valueOf(-1), labelled, BigInteger.ONE))
                .pay(base(2, 3), 1, some(labelled, 1)));

        assertThat(at(http.get("/v1/handles/$Ada").ok(), "/handle", "/address", "/asset"))
                .containsExactly("ada", base(2, 3).toString(), labelled.hex());
        assertThat(at(http.get("/v1/handles/ada?confirmations=1").ok(), "/address", "/asset"))
                .containsExactly(enterprise(1).toString(), plain.hex());
        assertThat(Stream.of("other", "a".repeat(30), "$", "a".repeat(33))
                        .map(name -> http.get("/v1/handles/" + name).status()))
                .containsExactly(404, 404, 400, 400);
        assertThat(under("{hide: {credentials: [" + reward(3) + "]}}")
                        .get("/v1/handles/ada")
                        .status())
                .isEqualTo(404);
    }

    private ForgedTx mint(String datumOption) {
        byte[] entry = new CborWriter()
                .map(1)
                .bytes(policy(1))
                .map(1)
                .bytes(NFT.name())
                .map(1)
                .text("name")
                .text("Old way")
                .toBytes();
        return add(chain.tx()
                .mint(Map.of(REFERENCE, BigInteger.ONE, NFT, BigInteger.ONE))
                .item(1, holding(datumOption))
                .pay(enterprise(2), 1, some(NFT, 1))
                .metadata(BigInteger.valueOf(721), entry));
    }

    private String name(String query) {
        return http.get("/v1/assets/" + NFT + query).ok().at("/token/name").asText();
    }

    private static byte[] holding(String datumOption) {
        return new CborWriter()
                .map(3)
                .number(0)
                .bytes(enterprise(1))
                .number(1)
                .array(2)
                .number(1)
                .raw(TxBuilder.assets(some(REFERENCE, 1)))
                .number(2)
                .raw(hex(datumOption))
                .toBytes();
    }

    private static String inline(String datum) {
        return HexFormat.of()
                .formatHex(
                        new CborWriter().array(2).number(1).embedded(hex(datum)).toBytes());
    }

    private static String named(String name) {
        return "d87982a1" + bytes("name") + bytes(name) + "01";
    }

    private static String bytes(String text) {
        return HexFormat.of()
                .formatHex(new CborWriter().bytes(text.getBytes(UTF_8)).toBytes());
    }
}
