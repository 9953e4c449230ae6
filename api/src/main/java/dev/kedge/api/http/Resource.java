package dev.kedge.api.http;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** An answer that is not JSON made from a record. */
public record Resource(String contentType, byte[] content) {

    /** A route that serves a file from the jar. */
    public static Route route(String path, String contentType, String resource) {
        try (InputStream in = requireNonNull(Resource.class.getResourceAsStream(resource), resource)) {
            return route(path, new Resource(contentType, in.readAllBytes()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static Route route(String path, Resource resource) {
        return Route.undescribed(path, request -> resource).forEveryone();
    }
}
