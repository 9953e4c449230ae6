package dev.kedge.cardano.wire;

import static dev.kedge.cardano.wire.Messages.start;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Span;
import java.util.List;
import java.util.function.BiConsumer;

/** The messages with which a relay pulls transactions from a peer. It never says whether it has taken one. */
public sealed interface TxSubmission {
    byte[] encode();

    /** The era goes by its number. */
    record Id(int era, Hash hash) {
        private static Id read(CborReader in) {
            CborReader.Items fields = in.array();
            Id id = new Id(fields.item().smallNumber(), new Hash(fields.item().bytes(Hash.SIZE)));
            fields.finish();
            return id;
        }

        private CborWriter write(CborWriter out) {
            return out.array(2).number(era).bytes(hash);
        }
    }

    /** The size is that of the encoded {@link Tx}. */
    record Announcement(Id id, int size) {
        private static Announcement read(CborReader in) {
            CborReader.Items fields = in.array();
            Announcement read =
                    new Announcement(Id.read(fields.item()), fields.item().smallNumber());
            fields.finish();
            return read;
        }
    }

    record Tx(int era, Span cbor) {
        public int encodedSize() {
            return write(new CborWriter()).toBytes().length;
        }

        private static Tx read(CborReader in) {
            CborReader.Items fields = in.array();
            Tx tx = new Tx(fields.item().smallNumber(), fields.item().embedded());
            fields.finish();
            return tx;
        }

        private CborWriter write(CborWriter out) {
            return out.array(2).number(era).embedded(cbor.copy());
        }
    }

    record Init() implements TxSubmission {
        @Override
        public byte[] encode() {
            return start(6, 0).toBytes();
        }
    }

    /**
     * Asks for the next ids.
     *
     * @param blocking whether the reply must wait until it has an id
     * @param acknowledged how many of the oldest announced ids the relay is done with
     */
    record RequestIds(boolean blocking, int acknowledged, int wanted) implements TxSubmission {
        @Override
        public byte[] encode() {
            return start(0, 3)
                    .bool(blocking)
                    .number(acknowledged)
                    .number(wanted)
                    .toBytes();
        }
    }

    record ReplyIds(List<Announcement> announcements) implements TxSubmission {
        @Override
        public byte[] encode() {
            return withList(
                    1, announcements, (one, out) -> one.id.write(out.array(2)).number(one.size));
        }
    }

    record RequestTxs(List<Id> ids) implements TxSubmission {
        @Override
        public byte[] encode() {
            return withList(2, ids, Id::write);
        }
    }

    record ReplyTxs(List<Tx> transactions) implements TxSubmission {
        @Override
        public byte[] encode() {
            return withList(3, transactions, Tx::write);
        }
    }

    record Done() implements TxSubmission {
        @Override
        public byte[] encode() {
            return start(4, 0).toBytes();
        }
    }

    static TxSubmission decode(Span message) {
        CborReader in = message.reader();
        CborReader.Items fields = in.array();
        return switch (fields.item().smallNumber()) {
            case 0 ->
                new RequestIds(
                        fields.item().bool(),
                        fields.item().smallNumber(),
                        fields.item().smallNumber());
            case 1 -> new ReplyIds(fields.item().list(Announcement::read));
            case 2 -> new RequestTxs(fields.item().list(Id::read));
            case 3 -> new ReplyTxs(fields.item().list(Tx::read));
            case 4 -> new Done();
            case 6 -> new Init();
            default -> throw in.error("an unknown tx-submission message");
        };
    }

    /** A node takes only a list of indefinite length here. */
    private static <T> byte[] withList(int tag, List<T> items, BiConsumer<T, CborWriter> write) {
        CborWriter out = start(tag, 1).raw(new byte[] {(byte) 0x9f});
        items.forEach(item -> write.accept(item, out));
        return out.raw(new byte[] {(byte) 0xff}).toBytes();
    }
}
