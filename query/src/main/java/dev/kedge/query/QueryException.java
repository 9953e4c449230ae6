package dev.kedge.query;

/** A question that the index cannot answer. The message names the cause and the remedy, and each API puts it in its own form. */
public class QueryException extends RuntimeException {
    private static final int MAX_QUOTED = 120;

    /** Why there is no answer. */
    public enum Reason {
        INVALID_PARAMETER,
        INVALID_CURSOR,
        /** The cursor is from a chain that this index is not on, so the rows that came with it are too. */
        OTHER_CHAIN,
        /** Thrown as a {@link RolledBackException}. */
        ROLLED_BACK,
        UNKNOWN_ANCHOR,
        SORT_TOO_LARGE,
        TOO_COSTLY,
        /** A matched index lacks what it would take. */
        NOT_INDEXED,
        /** This instance has not seen the cursor's block yet. */
        BEHIND,
        NOT_READY,
        UNAVAILABLE,
        OVERLOADED,
        TOO_MANY_WAITING,
        TIMEOUT
    }

    private final Reason reason;

    public QueryException(Reason reason, String message) {
        super(message, null, false, false);
        this.reason = reason;
    }

    public static QueryException invalid(String message) {
        return new QueryException(Reason.INVALID_PARAMETER, message);
    }

    /** A caller's text, short enough for a message. */
    public static String quote(String text) {
        return '"'
                + (text.length() > MAX_QUOTED
                        ? text.substring(0, text.offsetByCodePoints(0, MAX_QUOTED / 2)) + "…"
                        : text)
                + '"';
    }

    public Reason reason() {
        return reason;
    }
}
