package dev.kedge.cardano.asset;

import dev.kedge.cardano.Blake2b;
import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.Typed;
import dev.kedge.cardano.cbor.Hex;
import java.util.Arrays;
import java.util.Optional;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;

/** A policy id followed by an asset name, which is any 0 to 32 bytes. */
public final class AssetId extends Bytes {
    public static final int MAX_NAME_SIZE = 32;

    public AssetId(byte[] policyAndName) {
        super(policyAndName);
    }

    public static AssetId of(PolicyId policy, byte[] name) {
        return new AssetId(ArrayUtils.addAll(policy.bytes(), name));
    }

    /** Policy and name in hex, with or without a dot between them. */
    public static Optional<AssetId> parse(String text) {
        String[] parts = text.split("\\.", 2);
        Optional<AssetId> asset = parts.length == 1
                ? Typed.hex(text).filter(bytes -> bytes.length >= PolicyId.SIZE).map(AssetId::new)
                : PolicyId.parse(parts[0]).flatMap(policy -> Typed.hex(parts[1]).map(name -> of(policy, name)));
        return asset.filter(id -> id.name().length <= MAX_NAME_SIZE);
    }

    public PolicyId policy() {
        return new PolicyId(Arrays.copyOf(bytes(), PolicyId.SIZE));
    }

    public byte[] name() {
        return Arrays.copyOfRange(bytes(), PolicyId.SIZE, bytes().length);
    }

    public String nameHex() {
        return Hex.of(bytes(), PolicyId.SIZE, bytes().length);
    }

    public Fingerprint fingerprint() {
        return new Fingerprint(Blake2b.of(Fingerprint.SIZE).add(bytes()).finish(), this);
    }

    /** The name as text, or null unless it is printable UTF-8. The empty name is the empty text. */
    public @Nullable String text() {
        return TokenFields.utf8(name())
                .filter(text -> text.codePoints().noneMatch(AssetId::isUnprintable))
                .orElse(null);
    }

    // Fixed ranges and not Unicode's tables: the text is a sort key, so it must not change with the Java version.
    private static boolean isUnprintable(int codePoint) {
        boolean separatorOrDirection =
                (codePoint >= 0x2028 && codePoint <= 0x202e) || (codePoint >= 0x2066 && codePoint <= 0x2069);
        return Character.isISOControl(codePoint) || separatorOrDirection;
    }
}
