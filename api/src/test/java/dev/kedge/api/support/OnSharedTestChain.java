package dev.kedge.api.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.TestInstance;

/** One forged chain and its index for all the tests of a class. Each test adds blocks about keys and assets of its own. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
public abstract class OnSharedTestChain extends OnTestChain {
    @AfterAll
    @Override
    void close() {
        super.close();
    }

    protected JsonNode blockfrost(String path) {
        return http.get("/api/v0" + path).ok();
    }

    /** Reads an answer of Blockfrost's that {@link #http} would refuse, because of its depth or of the API's description. */
    protected String uncheckedText(String path) {
        try (InputStream body =
                URI.create(http.base() + "/api/v0" + path).toURL().openStream()) {
            return new String(body.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** For each item, the texts at these JSON pointers with spaces between them. */
    protected static List<String> rows(JsonNode items, String... pointers) {
        return items.valueStream()
                .map(item -> Stream.of(pointers)
                        .map(pointer -> item.requiredAt(pointer).asText())
                        .collect(Collectors.joining(" ")))
                .toList();
    }
}
