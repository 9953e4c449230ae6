package dev.kedge.store.keys;

import dev.kedge.cardano.Bytes;
import dev.kedge.store.batch.KeyIds;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A hash table from keys to their ids, in a few large arrays. A HashMap's millions of objects would keep the collector busy. */
final class KeyIdTable {
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    /** Anyone can choose an asset's name, and must not be able to choose where it lands. */
    private static final long[] SECRETS = new SecureRandom().longs(2).toArray();

    private static final int PAGE_BITS = 16;
    private static final int PAGE_BYTES = 1 << PAGE_BITS;

    /** An entry is the id, then the key's length and kind, then its bytes. */
    private static final int BEFORE_BYTES = Long.BYTES + Integer.BYTES;

    private final List<ByteBuffer> pages = new ArrayList<>();
    private long pageBytes;

    /** Each is 0, or a key's hash above its entry's page and place in that. The hash is never 0. */
    private long[] slots = new long[256];

    private int size;

    /** Returns {@link KeyIds#NONE} if it is not there. */
    long get(Bytes key) {
        int hash = hash(key.bytes());
        for (int at = first(hash); slots[at] != 0; at = (at + 1) & (slots.length - 1)) {
            if ((int) (slots[at] >> Integer.SIZE) == hash) {
                ByteBuffer page = pages.get((int) slots[at] >>> PAGE_BITS);
                int entry = (int) slots[at] & (PAGE_BYTES - 1);
                if (holds(page, entry, key)) {
                    return page.getLong(entry);
                }
            }
        }
        return KeyIds.NONE;
    }

    /** The key must not be there yet. */
    void put(Bytes key, long id) {
        if (++size > slots.length / 4 * 3) {
            long[] full = slots;
            slots = new long[2 * full.length];
            Arrays.stream(full).filter(slot -> slot != 0).forEach(this::place);
        }
        ByteBuffer page = pageWithRoom(BEFORE_BYTES + key.bytes().length);
        place(((long) hash(key.bytes()) << Integer.SIZE) | ((pages.size() - 1L) << PAGE_BITS) | page.position());
        page.putLong(id).putInt(lengthAndKind(key)).put(key.bytes());
    }

    long heapBytes() {
        return pageBytes + (long) Long.BYTES * slots.length;
    }

    private int first(int hash) {
        return (hash >>> 1) & (slots.length - 1);
    }

    private void place(long slot) {
        int at = first((int) (slot >> Integer.SIZE));
        while (slots[at] != 0) {
            at = (at + 1) & (slots.length - 1);
        }
        slots[at] = slot;
    }

    /** A Byron address that is longer than a page gets one of its own. */
    private ByteBuffer pageWithRoom(int bytes) {
        if (pages.isEmpty() || pages.get(pages.size() - 1).remaining() < bytes) {
            pages.add(ByteBuffer.allocate(Math.max(bytes, PAGE_BYTES)));
            pageBytes += Math.max(bytes, PAGE_BYTES);
        }
        return pages.get(pages.size() - 1);
    }

    private static boolean holds(ByteBuffer page, int entry, Bytes key) {
        byte[] bytes = key.bytes();
        int start = page.arrayOffset() + entry + BEFORE_BYTES;
        return page.getInt(entry + Long.BYTES) == lengthAndKind(key)
                && Arrays.equals(page.array(), start, start + bytes.length, bytes, 0, bytes.length);
    }

    @SuppressWarnings("EnumOrdinal") // It is never stored.
    private static int lengthAndKind(Bytes key) {
        return key.bytes().length * 4 + KeyTable.of(key).ordinal();
    }

    private static int hash(byte[] bytes) {
        long hash = mix(bytes.length);
        int at = 0;
        for (; at + Long.BYTES <= bytes.length; at += Long.BYTES) {
            hash = mix(hash ^ (long) WORDS.get(bytes, at));
        }
        long rest = 0;
        for (; at < bytes.length; at++) {
            rest = (rest << Byte.SIZE) | (bytes[at] & 0xff);
        }
        return (int) (mix(hash ^ rest) >>> 16) | 1;
    }

    private static long mix(long word) {
        long masked = word ^ SECRETS[0];
        return Math.multiplyHigh(masked, SECRETS[1] | 1) ^ (masked * (SECRETS[1] | 1));
    }
}
