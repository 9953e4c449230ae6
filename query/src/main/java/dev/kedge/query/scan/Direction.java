package dev.kedge.query.scan;

import java.util.Comparator;

/** Which way an order runs. */
public enum Direction {
    ASCENDING,
    DESCENDING;

    public Direction reversed() {
        return this == ASCENDING ? DESCENDING : ASCENDING;
    }

    public <T> Comparator<T> of(Comparator<T> ascending) {
        return this == ASCENDING ? ascending : ascending.reversed();
    }
}
