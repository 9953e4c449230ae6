package dev.kedge.cardano.wire;

import dev.kedge.cardano.cbor.CborWriter;

final class Messages {
    private Messages() {}

    /** An array of the message's tag and this many fields, which the caller writes. */
    static CborWriter start(int tag, int fields) {
        return new CborWriter().array(1 + fields).number(tag);
    }
}
