package dev.kedge.cardano.asset;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.Typed;
import java.util.Optional;

/** The hash of the script that governs minting. */
public final class PolicyId extends Bytes {
    public static final int SIZE = 28;

    public PolicyId(byte[] bytes) {
        super(sized(bytes, SIZE, "a policy id"));
    }

    /** Reads hex, or CIP-5's bech32 for a script's hash. */
    public static Optional<PolicyId> parse(String text) {
        return Typed.hex(text, SIZE)
                .or(() -> Typed.bech32(text, "script", SIZE))
                .map(PolicyId::new);
    }
}
