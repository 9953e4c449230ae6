package dev.kedge.cardano.wire;

import static dev.kedge.cardano.wire.Messages.start;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Span;
import org.jspecify.annotations.Nullable;

/** The messages with which a local client asks about a node's ledger. It first acquires the ledger's state at one block. */
public sealed interface LocalStateQuery {

    byte[] encode();

    /** Its point is null for the node's tip. */
    record Acquire(@Nullable Point point) implements LocalStateQuery {
        @Override
        public byte[] encode() {
            return (point == null ? start(8, 0) : Points.write(point, start(0, 1))).toBytes();
        }
    }

    /** Takes the place of a release and an {@link Acquire}. */
    record Reacquire(@Nullable Point point) implements LocalStateQuery {
        @Override
        public byte[] encode() {
            return (point == null ? start(9, 0) : Points.write(point, start(6, 1))).toBytes();
        }
    }

    record Acquired() implements LocalStateQuery {
        @Override
        public byte[] encode() {
            return start(1, 0).toBytes();
        }
    }

    /** A node keeps the states of its last k blocks. A block that is not too old for that is not on its chain. */
    record Failure(boolean tooOld) implements LocalStateQuery {
        @Override
        public byte[] encode() {
            return start(2, 1).number(tooOld ? 0 : 1).toBytes();
        }
    }

    record Query(LedgerQuery query) implements LocalStateQuery {
        @Override
        public byte[] encode() {
            return query.write(start(3, 1)).toBytes();
        }
    }

    record Result(Span value) implements LocalStateQuery {
        @Override
        public byte[] encode() {
            return start(4, 1).raw(value).toBytes();
        }
    }

    record Release() implements LocalStateQuery {
        @Override
        public byte[] encode() {
            return start(5, 0).toBytes();
        }
    }

    record Done() implements LocalStateQuery {
        @Override
        public byte[] encode() {
            return start(7, 0).toBytes();
        }
    }

    static LocalStateQuery decode(Span message) {
        CborReader in = message.reader();
        CborReader.Items fields = in.array();
        return switch (fields.item().smallNumber()) {
            case 0 -> new Acquire(Points.readPoint(fields.item()));
            case 8 -> new Acquire(null);
            case 6 -> new Reacquire(Points.readPoint(fields.item()));
            case 9 -> new Reacquire(null);
            case 1 -> new Acquired();
            case 2 -> new Failure(fields.item().number() == 0);
            case 3 -> new Query(LedgerQuery.read(fields.item()));
            case 4 -> new Result(fields.item().span());
            case 5 -> new Release();
            case 7 -> new Done();
            default -> throw in.error("an unknown local-state-query message");
        };
    }
}
