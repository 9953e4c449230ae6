package dev.kedge.api.blockfrost;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * One of Blockfrost's routes.
 *
 * @param path below the base, with {@code {}} for each segment that a caller fills in
 * @param paged whether it takes the parameters of {@link Paging}
 */
record Endpoint(String path, boolean paged, Function<Call, Object> answer) {
    static Endpoint one(String path, Function<Call, Object> answer) {
        return new Endpoint(path, false, answer);
    }

    static Endpoint list(String path, Function<Call, Object> answer) {
        return new Endpoint(path, true, answer);
    }

    /** What stands for each {@code {}}, if the segments are of this path. */
    static Optional<List<String>> match(String path, List<String> segments) {
        String[] own = path.substring(1).split("/", -1);
        if (own.length != segments.size()) {
            return Optional.empty();
        }
        List<String> arguments = new ArrayList<>();
        for (int i = 0; i < own.length; i++) {
            if (own[i].equals("{}") && !segments.get(i).isEmpty()) {
                arguments.add(segments.get(i));
            } else if (!own[i].equals(segments.get(i))) {
                return Optional.empty();
            }
        }
        return Optional.of(arguments);
    }
}
