package dev.kedge.simulator.chain;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.simulator.forge.TxBuilder;
import java.math.BigInteger;
import java.util.SortedMap;
import java.util.TreeMap;

/** A transaction's metadata. */
final class Labels {
    private static final BigInteger MESSAGE = BigInteger.valueOf(674);
    private static final BigInteger PRICES = BigInteger.valueOf(1968);
    private static final BigInteger HIGHEST =
            BigInteger.ONE.shiftLeft(Long.SIZE).subtract(BigInteger.ONE);
    private static final int ALONZO_TAG = 259;

    private final SortedMap<BigInteger, byte[]> values = new TreeMap<>();

    void put(BigInteger label, byte[] cbor) {
        values.put(label, cbor);
    }

    /** A message, a price feed or a hash under the highest label there is. */
    void putAny(Dice dice) {
        int kind = dice.below(20);
        CborWriter out = new CborWriter();
        int lines = 1 + dice.count(dice.small() ? 0.3 : kind < 15 ? 2 : 12);
        if (kind < 15) {
            out.map(1).text("msg").array(lines);
            for (int i = 0; i < lines; i++) {
                out.text(Words.phrase(dice));
            }
            put(MESSAGE, out.toBytes());
        } else if (kind < 19) {
            out.array(lines);
            for (int i = 0; i < lines; i++) {
                out.map(3)
                        .text("source")
                        .text(Words.noun(dice))
                        .text("price")
                        .number(dice.magnitude(1000, 1_000_000_000))
                        .text("change")
                        .number(dice.between(-500, 500));
            }
            put(PRICES, out.toBytes());
        } else {
            put(HIGHEST, out.bytes(dice.bytes(Hash.SIZE)).toBytes());
        }
    }

    int size() {
        return values.values().stream().mapToInt(value -> value.length).sum();
    }

    /** Writes the metadata in the form of Shelley, Allegra or Alonzo, since Conway takes all three. */
    void attach(TxBuilder builder, Dice dice) {
        if (values.isEmpty()) {
            return;
        }
        CborWriter map = new CborWriter(size() + 32).map(values.size());
        values.forEach((label, value) -> map.number(label).raw(value));
        builder.auxiliaryData(
                switch (dice.below(5)) {
                    case 0 ->
                        new CborWriter().array(2).raw(map.toBytes()).array(0).toBytes();
                    case 1, 2 ->
                        new CborWriter()
                                .tag(ALONZO_TAG)
                                .map(1)
                                .number(0)
                                .raw(map.toBytes())
                                .toBytes();
                    default -> map.toBytes();
                });
    }
}
