package dev.kedge.cardano.address;

/** What a pointer address has for a stake part: the place of the certificate that registered an account, in 64 bits. */
public final class Pointer {
    /** Stands where there is no pointer. No certificate is as late on the chain as it says. */
    public static final long NONE = -1;

    private static final int FIRST_TYPE = 4;
    private static final int LAST_TYPE = 5;
    private static final int INDEX_BITS = 16;

    private Pointer() {}

    /** The ledger takes a pointer whose numbers are too large for one to the very first place. */
    public static long of(long slot, long transaction, long certificate) {
        boolean fits = slot >>> Integer.SIZE == 0 && (transaction | certificate) >>> INDEX_BITS == 0;
        return fits ? (slot << Integer.SIZE) | (transaction << INDEX_BITS) | certificate : 0;
    }

    /** {@link #NONE} for an address of another type. */
    public static long in(Address address) {
        byte[] bytes = address.bytes();
        int type = bytes.length == 0 ? 0 : (bytes[0] & 0xff) >>> 4;
        if (type < FIRST_TYPE || type > LAST_TYPE) {
            return NONE;
        }
        long[] numbers = new long[3];
        int read = 0;
        // Each byte has seven bits of a number, and its high bit says that more follow.
        // The ledger drops what overflows 64 bits, and mainnet has a pointer that names its account only that way.
        for (int at = 1 + Credential.HASH_SIZE; at < bytes.length && read < numbers.length; at++) {
            numbers[read] = (numbers[read] << 7) | (bytes[at] & 0x7f);
            read += bytes[at] < 0 ? 0 : 1;
        }
        return read < numbers.length ? NONE : of(numbers[0], numbers[1], numbers[2]);
    }
}
