package dev.kedge.api.items;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Major;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.tx.Metadata;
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

    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    public static MetadatumView of(Span value) {
        try {
            return new MetadatumView(value.hex(), read(value.reader(), MAX_DEPTH));
        } catch (CborException tooDeepOrNoMetadatum) {
            return new MetadatumView(value.hex(), null);
        }
    }

    public static Map<String, MetadatumView> byLabel(Metadata metadata) {
        Map<String, MetadatumView> views = new LinkedHashMap<>();
        metadata.byLabel().forEach((label, value) -> views.put(label.toString(), of(value)));
        return views;
    }

    /** Reads a value that is neither a list nor a map. */
    public static JsonNode plain(CborReader in) {
        return switch (in.peek()) {
            case TEXT -> NODES.textNode(new String(in.textBytes(), UTF_8));
            case BYTES -> NODES.textNode("0x" + in.byteContent().hex());
            default -> NODES.numberNode(in.integer());
        };
    }

    private static JsonNode read(CborReader in, int levelsLeft) {
        if (isPlain(in.peek())) {
            return plain(in);
        }
        if (levelsLeft == 0) {
            throw in.error("the value nests too deep");
        }
        if (in.peek() == Major.ARRAY) {
            return NODES.arrayNode().addAll(in.<JsonNode>list(item -> read(item, levelsLeft - 1)));
        }
        JsonMembers members = new JsonMembers();
        for (CborReader.Items entries = in.map(); entries.next(); ) {
            Major key = in.peek();
            String name = isPlain(key) ? plain(in).asText() : "0x" + in.span().hex();
            members.add(name, typeName(key), read(in, levelsLeft - 1));
        }
        return members.putInto(NODES.objectNode());
    }

    private static boolean isPlain(Major type) {
        return type != Major.ARRAY && type != Major.MAP;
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
}
