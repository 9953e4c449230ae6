package dev.kedge.api.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Span;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** What describes an asset: the CIP-67 label of its name, and its CIP-25 entry. The simulator mints no CIP-68 tokens. */
final class TokenItems {
    private static final BigInteger NFT_METADATA = BigInteger.valueOf(721);
    private static final int LABEL_BYTES = 4;

    private TokenItems() {}

    /** A zero, four hex digits of the label, two of its CRC-8 and a zero. */
    static Integer label(AssetId asset) {
        String name = Items.hex(asset.name());
        if (!name.matches("0.{6}0.*")) {
            return null;
        }
        int label = Integer.parseInt(name.substring(1, 5), 16);
        return crc8(label) == Integer.parseInt(name.substring(5, 7), 16) ? label : null;
    }

    static String title(AssetId asset) {
        byte[] name = asset.name();
        return Items.text(label(asset) == null ? name : Arrays.copyOfRange(name, LABEL_BYTES, name.length));
    }

    /** From the latest positive mint that has an entry for it. */
    static JsonNode token(AssetId asset, List<ModelTx> history) {
        return history.stream()
                .filter(tx -> tx.minted.getOrDefault(asset, BigInteger.ZERO).signum() > 0)
                .flatMap(tx -> entry(asset, tx).stream())
                .reduce((earlier, later) -> later)
                .map(TokenItems::described)
                .orElse(NullNode.getInstance());
    }

    private static JsonNode described(Span entry) {
        JsonNode json = Items.metadatum(entry.reader());
        ObjectNode token =
                JsonNodeFactory.instance.objectNode().put("standard", "cip25").put("cbor", entry.hex());
        for (String field : List.of("name", "image", "description")) {
            JsonNode value = json.path(field);
            token.put(
                    field,
                    value.isArray()
                            ? value.valueStream().map(JsonNode::asText).collect(Collectors.joining())
                            : value.textValue());
        }
        return token.putNull("ticker").putNull("decimals").set("json", json);
    }

    private static Optional<Span> entry(AssetId asset, ModelTx tx) {
        return Optional.ofNullable(tx.declared.metadata().byLabel().get(NFT_METADATA))
                .flatMap(policies ->
                        under(policies, asset.policy().hex(), asset.policy().bytes()))
                .flatMap(names -> under(names, new String(asset.name(), UTF_8), asset.name()));
    }

    /** Version 1 has its keys as text, and version 2 as bytes. */
    private static Optional<Span> under(Span map, String text, byte[] bytes) {
        CborReader in = map.reader();
        for (CborReader.Items entries = in.map(); entries.next(); ) {
            String key = Items.metadatum(in).asText();
            Span value = in.span();
            if (key.equals(text) || key.equals("0x" + Items.hex(bytes))) {
                return Optional.of(value);
            }
        }
        return Optional.empty();
    }

    private static int crc8(int twoBytes) {
        int remainder = twoBytes << 8;
        for (int bit = 23; bit >= 8; bit--) {
            if ((remainder >> bit & 1) == 1) {
                remainder ^= 0x107 << (bit - 8);
            }
        }
        return remainder;
    }
}
