package dev.kedge.store.packed;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.cardano.cbor.Hex;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class FieldsTest {
    private final Random random = new Random(1);

    @Test
    void numbersOfEverySizeComeBackAndSortAsTheyShould() {
        SortedSet<BigInteger> numbers = new TreeSet<>();
        for (long edge : new long[] {0, 112, 0x3000, 0x20_0000, 0x2000_0000}) {
            LongStream.rangeClosed(edge - 2, edge + 2).forEach(near -> numbers.add(BigInteger.valueOf(near)));
        }
        for (int bits = 0; bits < 1_100; bits += bits < 140 ? 1 : 37) {
            BigInteger power = BigInteger.ONE.shiftLeft(bits);
            for (BigInteger near : List.of(
                    power, power.add(BigInteger.ONE), power.subtract(BigInteger.ONE), new BigInteger(bits, random))) {
                numbers.add(near);
                numbers.add(near.negate());
            }
        }

        List<byte[]> written = numbers.stream()
                .map(number -> Fields.of().number(number).number(7).done())
                .toList();

        assertThat(written).isSortedAccordingTo(Tree.ORDER);
        assertThat(written.stream().map(entry -> new FieldReader(entry).quantity()))
                .containsExactlyElementsOf(numbers);
        assertThat(written).allMatch(entry -> new FieldReader(entry).skip(1).number() == 7);
    }

    @Test
    void bytesComeBackAndSortBeforeAnyThatTheyStart() {
        byte[] alphabet = {0, 1, 2, -2, -1};
        SortedSet<byte[]> names = new TreeSet<>(Tree.ORDER);
        for (int i = 0; i < 2_000; i++) {
            byte[] name = new byte[random.nextInt(5)];
            for (int at = 0; at < name.length; at++) {
                name[at] = alphabet[random.nextInt(alphabet.length)];
            }
            names.add(name);
        }

        List<byte[]> written = names.stream()
                .map(name -> Fields.of().bytes(name).number(Long.MAX_VALUE).done())
                .toList();

        assertThat(written).isSortedAccordingTo(Tree.ORDER);
        assertThat(written.stream().map(entry -> new FieldReader(entry).bytes()))
                .containsExactlyElementsOf(names);
        for (byte[] name : names) {
            assertThat(written)
                    .filteredOn(Stretch.startingWith(Fields.of().bytes(name).done())::contains)
                    .hasSize(1);
        }
    }

    @Test
    void entriesAreSortedWhereverTheyDifferOrEnd() {
        for (int count : new int[] {0, 50, 20_000}) {
            List<byte[]> entries = new ArrayList<>();
            EntrySorter sorter = new EntrySorter();
            for (int i = 0; i < count; i++) {
                byte[] entry = new byte[random.nextInt(14)];
                for (int at = 0; at < entry.length; at++) {
                    entry[at] = (byte) (random.nextInt(8) == 0 ? random.nextInt(3) - 1 : 0);
                }
                entries.add(entry);
                sorter.add(entry);
            }
            List<byte[]> sorted = new ArrayList<>();
            sorter.drainTo(sorted::add);

            entries.sort(Tree.ORDER);
            assertThat(sorted.stream().map(Hex::of).toList())
                    .isEqualTo(entries.stream().map(Hex::of).toList());
        }
    }

    @Test
    void entriesOfAnyLengthSurvivePacking() {
        SortedSet<byte[]> entries = new TreeSet<>(Tree.ORDER);
        for (int i = 0; i < 3_000; i++) {
            byte[] entry = new byte[random.nextInt(i % 3 == 0 ? 600 : 20)];
            for (int changes = random.nextInt(3); changes > 0 && entry.length > 0; changes--) {
                entry[random.nextInt(entry.length)] = (byte) random.nextInt();
            }
            entries.add(entry);
        }

        assertThat(EntryUnpacker.unpack(EntryPacker.pack(List.copyOf(entries)))).containsExactlyElementsOf(entries);
    }
}
