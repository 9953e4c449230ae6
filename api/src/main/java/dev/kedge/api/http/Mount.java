package dev.kedge.api.http;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An API under a path of its own, which has its own ways there even for requests that reach none of its routes.
 *
 * @param keyHeader a header that may hold the bare API key; null if it has none
 */
public record Mount(
        String path, Route.Errors errors, @Nullable String keyHeader) {
    static @Nullable String keyHeaderAt(List<Mount> mounts, String path) {
        return of(mounts, path).map(Mount::keyHeader).orElse(null);
    }

    static Optional<Mount> of(List<Mount> mounts, @Nullable String path) {
        String asked = path == null ? "" : path.toLowerCase(Locale.ROOT) + "/";
        return mounts.stream()
                .filter(mount -> asked.startsWith(mount.path + "/"))
                .findFirst();
    }
}
