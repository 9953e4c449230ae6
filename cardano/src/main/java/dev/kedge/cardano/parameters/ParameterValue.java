package dev.kedge.cardano.parameters;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.tx.Ratio;
import java.math.BigInteger;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** The CBOR of one parameter's value. */
public final class ParameterValue extends Bytes {
    private static final int FRACTION_TAG = 30;
    private static final int DEEPEST = 3;

    public ParameterValue(byte[] cbor) {
        super(cbor);
    }

    public static ParameterValue of(BigInteger number) {
        return new ParameterValue(new CborWriter().number(number).toBytes());
    }

    public static ParameterValue of(long number) {
        return of(BigInteger.valueOf(number));
    }

    public static ParameterValue of(Ratio fraction) {
        return new ParameterValue(new CborWriter()
                .tag(FRACTION_TAG)
                .array(2)
                .number(fraction.numerator())
                .number(fraction.denominator())
                .toBytes());
    }

    public static ParameterValue of(List<ParameterValue> items) {
        CborWriter out = new CborWriter().array(items.size());
        items.forEach(item -> out.raw(item.bytes()));
        return new ParameterValue(out.toBytes());
    }

    public static ParameterValue of(SortedMap<Integer, List<BigInteger>> costModels) {
        CborWriter out = new CborWriter().map(costModels.size());
        costModels.forEach((language, costs) -> {
            out.number(language).array(costs.size());
            costs.forEach(out::number);
        });
        return new ParameterValue(out.toBytes());
    }

    /** Reads a value in the one spelling that all equal values share, as the ledger compares values and not bytes. */
    public static ParameterValue normal(CborReader in) {
        return normal(in, DEEPEST);
    }

    public CborReader reader() {
        return new CborReader(bytes());
    }

    /** Reads it as cost models by language, where 0 is Plutus V1. */
    public SortedMap<Integer, List<BigInteger>> costModels() {
        return costModels(reader());
    }

    static Ratio fraction(CborReader in) {
        Ratio ratio = Ratio.read(in);
        if (ratio.denominator().signum() <= 0) {
            throw new CborException("a parameter is a fraction with no positive denominator");
        }
        return ratio;
    }

    private static ParameterValue normal(CborReader in, int levelsLeft) {
        if (levelsLeft == 0) {
            throw in.error("a parameter is nested too deeply");
        }
        return switch (in.peek()) {
            case TAG -> of(fraction(in).inLowestTerms());
            case MAP -> of(costModels(in));
            case ARRAY -> of(in.list(item -> normal(item, levelsLeft - 1)));
            case BYTES -> new ParameterValue(new CborWriter().bytes(in.bytes()).toBytes());
            default -> of(in.integer());
        };
    }

    private static SortedMap<Integer, List<BigInteger>> costModels(CborReader in) {
        SortedMap<Integer, List<BigInteger>> models = new TreeMap<>();
        for (CborReader.Items languages = in.map(); languages.next(); ) {
            models.put(in.smallNumber(), in.list(CborReader::integer));
        }
        return models;
    }
}
