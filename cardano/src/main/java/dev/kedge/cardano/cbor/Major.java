package dev.kedge.cardano.cbor;

/** The eight kinds of CBOR item, in the order of their major type numbers. */
public enum Major {
    UNSIGNED,
    NEGATIVE,
    BYTES,
    TEXT,
    ARRAY,
    MAP,
    TAG,
    SIMPLE;

    private static final Major[] BY_NUMBER = values();

    static Major of(int initialByte) {
        return BY_NUMBER[initialByte >>> 5];
    }

    @SuppressWarnings("EnumOrdinal") // The order is CBOR's.
    int initialBits() {
        return ordinal() << 5;
    }
}
