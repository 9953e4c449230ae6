package dev.kedge.cardano.wire;

import static dev.kedge.cardano.wire.Messages.start;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.chain.BlockRef;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The messages of chain-sync, between nodes and to a local client alike. */
public sealed interface ChainSync {

    byte[] encode();

    record RequestNext() implements ChainSync {
        @Override
        public byte[] encode() {
            return start(0, 0).toBytes();
        }
    }

    /** The client is at the tip: the real reply comes with the next block. */
    record AwaitReply() implements ChainSync {
        @Override
        public byte[] encode() {
            return start(1, 0).toBytes();
        }
    }

    /** Its content is a {@link WireHeader} between nodes, and an embedded block to a local client. */
    record RollForward(Span content, BlockRef tip) implements ChainSync {
        @Override
        public byte[] encode() {
            return Points.writeTip(tip, start(2, 2).raw(content)).toBytes();
        }
    }

    record RollBackward(Point point, BlockRef tip) implements ChainSync {
        @Override
        public byte[] encode() {
            return Points.writeTip(tip, Points.write(point, start(3, 2))).toBytes();
        }
    }

    /** The node answers with the first of these points that is on its chain. */
    record FindIntersect(List<Point> points) implements ChainSync {
        @Override
        public byte[] encode() {
            CborWriter out = start(4, 1).array(points.size());
            points.forEach(point -> Points.write(point, out));
            return out.toBytes();
        }
    }

    /** Its point is null if none was found. */
    record Intersect(@Nullable Point point, BlockRef tip) implements ChainSync {
        @Override
        public byte[] encode() {
            return Points.writeTip(tip, point == null ? start(6, 1) : Points.write(point, start(5, 2)))
                    .toBytes();
        }
    }

    record Done() implements ChainSync {
        @Override
        public byte[] encode() {
            return start(7, 0).toBytes();
        }
    }

    static ChainSync decode(Span message) {
        CborReader in = message.reader();
        CborReader.Items fields = in.array();
        return switch (fields.item().smallNumber()) {
            case 0 -> new RequestNext();
            case 1 -> new AwaitReply();
            case 2 -> new RollForward(fields.item().span(), Points.readTip(fields.item()));
            case 3 -> new RollBackward(Points.readPoint(fields.item()), Points.readTip(fields.item()));
            case 4 -> new FindIntersect(fields.item().list(Points::readPoint));
            case 5 -> new Intersect(Points.readPoint(fields.item()), Points.readTip(fields.item()));
            case 6 -> new Intersect(null, Points.readTip(fields.item()));
            case 7 -> new Done();
            default -> throw in.error("an unknown chain-sync message");
        };
    }
}
