package dev.kedge.api.blockfrost;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.util.RawValue;
import dev.kedge.api.items.Json;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps JSON as text. No page here is cut short by its size, and a hundred large datums as trees would fill a small heap. */
final class CompactJson {

    /** The parsers of Java and Python give up at about a thousand levels, and Jackson at a thousand digits. */
    private static final int MAX_DEPTH_IN_A_LIST = 500;

    private static final int MAX_NUMBER_BITS_IN_A_LIST = 3_000;

    private CompactJson() {}

    /** It does not recurse, so the tree may have any depth. */
    static @Nullable RawValue of(@Nullable JsonNode tree) {
        return tree == null ? null : new RawValue(Json.text(tree));
    }

    /** Null for a value that would make parsers refuse the whole page, since any stranger can add one to a list. */
    static @Nullable RawValue inAList(@Nullable JsonNode tree) {
        return tree != null && suitsParsers(tree) ? of(tree) : null;
    }

    private static boolean suitsParsers(JsonNode tree) {
        List<JsonNode> level = List.of(tree);
        for (int depth = 0; !level.isEmpty(); depth++) {
            if (depth > MAX_DEPTH_IN_A_LIST
                    || level.stream()
                            .anyMatch(node -> node.bigIntegerValue().bitLength() > MAX_NUMBER_BITS_IN_A_LIST)) {
                return false;
            }
            level = level.stream().flatMap(JsonNode::valueStream).toList();
        }
        return true;
    }
}
