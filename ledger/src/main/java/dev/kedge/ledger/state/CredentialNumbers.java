package dev.kedge.ledger.state;

import com.carrotsearch.hppc.BitMixer;
import com.carrotsearch.hppc.ByteArrayList;
import com.carrotsearch.hppc.sorting.IndirectSort;
import dev.kedge.cardano.address.Credential;
import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.util.Arrays;

/** Numbers credentials from 0 in the order in which they are added. It is two flat arrays, because there are millions. */
final class CredentialNumbers {
    private static final int SIZE = 1 + Credential.HASH_SIZE;

    /** Anyone can register a script's hash of their choice, so nobody must be able to foresee where one is filed. */
    private final long seed = new SecureRandom().nextLong();

    private final ByteArrayList bytes = new ByteArrayList();

    /** Each holds a number and one, or 0. */
    private int[] slots = new int[16];

    int size() {
        return bytes.size() / SIZE;
    }

    Credential get(int number) {
        return new Credential(Arrays.copyOfRange(bytes.buffer, number * SIZE, (number + 1) * SIZE));
    }

    /** Returns -1 for one that has no number. */
    int find(Credential credential) {
        return slots[slotOf(credential.bytes(), 0)] - 1;
    }

    void add(Credential credential) {
        bytes.add(credential.bytes());
        int first = size() - 1;
        if (size() > slots.length / 2) {
            slots = new int[2 * slots.length];
            first = 0;
        }
        for (int number = first; number < size(); number++) {
            slots[slotOf(bytes.buffer, number * SIZE)] = number + 1;
        }
    }

    /** No other was filed after the last, so emptying its slot hides none. */
    void removeLast() {
        int start = bytes.size() - SIZE;
        slots[slotOf(bytes.buffer, start)] = 0;
        bytes.removeRange(start, bytes.size());
    }

    /** Puts numbers into the ledger's order of their credentials: scripts before keys, and then by hash. */
    int[] inLedgerOrder(int[] numbers) {
        ByteBuffer all = ByteBuffer.wrap(bytes.buffer);
        // Sorting by the first bits leaves the full comparison, which is slow for its scattered reads, almost nothing
        // to do.
        long[] byStart = Arrays.stream(numbers)
                .mapToLong(number ->
                        (long) ((all.getInt(number * SIZE + 1) >>> 2) | (isKey(number) << 30)) << Integer.SIZE | number)
                .sorted()
                .toArray();
        return IndirectSort.mergesort(
                Arrays.stream(byStart).mapToInt(both -> (int) both).toArray(), this::compare);
    }

    private int compare(int one, int other) {
        return isKey(one) != isKey(other)
                ? isKey(one) - isKey(other)
                : Arrays.compareUnsigned(
                        bytes.buffer, one * SIZE, (one + 1) * SIZE, bytes.buffer, other * SIZE, (other + 1) * SIZE);
    }

    private int isKey(int number) {
        return 1 - bytes.buffer[number * SIZE];
    }

    /** The slot that holds the credential at this offset, or the empty one where it belongs. */
    private int slotOf(byte[] source, int start) {
        ByteBuffer words = ByteBuffer.wrap(source);
        long hash = seed;
        for (int at = start + 1; at < start + SIZE; at += Integer.BYTES) {
            hash = BitMixer.mix64(hash ^ words.getInt(at));
        }
        int slot = (int) hash & (slots.length - 1);
        while (slots[slot] != 0
                && !Arrays.equals(
                        source, start, start + SIZE, bytes.buffer, (slots[slot] - 1) * SIZE, slots[slot] * SIZE)) {
            slot = (slot + 1) & (slots.length - 1);
        }
        return slot;
    }
}
