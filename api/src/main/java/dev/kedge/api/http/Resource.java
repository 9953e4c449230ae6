package dev.kedge.api.http;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.function.Supplier;

/** An answer that is not JSON made from a record. */
public record Resource(String contentType, byte[] content) {

    /** A file from the jar. */
    public static Optional<Resource> find(String contentType, String name) {
        try (InputStream in = Resource.class.getResourceAsStream(name)) {
            return in == null ? Optional.empty() : Optional.of(new Resource(contentType, in.readAllBytes()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A route that serves a file from the jar. */
    public static Route route(String path, String contentType, String name) {
        return route(path, () -> find(contentType, name).orElseThrow());
    }

    /** The answer is made at the first request, so that it does not delay the server's start. */
    public static Route route(String path, Supplier<Resource> maker) {
        LoadingCache<String, Resource> made = Caffeine.newBuilder().build(key -> maker.get());
        return Route.undescribed(path, request -> made.get(path)).forEveryone();
    }
}
