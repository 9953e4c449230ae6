package dev.kedge.api.blockfrost;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamWriteConstraints;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.util.RawValue;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** No page here is cut short by its size, and a hundred large datums as trees would fill a small heap. As text they do not. */
final class CompactJson {
    private static final JsonFactory UNLIMITED = JsonFactory.builder()
            .streamWriteConstraints(StreamWriteConstraints.builder()
                    .maxNestingDepth(Integer.MAX_VALUE)
                    .build())
            .build();
    /** The parsers of Java and Python give up at about a thousand levels, and Jackson at a thousand digits. */
    private static final int MAX_DEPTH_IN_A_LIST = 500;

    private static final int MAX_NUMBER_BITS_IN_A_LIST = 3_000;

    private CompactJson() {}

    /** It does not recurse, so the tree may have any depth. */
    static @Nullable RawValue of(@Nullable JsonNode tree) {
        return tree == null ? null : new RawValue(text(tree));
    }

    /** Null for a value that would make parsers refuse the whole page, since any stranger can add one to a list. */
    static @Nullable RawValue inAList(@Nullable JsonNode tree) {
        return tree != null && suitsParsers(tree) ? of(tree) : null;
    }

    static String text(JsonNode tree) {
        StringWriter text = new StringWriter();
        try (JsonParser tokens = tree.traverse();
                JsonGenerator out = UNLIMITED.createGenerator(text)) {
            tokens.nextToken();
            out.copyCurrentStructure(tokens);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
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
