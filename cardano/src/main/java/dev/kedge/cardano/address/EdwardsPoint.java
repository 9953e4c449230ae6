package dev.kedge.cardano.address;

import static java.math.BigInteger.ONE;
import static java.math.BigInteger.TWO;
import static java.math.BigInteger.ZERO;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;

/** A point of Ed25519 at x/z and y/z, by RFC 8032. The JDK signs with such points, but has no public way to add them. */
record EdwardsPoint(BigInteger x, BigInteger y, BigInteger z) {
    private static final int SIZE = 32;
    private static final int SIGN_BIT = 255;
    private static final BigInteger P = ONE.shiftLeft(255).subtract(BigInteger.valueOf(19));
    private static final BigInteger D = over(BigInteger.valueOf(-121_665), BigInteger.valueOf(121_666));
    private static final BigInteger ROOT_OF_MINUS_ONE = TWO.modPow(P.shiftRight(2), P);

    static final EdwardsPoint BASE =
            at(over(BigInteger.valueOf(4), BigInteger.valueOf(5)), false).orElseThrow();

    /** Empty if the bytes are not the one spelling of a point. */
    static Optional<EdwardsPoint> decode(byte[] bytes) {
        BigInteger number = littleEndian(bytes);
        return at(number.clearBit(SIGN_BIT), number.testBit(SIGN_BIT))
                .filter(point -> Arrays.equals(point.encode(), bytes));
    }

    static BigInteger littleEndian(byte[] bytes) {
        BigInteger number = ZERO;
        for (int i = bytes.length - 1; i >= 0; i--) {
            number = number.shiftLeft(Byte.SIZE).or(BigInteger.valueOf(bytes[i] & 0xff));
        }
        return number;
    }

    byte[] encode() {
        BigInteger number = over(x, z).testBit(0) ? over(y, z).setBit(SIGN_BIT) : over(y, z);
        byte[] bytes = new byte[SIZE];
        for (int i = 0; i < SIZE; i++) {
            bytes[i] = number.shiftRight(Byte.SIZE * i).byteValue();
        }
        return bytes;
    }

    /** The curve's law of addition with its denominators cleared. It holds for equal points too. */
    EdwardsPoint plus(EdwardsPoint other) {
        BigInteger zz = product(z, other.z);
        BigInteger xx = product(x, other.x);
        BigInteger yy = product(y, other.y);
        BigInteger twist = product(D, product(xx, yy));
        BigInteger belowX = product(zz, zz).add(twist);
        BigInteger belowY = product(zz, zz).subtract(twist);
        return new EdwardsPoint(
                product(product(zz, belowY), product(x, other.y).add(product(y, other.x))),
                product(product(zz, belowX), yy.add(xx)),
                product(belowX, belowY));
    }

    EdwardsPoint times(BigInteger multiple) {
        EdwardsPoint sum = new EdwardsPoint(ZERO, ONE, ONE);
        for (int bit = multiple.bitLength() - 1; bit >= 0; bit--) {
            sum = sum.plus(sum);
            if (multiple.testBit(bit)) {
                sum = sum.plus(this);
            }
        }
        return sum;
    }

    private static Optional<EdwardsPoint> at(BigInteger y, boolean oddX) {
        BigInteger square =
                over(product(y, y).subtract(ONE), product(D, product(y, y)).add(ONE));
        BigInteger candidate = square.modPow(P.shiftRight(3).add(ONE), P);
        return Stream.of(candidate, product(candidate, ROOT_OF_MINUS_ONE))
                .filter(x -> product(x, x).equals(square))
                .findFirst()
                .map(x -> new EdwardsPoint(x.testBit(0) == oddX ? x : P.subtract(x), y, ONE));
    }

    private static BigInteger product(BigInteger one, BigInteger other) {
        return one.multiply(other).mod(P);
    }

    private static BigInteger over(BigInteger numerator, BigInteger denominator) {
        return product(numerator, denominator.modInverse(P));
    }
}
