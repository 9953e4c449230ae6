package dev.kedge.cardano.address;

import dev.kedge.cardano.cbor.Span;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.Optional;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/**
 * A public key with its chain code, from which a wallet's other public keys follow by BIP32-Ed25519. The arithmetic is not constant in
 * time, which public keys do not need.
 */
public final class ExtendedPublicKey {
    public static final int SIZE = 64;

    private static final int HALF = 32;

    /** How much of a hash makes the multiple that a child adds to its parent. */
    private static final int SCALAR_SIZE = 28;

    private final EdwardsPoint point;
    private final byte[] chainCode;

    private ExtendedPublicKey(EdwardsPoint point, byte[] chainCode) {
        this.point = point;
        this.chainCode = chainCode;
    }

    /** Empty if the first half is no point of the curve. */
    public static Optional<ExtendedPublicKey> of(byte[] bytes) {
        return EdwardsPoint.decode(Arrays.copyOf(bytes, HALF))
                .map(point -> new ExtendedPublicKey(point, Arrays.copyOfRange(bytes, HALF, SIZE)));
    }

    /** The index must not be negative, since a hardened child needs the private key. */
    public ExtendedPublicKey child(int index) {
        BigInteger multiple = EdwardsPoint.littleEndian(Arrays.copyOf(mac(2, index), SCALAR_SIZE));
        return new ExtendedPublicKey(
                point.plus(EdwardsPoint.BASE.times(multiple.shiftLeft(3))),
                Arrays.copyOfRange(mac(3, index), HALF, SIZE));
    }

    public Credential credential() {
        return Credential.ofVerificationKey(Span.of(point.encode()));
    }

    private byte[] mac(int purpose, int index) {
        byte[] message = ByteBuffer.allocate(1 + HALF + Integer.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put((byte) purpose)
                .put(point.encode())
                .putInt(index)
                .array();
        try {
            Mac mac = Mac.getInstance("HmacSHA512");
            mac.init(new SecretKeySpec(chainCode, mac.getAlgorithm()));
            return mac.doFinal(message);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("This Java has no HMAC-SHA512", e);
        }
    }
}
