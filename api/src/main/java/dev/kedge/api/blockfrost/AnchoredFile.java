package dev.kedge.api.blockfrost;

import dev.kedge.cardano.tx.Anchor;
import org.jspecify.annotations.Nullable;

/** Where an off-chain document is. Kedge does not fetch it, so it has no contents. */
record AnchoredFile(
        String url,
        String hash,
        @Nullable Object jsonMetadata,
        @Nullable String bytes) {
    static AnchoredFile of(Anchor anchor) {
        return new AnchoredFile(anchor.url(), anchor.hash().hex(), null, null);
    }

    /** For the one shape that allows no null there. */
    AnchoredFile withEmptyBytes() {
        return new AnchoredFile(url, hash, null, "");
    }
}
