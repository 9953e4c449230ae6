package dev.kedge.api.items;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Major;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.tx.Metadata;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A metadata value, which strangers write. */
@Doc("A metadata value.")
public record MetadatumView(
        @Doc("As written, in hex.") String cbor,

        @Doc(
                "A reading of it: bytes as 0x and hex, and keys as text. Of keys that read the same, the last keeps the name, and the others get their type after it, as in `1 (number)`. Null if it nests more than 64 deep.")
        @Nullable
        JsonNode json) {

    /** Deeper JSON would break many of the parsers that read the page. */
    private static final int MAX_DEPTH = 64;

    /** A list or a map that is being read. A map's members go into its node when it ends. */
    private record Open(JsonNode node, CborReader.Items items, JsonMembers members) {}

    public static MetadatumView of(Span value) {
        try {
            return new MetadatumView(value.hex(), json(value.reader()));
        } catch (CborException notAMetadatum) {
            return new MetadatumView(value.hex(), null);
        }
    }

    public static Map<String, MetadatumView> byLabel(Metadata metadata) {
        Map<String, MetadatumView> views = new LinkedHashMap<>();
        metadata.byLabel().forEach((label, value) -> views.put(label.toString(), of(value)));
        return views;
    }

    private static @Nullable JsonNode json(CborReader in) {
        Deque<Open> open = new ArrayDeque<>();
        JsonNode root = start(in, open);
        while (!open.isEmpty()) {
            Open inner = open.element();
            if (open.size() > MAX_DEPTH) {
                return null;
            } else if (!inner.items().next()) {
                open.pop();
                if (inner.node() instanceof ObjectNode object) {
                    inner.members().putInto(object);
                }
            } else if (inner.node().isObject()) {
                Major key = in.peek();
                boolean plain = key != Major.ARRAY && key != Major.MAP;
                String name =
                        plain ? start(in, open).asText() : "0x" + in.span().hex();
                inner.members().add(name, typeName(key), start(in, open));
            } else {
                ((ArrayNode) inner.node()).add(start(in, open));
            }
        }
        return root;
    }

    private static String typeName(Major key) {
        return switch (key) {
            case TEXT -> "text";
            case BYTES -> "bytes";
            case ARRAY -> "list";
            case MAP -> "map";
            default -> "number";
        };
    }

    /** Reads a plain value, or opens a list or a map. */
    private static JsonNode start(CborReader in, Deque<Open> open) {
        JsonNodeFactory nodes = JsonNodeFactory.instance;
        return switch (in.peek()) {
            case TEXT -> nodes.textNode(new String(in.textBytes(), UTF_8));
            case BYTES -> nodes.textNode("0x" + in.byteContent().hex());
            case ARRAY, MAP -> {
                open.push(
                        in.peek() == Major.MAP
                                ? new Open(nodes.objectNode(), in.map(), new JsonMembers())
                                : new Open(nodes.arrayNode(), in.array(), new JsonMembers()));
                yield open.element().node();
            }
            default -> nodes.numberNode(in.integer());
        };
    }
}
