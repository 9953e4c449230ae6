package dev.kedge.cardano;

import org.jspecify.annotations.Nullable;

/** A failure that a user can act on. Its message names the cause and the remedy, and is shown with no stack trace. */
public class KedgeException extends RuntimeException {
    public KedgeException(String message) {
        super(message);
    }

    public KedgeException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
