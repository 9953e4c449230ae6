package dev.kedge.api.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.bloxbean.cardano.client.crypto.Bech32;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.cardano.Blake2b;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/** Each kind of item, as the contract gives it. */
final class Items {
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
    /** The array and the era's tag around a block. */
    private static final int WRAPPER_BYTES = 2;

    private Items() {}

    static ObjectNode reference(ModelBlock block) {
        return NODES.objectNode()
                .put("hash", block.hash.hex())
                .put("slot", Math.toIntExact(block.slot))
                .put("height", block.height)
                .put("time", block.time().toString());
    }

    static ObjectNode block(ModelBlock block) {
        return reference(block)
                .put("previous", Objects.toString(block.forged.header().previous(), null))
                .put("era", "conway")
                .put("epoch", Math.toIntExact(block.epoch()))
                .put("size", block.forged.cbor().length - WRAPPER_BYTES)
                .put("transactionCount", block.transactions.size())
                .put("producer", block.producer)
                .put("fees", total(block.transactions, ModelTx::fee))
                .put("output", total(block.transactions, tx -> ModelTx.lovelace(tx.created)));
    }

    static ObjectNode transaction(ModelTx tx, List<String> relations, List<String> include) {
        ObjectNode item = NODES.objectNode()
                .put("hash", tx.declared.hash().hex())
                .put("index", tx.index)
                .put("valid", tx.declared.valid())
                .put("fee", tx.fee().toString());
        item.set("block", reference(tx.block));
        item.set("ttl", tx.declared.ttl() == null ? NODES.nullNode() : number(tx.declared.ttl()));
        relations.forEach(item.putArray("relations")::add);
        if (include.contains("cbor")) {
            item.put("cbor", tx.block.isGenesis() ? null : hex(tx.declared.cbor()));
        }
        if (include.contains("inputs")) {
            ArrayNode inputs = item.putArray("inputs");
            tx.consumed.forEach((ref, output) ->
                    inputs.add(output(ref, output).put("tx", ref.tx().hex())));
        }
        if (include.contains("outputs")) {
            ArrayNode outputs = item.putArray("outputs");
            tx.created.forEach((ref, output) -> outputs.add(output(ref, output)));
        }
        if (include.contains("metadata")) {
            ObjectNode labels = item.putObject("metadata");
            tx.declared
                    .metadata()
                    .byLabel()
                    .forEach((label, value) -> labels.putObject(label.toString())
                            .put("cbor", value.hex())
                            .set("json", metadatum(value.reader())));
        }
        return item;
    }

    static ObjectNode address(ModelTx first, Address address) {
        return firstSeen(first)
                .put("address", address.toString())
                .put("paymentCredential", cbor(address.payment()))
                .put("stakeCredential", cbor(address.stake()))
                .put("stakeAddress", Ids.stakeAddress(address.stake()));
    }

    static ObjectNode credential(ModelTx first, Credential credential) {
        return firstSeen(first)
                .put("credential", cbor(credential))
                .put("type", type(credential))
                .put("hash", hex(credential.hash()));
    }

    static ObjectNode asset(ModelTx first, AssetId asset) {
        return firstSeen(first)
                .put("policy", asset.policy().hex())
                .put("name", hex(asset.name()))
                .put("text", text(asset.name()))
                .put("label", TokenItems.label(asset))
                .put("title", TokenItems.title(asset))
                .put("fingerprint", fingerprint(asset));
    }

    static ObjectNode mint(ModelTx tx, AssetId asset) {
        return place(tx)
                .put("policy", asset.policy().hex())
                .put("name", hex(asset.name()))
                .put("quantity", tx.minted.get(asset).toString());
    }

    static ObjectNode utxo(ModelTx tx, OutputRef ref) {
        return place(tx).setAll(output(ref, tx.created.get(ref)));
    }

    /** @param creator of the output */
    static ObjectNode movement(String kind, ModelTx tx, ModelTx creator, OutputRef ref) {
        return place(tx).put("kind", kind).set("output", utxo(creator, ref));
    }

    static ObjectNode holding(Address address, AssetId asset, BigInteger quantity) {
        return NODES.objectNode()
                .put("address", address.toString())
                .put("policy", asset.policy().hex())
                .put("name", hex(asset.name()))
                .put("title", TokenItems.title(asset))
                .put("fingerprint", fingerprint(asset))
                .put("quantity", quantity.toString());
    }

    static JsonNode anchor(CborReader in) {
        if (in.takeNull()) {
            return NODES.nullNode();
        }
        CborReader.Items fields = in.array();
        return NODES.objectNode()
                .put("url", new String(fields.item().textBytes(), UTF_8))
                .put("hash", hex(fields.item().bytes()));
    }

    static String type(Credential credential) {
        return credential.isScript() ? "script" : "key";
    }

    static String cbor(Credential credential) {
        return credential == null ? null : (credential.isScript() ? "8201581c" : "8200581c") + hex(credential.hash());
    }

    static String fingerprint(AssetId asset) {
        return Bech32.encode(Blake2b.of(20).add(asset.bytes()).finish(), "asset");
    }

    static String hex(byte[] bytes) {
        return HexFormat.of().formatHex(bytes);
    }

    static ObjectNode place(ModelTx tx) {
        return NODES.objectNode().put("tx", tx.declared.hash().hex()).set("block", reference(tx.block));
    }

    static String total(List<ModelTx> transactions, Function<ModelTx, BigInteger> lovelace) {
        return transactions.stream()
                .map(lovelace)
                .reduce(BigInteger.ZERO, BigInteger::add)
                .toString();
    }

    private static ObjectNode firstSeen(ModelTx tx) {
        return NODES.objectNode().set("firstSeen", place(tx));
    }

    private static ObjectNode output(OutputRef ref, Output output) {
        Hash datumHash = output.datum() == null ? output.declaredDatumHash() : Hash.of(output.datum());
        Credential script = Ids.referenceScript(output);
        ObjectNode item = NODES.objectNode()
                .put("index", ref.index())
                .put("address", output.address().toString())
                .put("lovelace", output.lovelace().toString())
                .put("datumHash", Objects.toString(datumHash, null))
                .put("datum", output.datum() == null ? null : output.datum().hex())
                .put("script", output.script() == null ? null : output.script().hex())
                .put("scriptHash", script == null ? null : hex(script.hash()));
        ObjectNode assets = item.putObject("assets");
        output.assets().forEach((asset, quantity) -> assets.put(asset.hex(), quantity.toString()));
        return item;
    }

    static String text(byte[] name) {
        String text = new String(name, UTF_8);
        return Arrays.equals(text.getBytes(UTF_8), name) && text.chars().noneMatch(Character::isISOControl)
                ? text
                : null;
    }

    static JsonNode metadatum(CborReader in) {
        return switch (in.peek()) {
            case TEXT -> NODES.textNode(new String(in.textBytes(), UTF_8));
            case BYTES -> NODES.textNode("0x" + hex(in.bytes()));
            case ARRAY -> NODES.arrayNode().addAll(in.list(Items::metadatum));
            case MAP -> {
                ObjectNode map = NODES.objectNode();
                for (CborReader.Items entries = in.map(); entries.next(); ) {
                    map.set(metadatum(in).asText(), metadatum(in));
                }
                yield map;
            }
            default -> number(in.integer());
        };
    }

    // Nodes are equal only at the same width, and a parser picks the narrowest.
    private static JsonNode number(BigInteger value) {
        if (value.bitLength() < Integer.SIZE) {
            return NODES.numberNode(value.intValue());
        }
        return value.bitLength() < Long.SIZE ? NODES.numberNode(value.longValue()) : NODES.numberNode(value);
    }
}
