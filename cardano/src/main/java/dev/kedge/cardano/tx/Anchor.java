package dev.kedge.cardano.tx;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Span;
import org.jspecify.annotations.Nullable;

/** Where a document is, and the hash that it must have. The ledger checks neither. */
public record Anchor(String url, Span hash) {
    public static Anchor read(CborReader in) {
        CborReader.Items fields = in.array();
        Anchor anchor = new Anchor(
                new String(fields.item().textBytes(), UTF_8), fields.item().byteContent());
        fields.finish();
        return anchor;
    }

    public static @Nullable Anchor readOrNull(CborReader in) {
        return in.takeNull() ? null : read(in);
    }
}
