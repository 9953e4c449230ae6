package dev.kedge.query;

import java.util.Locale;

/** Why a request gets no result. The message names the cause and the remedy, and each API puts it in its own form. */
public class Problem extends RuntimeException {
    private static final int MAX_QUOTED = 120;

    /** The stable codes that callers switch on. */
    public enum Code {
        INVALID_PARAMETER(400, "A parameter is wrong"),
        UNKNOWN_PARAMETER(400, "A parameter is unknown"),
        INVALID_BODY(400, "The request's body is wrong"),
        INVALID_CURSOR(400, "The cursor is not from this query"),
        OTHER_CHAIN(400, "The cursor is from another chain"),
        INVALID_REQUEST(400, "The request is not valid HTTP"),
        REJECTED(400, "The transaction was rejected"),
        UNAUTHORIZED(401, "The API key is missing or wrong"),
        FORBIDDEN(403, "The access rules do not allow this"),
        NOT_FOUND(404, "Not found"),
        METHOD_NOT_ALLOWED(405, "The route does not take this method"),
        ROLLED_BACK(409, "The chain has rolled back"),
        UNKNOWN_ANCHOR(409, "The block or transaction is unknown"),
        PRUNED(410, "The index has pruned this"),
        TOO_LARGE(413, "The request is too large"),
        SORT_TOO_LARGE(422, "Too many rows to sort"),
        TOO_COSTLY(422, "The query costs too much"),
        NOT_INDEXED(422, "The index does not keep this"),
        RATE_LIMITED(429, "Too many requests"),
        INTERNAL(500, "Kedge failed"),
        NO_NODE(501, "There is no node to ask"),
        NO_LEDGER(501, "The index has no ledger"),
        READ_ONLY(501, "This server cannot write"),
        NODE_UNAVAILABLE(503, "The node cannot answer now"),
        BEHIND(503, "This instance is behind the cursor"),
        NOT_READY(503, "The index cannot answer yet"),
        UNAVAILABLE(503, "The request cannot be answered now"),
        OVERLOADED(503, "The server has too much to do"),
        TOO_MANY_WAITING(503, "Too many requests are waiting"),
        TIMEOUT(503, "The request was held up");

        private final int status;
        private final String title;

        Code(int status, String title) {
            this.status = status;
            this.title = title;
        }

        public int status() {
            return status;
        }

        public String title() {
            return title;
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private final Code code;

    public Problem(Code code, String message) {
        super(message, null, false, false);
        this.code = code;
    }

    public static Problem invalid(String message) {
        return new Problem(Code.INVALID_PARAMETER, message);
    }

    /** A caller's text, short enough for a message. */
    public static String quote(String text) {
        return '"'
                + (text.length() > MAX_QUOTED
                        ? text.substring(0, text.offsetByCodePoints(0, MAX_QUOTED / 2)) + "…"
                        : text)
                + '"';
    }

    public Code code() {
        return code;
    }

    /** 0 where trying again will not help. */
    public long retryAfterSeconds() {
        return code.status() == 503 ? 1 : 0;
    }
}
