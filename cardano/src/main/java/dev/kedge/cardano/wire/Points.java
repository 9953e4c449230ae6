package dev.kedge.cardano.wire;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.chain.BlockRef;

/** Points and tips as the node protocols encode them. */
public final class Points {
    /** Genesis as the protocols name it, with no hash. */
    public static final Point ORIGIN = new Point(Point.GENESIS_SLOT, new Hash(new byte[Hash.SIZE]));

    private Points() {}

    static BlockRef readTip(CborReader in) {
        CborReader.Items fields = in.array();
        Point point = readPoint(fields.item());
        long height = fields.item().number();
        fields.finish();
        return new BlockRef(point, point.isGenesis() ? Point.GENESIS_SLOT : height);
    }

    static CborWriter writeTip(BlockRef tip, CborWriter out) {
        return write(tip.point(), out.array(2)).number(Math.max(0, tip.height()));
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
