package dev.kedge.api.items;

import dev.kedge.cardano.tx.Anchor;
import org.jspecify.annotations.Nullable;

@Doc("Where a document is, and the hash that it must have. Kedge neither fetches nor checks it.")
public record AnchorView(String url, String hash) {
    public static @Nullable AnchorView of(@Nullable Anchor anchor) {
        return anchor == null
                ? null
                : new AnchorView(anchor.url(), anchor.hash().hex());
    }
}
