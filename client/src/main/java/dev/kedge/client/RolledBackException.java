package dev.kedge.client;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The chain has rolled back under a walk: rows that were handed out are dead, or the query's own block is. */
public final class RolledBackException extends KedgeApiException {
    private final transient @Nullable BlockReference forkPoint;
    private final @Nullable String resumeCursor;

    RolledBackException(String detail, @Nullable BlockReference forkPoint, @Nullable String resumeCursor) {
        super(409, "rolled_back", detail, null);
        this.forkPoint = forkPoint;
        this.resumeCursor = resumeCursor;
    }

    /** The last block whose rows stand; empty if none can be kept. */
    public Optional<BlockReference> forkPoint() {
        return Optional.ofNullable(forkPoint);
    }

    /** Drop the rows whose {@link Row#slot} is above this. It is below every slot if none can be kept. */
    public long dropAbove() {
        return forkPoint == null ? Long.MIN_VALUE : forkPoint.slot();
    }

    /** Goes on once they are dropped. Empty if the query's own {@code until} or {@code after} has died. */
    public Optional<String> resumeCursor() {
        return Optional.ofNullable(resumeCursor);
    }
}
