package dev.kedge.cardano.block;

import java.util.Locale;

/** The eras that Kedge can read. A block's era is its wrapper's tag alone, never the protocol version in its header. */
public enum Era {
    BYRON(0),
    SHELLEY(1),
    ALLEGRA(2),
    MARY(3),
    ALONZO(4),
    BABBAGE(5),
    CONWAY(6),
    DIJKSTRA(7);

    private final int number;

    Era(int number) {
        this.number = number;
    }

    /** The number that chain-sync headers, Carp and the database use. A block's tag is one more. */
    public int number() {
        return number;
    }

    public static Era ofNumber(long number) {
        for (Era era : values()) {
            if (era.number == number) {
                return era;
            }
        }
        throw new UnknownEraException(number + 1);
    }

    /** Byron has two tags: 0 for epoch boundary blocks and 1 for the others. */
    public static Era ofBlockTag(long tag) {
        return ofNumber(Math.max(0, tag - 1));
    }

    public boolean atLeast(Era other) {
        return number >= other.number;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
