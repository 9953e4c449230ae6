package dev.kedge.api.blockfrost;

import static dev.kedge.indexer.support.TestChain.asset;
import static dev.kedge.indexer.support.TestChain.enterprise;
import static dev.kedge.indexer.support.TestChain.hex;
import static dev.kedge.indexer.support.TestChain.key;
import static dev.kedge.indexer.support.TestChain.policy;
import static java.math.BigInteger.ONE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.kedge.api.support.NodeProgram;
import dev.kedge.api.support.OnSharedTestChain;
import dev.kedge.api.support.Plutus;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.AssetLabel;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Hex;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;

/** An asset's metadata is valid exactly where the functions of {@code @blockfrost/openapi} say so. */
class TokenMetadataTest extends OnSharedTestChain {
    private static final ObjectMapper JSON = JsonMapper.builder()
            .enable(JsonReadFeature.ALLOW_SINGLE_QUOTES, JsonReadFeature.ALLOW_UNQUOTED_FIELD_NAMES)
            .build();
    private static final String PLAIN = "{name: 'n', image: 'i'}";
    private static final Map<Integer, String> STANDARDS = Map.of(222, "nft", 333, "ft", 444, "rft");

    /** Every standard reads these alike: as the JSON says, with its strings as bytes in a datum. */
    private static final List<String> ENTRIES = List.of(
            PLAIN,
            "{}",
            "{name: 'n'}",
            "{image: 'i'}",
            "{name: 'n', description: 'd'}",
            "{name: 'n', image: 'i', description: 'd', mediaType: 'm', decimals: 6, files: []}",
            "{name: 'n', image: 'i', description: 'd', decimals: -1}",
            "{name: 'n', image: 'i', description: 'd', decimals: '6'}",
            "{name: 'n', image: 'i', description: 'd', decimals: []}",
            "{name: 'n', image: 'i', files: [{name: 'f', mediaType: 'm', src: 's'}, {mediaType: 'm', src: 's'}]}",
            "{name: 'n', image: 'i', files: {mediaType: 'm', src: 's'}}",
            "{name: 'n', image: 'i', files: [{src: 's'}]}",
            "{name: 'n', image: 'i', files: [{mediaType: 'm'}]}",
            "{name: 'n', image: 'i', files: [{mediaType: 'm', src: 1}]}",
            "{name: 'n', image: 'i', files: [{name: 1, mediaType: 'm', src: 's'}]}",
            "{name: 'n', image: 'i', files: ['s']}",
            "{name: 'n', image: ['i', 1]}");

    private static final List<String> MORE_OF_CIP25 = List.of(
            "{name: 1, image: 'i'}",
            "{name: ['n'], image: 'i'}",
            "{name: 'n', image: {}}",
            "{name: 'n', image: ['i', 'j'], description: []}",
            "{name: 'n', image: 'i', description: 1}",
            "{name: 'n', image: 'i', mediaType: ['m']}",
            "{name: 'n', image: 'i', files: [{mediaType: ['m'], src: 's'}]}",
            "{name: 'n', image: 'i', files: [{mediaType: 'm', src: ['s', 't'], own: 1}]}");

    @Test
    void cip25IsFoundAndJudgedAsThePackageDoes() throws IOException {
        List<String> values = new ArrayList<>();
        for (List<String> entries : List.of(ENTRIES, MORE_OF_CIP25)) {
            entries.forEach(entry -> values.add("{'POLICY': {'TEXT': " + entry + "}}"));
            entries.forEach(entry -> values.add("{version: 2, '0xPOLICY': {'0xHEX': " + entry + "}}"));
        }
        for (String version : List.of(
                "0", "1", "2", "3", "''", "'1.0'", "' 2.0 '", "'1.0.0'", "'v1'", "'2d'", "'0x02'", "[2]", "[]", "{}")) {
            for (String place : List.of(
                    "'POLICY': {'TEXT': %s}",
                    "'POLICY': {'HEX': %s}", "'0xPOLICY': {'0xHEX': %s}", "'text:0xPOLICY': {'text:0xHEX': %s}")) {
                values.add("{version: " + version + ", " + place.formatted(PLAIN) + "}");
            }
        }
        values.addAll(List.of("[]", "'text'", "{'POLICY': 1}", "{'POLICY': {'TEXT': {}, 'HEX': " + PLAIN + "}}"));

        Map<AssetId, Map<String, ?>> calls = new LinkedHashMap<>();
        List<ForgedTx> mints = new ArrayList<>();
        for (String value : values) {
            AssetId token = asset(1, "token" + calls.size());
            String filled = value.replace("POLICY", policy(1).hex())
                    .replace("TEXT", new String(token.name(), UTF_8))
                    .replace("HEX", token.nameHex());
            byte[] cbor = write(new CborWriter(), JSON.readTree(filled), false).toBytes();
            mints.add(new TxBuilder()
                    .mint(Map.of(token, ONE))
                    .pay(enterprise(1), 1, Map.of(token, ONE))
                    .metadata(BigInteger.valueOf(721), cbor)
                    .build());
            calls.put(
                    token,
                    Map.of(
                            "call", "cip25",
                            "json", JSON.readTree(filled.replace("text:", "")),
                            "name", token.nameHex(),
                            "policy", policy(1).hex(),
                            "cbor", "a11902d1" + Hex.of(cbor)));
        }
        index.append(chain.add(mints.toArray(ForgedTx[]::new)));

        assertJudgedAlike(calls, "onchainMetadata", "validCIPversion", "CIP25v1", "CIP25v2");
    }

    @Test
    void cip68IsJudgedAsThePackageDoes() throws IOException {
        Map<AssetId, Map<String, ?>> calls = new LinkedHashMap<>();
        List<ForgedTx> mints = new ArrayList<>();
        for (int label : STANDARDS.keySet()) {
            for (String entry : ENTRIES) {
                for (int version : entry.contains("files: []") ? List.of(-1, 0, 1, 2, 3, 4) : List.of(1)) {
                    AssetId token = AssetLabel.with(label, asset(2, "token" + calls.size()));
                    JsonNode metadata = JSON.readTree(entry);
                    mints.add(mint(token, datum(calls.size() % 2, metadata, version))
                            .build());
                    calls.put(
                            token,
                            Map.of(
                                    "call",
                                    "cip68",
                                    "metadata",
                                    asRead(metadata, label),
                                    "version",
                                    version,
                                    "standard",
                                    STANDARDS.get(label)));
                }
            }
        }
        index.append(chain.add(mints.toArray(ForgedTx[]::new)));

        assertJudgedAlike(calls, "metadata", "version", "CIP68v0", "CIP68v1", "CIP68v3");
    }

    /** The datum's reader is in another package, blockfrost-utils, whose source these cases follow. */
    @Test
    void aDatumMayHaveNumbersForKeysAndTextsButAFileNoMembersOfItsOwn() throws IOException {
        AssetId numbered = AssetLabel.with(222, asset(3, "numbered"));
        add(mint(numbered, Plutus.constr(0, new Plutus.Data(hex("a3446e616d650745696d61676541690509")), 1)));
        AssetId extended = AssetLabel.with(222, asset(3, "extended"));
        JsonNode withOwn = JSON.readTree("{name: 'n', image: 'i', files: [{mediaType: 'm', src: 's', own: 'o'}]}");
        add(mint(extended, datum(0, withOwn, 1)));

        assertThat(metadataOf(numbered)).isEqualTo(JSON.readTree("{name: '07', image: 'i', '5': '09'}"));
        assertThat(metadataOf(extended).isNull()).isTrue();
    }

    @Test
    void decimalsThatAreWrittenAsABignumMakeADatumInvalid() {
        AssetId token = AssetLabel.with(333, asset(3, "bignum"));
        String members = "a3446e616d65416e" + "4b6465736372697074696f6e4164" + "48646563696d616c73c24106";
        add(mint(token, Plutus.constr(0, new Plutus.Data(hex(members)), 1)));

        assertThat(metadataOf(token).isNull()).isTrue();
    }

    @Test
    void theLastDatumStaysWhenTheReferenceTokenLeavesItOrIsBurnt() throws IOException {
        AssetId token = AssetLabel.with(222, asset(4, "burnt"));
        AssetId reference = AssetLabel.referenceToken(token).orElseThrow();
        ForgedTx minted = add(mint(token, datum(0, JSON.readTree("{name: 'first', image: 'i'}"), 1)));
        ForgedTx updated = add(new TxBuilder()
                .spend(minted.output(0))
                .item(1, Plutus.inline(enterprise(2), 1, Map.of(reference, ONE), datum(0, JSON.readTree(PLAIN), 1))));
        ForgedTx moved = add(new TxBuilder().spend(updated.output(0)).pay(enterprise(3), 1, Map.of(reference, ONE)));
        assertThat(metadataOf(token)).isEqualTo(JSON.readTree(PLAIN));

        add(new TxBuilder().spend(moved.output(0)).mint(Map.of(reference, ONE.negate())));
        assertThat(metadataOf(token)).isEqualTo(JSON.readTree(PLAIN));
        assertThat(index.under("{hide: {credentials: [" + key(2) + "]}}")
                        .get("/api/v0/assets/" + token)
                        .body()
                        .toString())
                .doesNotContain("image");
    }

    private void assertJudgedAlike(
            Map<AssetId, Map<String, ?>> calls, String metadataField, String standardField, String... standardsMet)
            throws IOException {
        SoftAssertions softly = new SoftAssertions();
        List<String> standards = new ArrayList<>();
        try (NodeProgram judge = new NodeProgram("token-metadata.mjs", http)) {
            for (AssetId token : calls.keySet()) {
                Map<String, ?> call = calls.get(token);
                JsonNode theirs = judge.result(call);
                // The package's function gives CIP68v0, which its own description does not list.
                JsonNode ours = JSON.readTree(uncheckedText("/assets/" + token));
                standards.add(theirs.path(standardField).textValue());
                softly.assertThat(ours.get("onchain_metadata_standard").textValue())
                        .as("%s", call)
                        .isEqualTo(theirs.path(standardField).textValue());
                softly.<Object>assertThat(ours.get("onchain_metadata"))
                        .as("%s", call)
                        .isEqualTo(theirs.has(metadataField) ? theirs.get(metadataField) : JSON.nullNode());
            }
        }
        softly.assertAll();
        assertThat(standards).contains(standardsMet).containsNull();
    }

    private JsonNode metadataOf(AssetId token) {
        return blockfrost("/assets/" + token).get("onchain_metadata");
    }

    /** The members that the label's standard does not name stay CBOR. */
    private static JsonNode asRead(JsonNode metadata, int label) {
        String unnamed =
                Map.of(222, "decimals", 333, "image|mediaType|files", 444, "").get(label);
        Map<String, Object> read = new LinkedHashMap<>();
        metadata.forEachEntry((name, value) -> read.put(
                name,
                name.matches(unnamed)
                        ? Hex.of(write(new CborWriter(), value, true).toBytes())
                        : value));
        return JSON.valueToTree(read);
    }

    private static TxBuilder mint(AssetId token, Plutus.Data datum) {
        AssetId reference = AssetLabel.referenceToken(token).orElseThrow();
        return new TxBuilder()
                .mint(Map.of(token, ONE, reference, ONE))
                .item(1, Plutus.inline(enterprise(2), 1, Map.of(reference, ONE), datum))
                .pay(enterprise(1), 1, Map.of(token, ONE));
    }

    private static Plutus.Data datum(int constructor, JsonNode metadata, int version) {
        return Plutus.constr(
                constructor,
                new Plutus.Data(write(new CborWriter(), metadata, true).toBytes()),
                version);
    }

    /** In metadata a string that starts with 0x stands for bytes, unless "text:" is before it. */
    private static CborWriter write(CborWriter out, JsonNode value, boolean asDatum) {
        if (value.isObject()) {
            out.map(value.size());
            value.forEachEntry((name, member) ->
                    write(write(out, JSON.getNodeFactory().textNode(name), asDatum), member, asDatum));
        } else if (value.isArray()) {
            out.array(value.size());
            value.forEach(item -> write(out, item, asDatum));
        } else if (value.isNumber()) {
            out.number(value.asLong());
        } else if (asDatum) {
            out.bytes(value.asText().getBytes(UTF_8));
        } else if (value.asText().startsWith("0x")) {
            out.bytes(hex(value.asText().substring(2)));
        } else {
            out.text(value.asText().replace("text:", ""));
        }
        return out;
    }
}
