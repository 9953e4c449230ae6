package dev.kedge.cardano.wire;

import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Span;
import org.jspecify.annotations.Nullable;

/** A keep-alive request, or the response that repeats its 16-bit cookie. */
public record KeepAlive(boolean response, int cookie) {

    public byte[] encode() {
        return new CborWriter().array(2).number(response ? 1 : 0).number(cookie).toBytes();
    }

    /** Null for the message that ends the protocol. */
    public static @Nullable KeepAlive decode(Span message) {
        CborReader.Items fields = message.reader().array();
        long tag = fields.item().number();
        return tag > 1 ? null : new KeepAlive(tag == 1, fields.item().smallNumber());
    }
}
