package dev.kedge.cardano.asset;

import com.bloxbean.cardano.client.crypto.Bech32;
import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.Typed;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The CIP-14 digest of an asset. */
public final class Fingerprint extends Bytes {
    public static final int SIZE = 20;

    private final @Nullable AssetId asset;

    public Fingerprint(byte[] bytes) {
        this(bytes, null);
    }

    Fingerprint(byte[] bytes, @Nullable AssetId asset) {
        super(sized(bytes, SIZE, "a fingerprint"));
        this.asset = asset;
    }

    /** The asset that this fingerprint was computed from; null if only the fingerprint was given. */
    public @Nullable AssetId asset() {
        return asset;
    }

    public static Optional<Fingerprint> parse(String text) {
        return Typed.bech32(text, "asset", SIZE).or(() -> Typed.hex(text, SIZE)).map(Fingerprint::new);
    }

    @Override
    public String toString() {
        return Bech32.encode(bytes(), "asset");
    }

    /** An asset as a fingerprint, or as policy and name in hex. */
    public static Optional<Fingerprint> parseAsset(String text) {
        return AssetId.parse(text).map(AssetId::fingerprint).or(() -> parse(text));
    }
}
