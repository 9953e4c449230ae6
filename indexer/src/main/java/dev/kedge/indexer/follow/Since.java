package dev.kedge.indexer.follow;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.Typed;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Where an empty index starts. */
public sealed interface Since {

    record Origin() implements Since {}

    /** The index starts after whichever block is the node's tip then. */
    record NodesTip() implements Since {}

    record After(Point point) implements Since {}

    /** Reads {@code tip}, {@code origin} or {@code SLOT.HASH}. */
    static Optional<Since> parse(String text) {
        String[] parts = text.strip().toLowerCase(Locale.ROOT).split("\\.", 2);
        if (parts.length == 2 && parts[0].matches("\\d{1,12}")) {
            return Typed.hash(parts[1]).map(hash -> new After(new Point(Long.parseLong(parts[0]), hash)));
        }
        return Optional.ofNullable(
                parts.length == 2
                        ? null
                        : Map.<String, Since>of("tip", new NodesTip(), "origin", new Origin())
                                .get(parts[0]));
    }
}
