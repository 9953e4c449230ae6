package dev.kedge.cardano.chain;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Typed;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A block as a user names it: by its hash, or else by its height. */
public record BlockName(@Nullable Hash hash, long height) {
    public static final String FORMS = "a block's hash in 64 hex digits, or its height";

    public static Optional<BlockName> parse(String text) {
        return text.strip().matches("-1|\\d{1,18}")
                ? Optional.of(new BlockName(null, Long.parseLong(text.strip())))
                : Typed.hash(text).map(hash -> new BlockName(hash, 0));
    }

    @Override
    public String toString() {
        return hash == null ? Long.toString(height) : hash.hex();
    }
}
