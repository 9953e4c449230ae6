package dev.kedge.api.v1;

import dev.kedge.api.http.Param;
import dev.kedge.api.store.Snapshot;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Typed;
import dev.kedge.schema.BlockRef;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A block as a caller names it: by its hash, or by its height. */
record BlockName(@Nullable Hash hash, long height) {
    static final Param<BlockName> PARAM = Param.text(
            "block",
            "A block's hash or height.",
            "45000",
            "a block's hash in 64 hex digits, or its height",
            BlockName::parse);

    private static Optional<BlockName> parse(String text) {
        return text.matches("-1|\\d{1,18}")
                ? Optional.of(new BlockName(null, Long.parseLong(text)))
                : Typed.hash(text).map(hash -> new BlockName(hash, 0));
    }

    Optional<BlockRef> find(Snapshot snapshot) {
        return hash == null
                ? snapshot.blocks().atHeight(height)
                : snapshot.blocks().withHash(hash);
    }

    @Override
    public String toString() {
        return hash == null ? Long.toString(height) : hash.hex();
    }
}
