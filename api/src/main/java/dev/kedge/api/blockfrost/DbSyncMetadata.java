package dev.kedge.api.blockfrost;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.api.items.Json;
import dev.kedge.api.items.MetadatumView;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Major;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.cbor.Steps;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A metadata value in the two forms in which db-sync stores it, and Blockfrost therefore serves it. */
final class DbSyncMetadata {
    /** A list or a map as a key is written as its JSON, whose escapes double with each key within a key. */
    private static final int MAX_KEYS_WITHIN_KEYS = 3;

    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    private DbSyncMetadata() {}

    /** Bytes become 0x and hex. Of the keys that read the same, the last wins. Null if the value is no metadata. */
    static @Nullable JsonNode json(Span value) {
        try {
            return tree(value.reader(), 0);
        } catch (CborException notMetadata) {
            return null;
        }
    }

    /** A map from the label to the value, encoded again with definite lengths and the shortest numbers. */
    static byte[] cbor(BigInteger label, Span value) {
        List<Consumer<CborWriter>> parts = new ArrayList<>();
        Steps.run(steps -> encode(value.reader(), parts, steps));
        CborWriter out = new CborWriter().map(1).number(label);
        parts.forEach(part -> part.accept(out));
        return out.toBytes();
    }

    private static JsonNode tree(CborReader in, int keysAround) {
        ArrayNode root = NODES.arrayNode();
        Steps.run(steps -> root.add(start(in, keysAround, steps)));
        return root.get(0);
    }

    private static JsonNode start(CborReader in, int keysAround, Steps steps) {
        return switch (in.peek()) {
            case ARRAY -> {
                ArrayNode list = NODES.arrayNode();
                steps.addForEach(in.array(), () -> list.add(start(in, keysAround, steps)));
                yield list;
            }
            case MAP -> {
                // Within a key the order shows, and db-sync sorts the members.
                ObjectNode map = new ObjectNode(NODES, keysAround == 0 ? new LinkedHashMap<>() : new TreeMap<>());
                steps.addForEach(in.map(), () -> map.set(key(in, keysAround), start(in, keysAround, steps)));
                yield map;
            }
            default -> MetadatumView.plain(in);
        };
    }

    private static String key(CborReader in, int keysAround) {
        if (in.peek() != Major.ARRAY && in.peek() != Major.MAP) {
            return tree(in, keysAround).asText();
        }
        return keysAround < MAX_KEYS_WITHIN_KEYS
                ? Json.text(tree(in, keysAround + 1))
                : "0x" + in.span().hex();
    }

    /** The parts are written afterwards, because a list's length comes before its items and may not be known until after them. */
    private static void encode(CborReader in, List<Consumer<CborWriter>> parts, Steps steps) {
        AtomicInteger length = new AtomicInteger();
        Runnable item = () -> {
            length.incrementAndGet();
            encode(in, parts, steps);
        };
        switch (in.peek()) {
            case ARRAY -> {
                parts.add(out -> out.array(length.get()));
                steps.addForEach(in.array(), item);
            }
            case MAP -> {
                parts.add(out -> out.map(length.get()));
                steps.addForEach(in.map(), () -> {
                    steps.add(item);
                    encode(in, parts, steps);
                });
            }
            default -> {
                Span plain = in.span();
                parts.add(out -> encodePlain(plain, out));
            }
        }
    }

    private static void encodePlain(Span value, CborWriter out) {
        CborReader in = value.reader();
        switch (in.peek()) {
            case TEXT -> out.text(new String(in.textBytes(), UTF_8));
            case BYTES -> out.bytes(in.bytes());
            case UNSIGNED, NEGATIVE -> out.number(in.integer());
            default -> out.raw(value);
        }
    }
}
