package dev.kedge.cardano.parameters;

import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Span;
import java.util.stream.IntStream;

/** Conway's parameters with no two values alike, so that a reader that swaps two is found out. */
public final class NumberedParameters {
    private NumberedParameters() {}

    /** A whole number is 100 and its place in the array, and a fraction counts thousandths from its place times ten. */
    public static Span conway() {
        return firstItems(31);
    }

    /** 22 for Babbage's. Those beyond Conway's are null. */
    public static Span firstItems(int count) {
        CborWriter out = new CborWriter().array(count);
        for (int place = 0; place < count; place++) {
            switch (place) {
                case 9, 10, 11, 30 -> out.tag(30).array(2).number(place * 10L).number(1_000);
                case 12, 17, 18 -> out.array(2).number(100 + place).number(200 + place);
                case 15 ->
                    out.map(2)
                            .number(2)
                            .array(2)
                            .number(-7)
                            .number(8)
                            .number(0)
                            .array(1)
                            .number(9);
                case 16 -> fractions(out, 160, 2);
                case 22 -> fractions(out, 220, 5);
                case 23 -> fractions(out, 230, 10);
                default ->
                    out.raw((place > 30 ? new CborWriter().nil() : new CborWriter().number(100 + place)).toBytes());
            }
        }
        return Span.of(out.toBytes());
    }

    private static void fractions(CborWriter out, int first, int count) {
        out.array(count);
        IntStream.range(first, first + count)
                .forEach(each -> out.tag(30).array(2).number(each).number(1_000));
    }
}
