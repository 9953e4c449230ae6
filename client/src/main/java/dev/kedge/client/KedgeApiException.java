package dev.kedge.client;

import org.jspecify.annotations.Nullable;

/** A request that got no result. The message names the cause and the remedy. */
public class KedgeApiException extends RuntimeException {
    static final String INTERRUPTED = "interrupted";

    private final int status;
    private final String code;

    KedgeApiException(int status, String code, String detail, @Nullable Throwable cause) {
        super(detail, cause);
        this.status = status;
        this.code = code;
    }

    /** The HTTP status; 0 if there was no answer. */
    public int status() {
        return status;
    }

    /** The API's stable code; or {@code unreachable}, {@code unexpected_answer} or {@code interrupted}. */
    public String code() {
        return code;
    }
}
