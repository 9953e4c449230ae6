package dev.kedge.ledger.state;

import com.carrotsearch.hppc.IntLongHashMap;
import com.carrotsearch.hppc.cursors.IntLongCursor;
import dev.kedge.ledger.model.Pots;
import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The numbers that change with nearly every block, in one vector, so that a block's effect on them is a few differences. */
public final class Figures {
    private long[] values = {};
    private final IntLongHashMap moved = new IntLongHashMap();

    public long get(Figure figure) {
        return get(figure.index());
    }

    public long get(PoolFigure figure, int pool) {
        return get(figure.index(pool));
    }

    public long get(int index) {
        return index < values.length ? values[index] : 0;
    }

    public Pots pots() {
        return new Pots(
                get(Figure.TREASURY),
                get(Figure.RESERVES),
                get(Figure.FEES),
                get(Figure.DEPOSITS),
                get(Figure.UTXO),
                get(Figure.REWARDS));
    }

    /** Only a {@link Change} and the reading of stored figures may call this. */
    public void add(int index, long difference) {
        if (index >= values.length) {
            values = Arrays.copyOf(values, Math.max(index + 1, 2 * values.length));
        }
        values[index] = Math.addExact(values[index], difference);
        moved.addTo(index, difference);
    }

    /** Those that are not zero, by index. */
    public SortedMap<Integer, Long> all() {
        SortedMap<Integer, Long> all = new TreeMap<>();
        IntStream.range(0, values.length)
                .filter(index -> values[index] != 0)
                .forEach(index -> all.put(index, values[index]));
        return all;
    }

    /** How they have changed since the last call, by index. */
    public SortedMap<Integer, Long> takeDifferences() {
        SortedMap<Integer, Long> differences = new TreeMap<>();
        for (IntLongCursor figure : moved) {
            if (figure.value != 0) {
                differences.put(figure.key, figure.value);
            }
        }
        // Clearing alone would keep the size that a boundary gave it, and every later block would pass over all of
        // that.
        moved.release();
        return differences;
    }
}
