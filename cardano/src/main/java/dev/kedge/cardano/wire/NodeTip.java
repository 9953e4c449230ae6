package dev.kedge.cardano.wire;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;

/** The end of a node's chain. That of an empty chain is the origin, at height -1. */
public record NodeTip(Point point, long height) {
    /** Genesis as the protocols name it, with no hash. */
    public static final Point ORIGIN = new Point(Point.GENESIS_SLOT, new Hash(new byte[Hash.SIZE]));

    static NodeTip read(CborReader in) {
        CborReader.Items fields = in.array();
        Point point = readPoint(fields.item());
        long height = fields.item().number();
        fields.finish();
        return new NodeTip(point, point.isGenesis() ? Point.GENESIS_SLOT : height);
    }

    CborWriter write(CborWriter out) {
        return write(point, out.array(2)).number(Math.max(0, height));
    }

    public static Point readPoint(CborReader in) {
        CborReader.Items fields = in.array();
        if (!fields.next()) {
            return ORIGIN;
        }
        Point point = new Point(in.number(), new Hash(fields.item().bytes(Hash.SIZE)));
        fields.finish();
        return point;
    }

    public static CborWriter write(Point point, CborWriter out) {
        return point.isGenesis()
                ? out.array(0)
                : out.array(2).number(point.slot()).bytes(point.hash());
    }
}
