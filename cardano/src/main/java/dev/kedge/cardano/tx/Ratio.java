package dev.kedge.cardano.tx;

import dev.kedge.cardano.cbor.CborReader;
import java.math.BigInteger;

/** A fraction as the ledger writes it, which need not be in its lowest terms. */
public record Ratio(BigInteger numerator, BigInteger denominator) {
    public static final Ratio ZERO = new Ratio(BigInteger.ZERO, BigInteger.ONE);

    public static Ratio read(CborReader in) {
        CborReader.Items parts = in.array();
        Ratio ratio = new Ratio(parts.item().integer(), parts.item().integer());
        parts.finish();
        return ratio;
    }

    /** The denominator must be positive. */
    public Ratio inLowestTerms() {
        BigInteger common = numerator.gcd(denominator);
        return new Ratio(numerator.divide(common), denominator.divide(common));
    }

    @Override
    public String toString() {
        return numerator + "/" + denominator;
    }
}
