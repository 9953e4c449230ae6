package dev.kedge.cardano;

import org.jspecify.annotations.Nullable;

/** Hands the failure of a thread that reads or decodes blocks to the thread that waits for them. */
public final class Failures {
    private Failures() {}

    /** Does nothing for null. An unchecked failure keeps its type, which callers tell causes by. */
    public static void rethrow(@Nullable Throwable failure) {
        if (failure instanceof Error error) {
            throw error;
        }
        if (failure != null) {
            throw failure instanceof RuntimeException unchecked ? unchecked : new IllegalStateException(failure);
        }
    }
}
