package dev.kedge.api.model;

/**
 * A cursor, and what its holder knows of it.
 *
 * @param until null before a walk's first page
 * @param tip of the instance that gave it
 */
record Bookmark(String cursor, Kind kind, ModelBlock until, boolean ownUntil, ModelBlock tip) {
    enum Kind {
        PAGE,
        FOLLOW
    }

    static Bookmark start(Question question, String cursor) {
        return new Bookmark(cursor, Kind.PAGE, null, question.until() != null, null);
    }

    /** The cursor in this field of the page that answered, or null. */
    Bookmark onward(Caller.Reply page, String field, Instance instance) {
        String next = page.cursor(field);
        return next == null
                ? null
                : new Bookmark(next, Kind.PAGE, page.verdict().block(), ownUntil, instance.tip());
    }

    Bookmark resumed(Caller.Reply rolledBack, Instance instance) {
        return new Bookmark(
                rolledBack.cursor("resumeCursor"), kind, rolledBack.verdict().block(), false, instance.tip());
    }

    boolean follows() {
        return kind == Kind.FOLLOW;
    }
}
