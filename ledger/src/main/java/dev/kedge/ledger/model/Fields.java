package dev.kedge.ledger.model;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.Anchor;
import dev.kedge.cardano.tx.Ratio;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads and writes the parts that the stored values have in common. */
public final class Fields {
    private Fields() {}

    public static long signed(CborReader in) {
        return in.integer().longValueExact();
    }

    public static Credential credential(CborReader in) {
        return new Credential(in.bytes());
    }

    public static <T> @Nullable T orNull(CborReader in, Function<CborReader, T> read) {
        return in.takeNull() ? null : read.apply(in);
    }

    public static <T> void orNull(CborWriter out, @Nullable T value, BiConsumer<T, CborWriter> write) {
        if (value == null) {
            out.nil();
        } else {
            write.accept(value, out);
        }
    }

    public static void orNull(CborWriter out, @Nullable Long number) {
        orNull(out, number, (given, same) -> same.number(given.longValue()));
    }

    public static void write(Bytes value, CborWriter out) {
        out.bytes(value);
    }

    public static void write(Anchor anchor, CborWriter out) {
        out.array(2).text(anchor.url()).bytes(anchor.hash().copy());
    }

    public static void write(ActionId action, CborWriter out) {
        out.array(2).bytes(action.tx()).number(action.index());
    }

    public static void write(Ratio ratio, CborWriter out) {
        out.array(2).number(ratio.numerator()).number(ratio.denominator());
    }

    static <K> void write(CborWriter out, SortedMap<K, Long> numbers, BiConsumer<K, CborWriter> key) {
        out.map(numbers.size());
        numbers.forEach((each, number) -> {
            key.accept(each, out);
            out.number(number.longValue());
        });
    }

    static <K extends Bytes> SortedMap<K, Long> numbers(CborReader in, Function<byte[], K> key) {
        SortedMap<K, Long> numbers = new TreeMap<>();
        for (CborReader.Items entries = in.map(); entries.next(); ) {
            numbers.put(key.apply(in.bytes()), in.number());
        }
        return numbers;
    }
}
