package dev.kedge.store.holdings;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.Position;
import java.nio.ByteBuffer;

/**
 * The format of the holding table's keys.
 *
 * <p>A row's place is empty for lovelace. Otherwise it is where the asset was first seen, and for an address then where that was.
 * So places sort in an order of the chain's facts, and lead to the rows of the asset and address tables.
 */
public final class HoldingTable {
    /** What the owner is to the outputs that a row adds up. No output counts in two roles of one owner. The numbers are stored. */
    public enum Role {
        ADDRESS(0),
        PAYMENT_ALONE(1),
        STAKE_ALONE(2),
        BOTH_PARTS(3);

        private final short number;

        Role(int number) {
            this.number = (short) number;
        }

        public short number() {
            return number;
        }
    }

    /** A place is made of first appearances, each of which takes this many bytes. */
    public static final int PART_BYTES = 11;

    private static final long BEFORE_GENESIS = Position.firstOf(Point.GENESIS_SLOT);

    private HoldingTable() {}

    public static byte[] part(long position, int rank) {
        return ByteBuffer.allocate(PART_BYTES)
                .putLong(position - BEFORE_GENESIS)
                .put((byte) (rank >>> 16))
                .putShort((short) rank)
                .array();
    }

    public static byte[] place(byte[] asset, byte[] address) {
        return ByteBuffer.allocate(asset.length + address.length)
                .put(asset)
                .put(address)
                .array();
    }

    /** Reads the position of the first appearance that starts at this offset. */
    public static long position(byte[] place, int offset) {
        return ByteBuffer.wrap(place).getLong(offset) + BEFORE_GENESIS;
    }

    public static int rank(byte[] place, int offset) {
        return ByteBuffer.wrap(place).getInt(offset + PART_BYTES - Integer.BYTES) & 0xffffff;
    }
}
