package dev.kedge.query.scan;

import java.util.Comparator;

/** Which way an order runs. */
public enum Direction {
    ASCENDING,
    DESCENDING;

    public Direction reversed() {
        return this == ASCENDING ? DESCENDING : ASCENDING;
    }

    /** The word for it in an ORDER BY. */
    public String keyword() {
        return this == ASCENDING ? "ASC" : "DESC";
    }

    public <T> Comparator<T> of(Comparator<T> ascending) {
        return this == ASCENDING ? ascending : ascending.reversed();
    }
}
