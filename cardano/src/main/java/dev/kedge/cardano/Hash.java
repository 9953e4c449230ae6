package dev.kedge.cardano;

import dev.kedge.cardano.cbor.Span;
import java.util.HexFormat;

/** The Blake2b-256 hash that names a block, a transaction or a datum. */
public final class Hash extends Bytes {
    public static final int SIZE = 32;

    public Hash(byte[] bytes) {
        super(sized(bytes, SIZE, "a hash"));
    }

    public static Hash fromHex(String hex) {
        return new Hash(HexFormat.of().parseHex(hex));
    }

    public static Hash of(byte[] content) {
        return of(Span.of(content));
    }

    public static Hash of(Span content) {
        return new Hash(Blake2b.of(SIZE).add(content).finish());
    }
}
