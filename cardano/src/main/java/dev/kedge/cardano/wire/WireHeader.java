package dev.kedge.cardano.wire;

import dev.kedge.cardano.block.BlockReader;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Span;

/** A header as chain-sync sends it between nodes: {@code [era, embedded header]}, in Byron with its kind and size. */
public final class WireHeader {
    private WireHeader() {}

    public static Header read(Span wire, BlockReader reader) {
        CborReader.Items fields = wire.reader().array();
        Era era = Era.ofNumber(fields.item().smallNumber());
        if (era != Era.BYRON) {
            return reader.header(era, false, fields.item().embedded());
        }
        CborReader.Items byron = fields.item().array();
        CborReader.Items kindAndSize = byron.item().array();
        boolean boundary = kindAndSize.item().number() == 0;
        kindAndSize.finish();
        return reader.header(era, boundary, byron.item().embedded());
    }

    /** Cuts it out of {@code [era tag, block]}, of any era. */
    public static byte[] of(Span block) {
        CborReader.Items wrapper = block.reader().array();
        long tag = wrapper.item().number();
        byte[] header = wrapper.item().array().item().span().copy();
        CborWriter out = new CborWriter(header.length + 20).array(2).number(Math.max(0, tag - 1));
        return (tag > 1 ? out : out.array(2).array(2).number(tag).number(block.length()))
                .embedded(header)
                .toBytes();
    }
}
