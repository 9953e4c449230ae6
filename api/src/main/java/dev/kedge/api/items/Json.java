package dev.kedge.api.items;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamWriteConstraints;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/** Writes JSON. */
public final class Json {
    private static final ObjectMapper PLAIN = new ObjectMapper();
    private static final ObjectMapper SNAKE_CASE =
            new ObjectMapper().setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE);
    private static final JsonFactory UNLIMITED = JsonFactory.builder()
            .streamWriteConstraints(StreamWriteConstraints.builder()
                    .maxNestingDepth(Integer.MAX_VALUE)
                    .build())
            .build();

    private Json() {}

    public static byte[] bytes(Object value) {
        return write(PLAIN, value);
    }

    /** Spells the members' names as Blockfrost and Kupo do. */
    public static byte[] inSnakeCase(@Nullable Object value) {
        return write(SNAKE_CASE, value);
    }

    /** Writes a tree of any depth, which Jackson's own ways cannot, since they recurse. */
    public static String text(JsonNode tree) {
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

    private static byte[] write(ObjectMapper mapper, @Nullable Object value) {
        try {
            return mapper.writeValueAsBytes(value);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
