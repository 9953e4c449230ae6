package dev.kedge.cardano.wire;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Span;
import java.util.Arrays;

/** The messages of block-fetch. */
public sealed interface BlockFetch {

    byte[] encode();

    /** Both ends are included. */
    record RequestRange(Point from, Point to) implements BlockFetch {
        @Override
        public byte[] encode() {
            return Points.write(to, Points.write(from, new CborWriter().array(3).number(0)))
                    .toBytes();
        }
    }

    /** A block as {@code [era tag, block]}. */
    record Body(Span block) implements BlockFetch {
        @Override
        public byte[] encode() {
            return new CborWriter(block.length() + 9)
                    .array(2)
                    .number(4)
                    .embedded(block.copy())
                    .toBytes();
        }
    }

    /** The messages that are a tag alone. */
    enum Signal implements BlockFetch {
        CLIENT_DONE(1),
        START_BATCH(2),
        NO_BLOCKS(3),
        BATCH_DONE(5);

        private final int tag;

        Signal(int tag) {
            this.tag = tag;
        }

        @Override
        public byte[] encode() {
            return new CborWriter().array(1).number(tag).toBytes();
        }
    }

    static BlockFetch decode(Span message) {
        CborReader in = message.reader();
        CborReader.Items fields = in.array();
        long tag = fields.item().number();
        if (tag == 0) {
            return new RequestRange(Points.readPoint(fields.item()), Points.readPoint(fields.item()));
        }
        if (tag == 4) {
            return new Body(fields.item().embedded());
        }
        return Arrays.stream(Signal.values())
                .filter(signal -> signal.tag == tag)
                .findFirst()
                .orElseThrow(() -> in.error("an unknown block-fetch message"));
    }
}
