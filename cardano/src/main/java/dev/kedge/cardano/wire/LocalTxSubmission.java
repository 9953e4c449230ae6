package dev.kedge.cardano.wire;

import static dev.kedge.cardano.wire.Messages.start;

import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Span;

/** The messages with which a local client hands a node a transaction. */
public sealed interface LocalTxSubmission {

    byte[] encode();

    /** The era goes by its number, since the node's may be later than any that Kedge knows. */
    record Submit(int era, Span transaction) implements LocalTxSubmission {
        @Override
        public byte[] encode() {
            return start(0, 1).array(2).number(era).embedded(transaction.copy()).toBytes();
        }
    }

    /** It is in the node's mempool. */
    record Accept() implements LocalTxSubmission {
        @Override
        public byte[] encode() {
            return start(1, 0).toBytes();
        }
    }

    record Reject(Span reason) implements LocalTxSubmission {
        @Override
        public byte[] encode() {
            return start(2, 1).raw(reason).toBytes();
        }
    }

    record Done() implements LocalTxSubmission {
        @Override
        public byte[] encode() {
            return start(3, 0).toBytes();
        }
    }

    static LocalTxSubmission decode(Span message) {
        CborReader in = message.reader();
        CborReader.Items fields = in.array();
        return switch (fields.item().smallNumber()) {
            case 0 -> {
                CborReader.Items eraAndBytes = fields.item().array();
                yield new Submit(
                        eraAndBytes.item().smallNumber(), eraAndBytes.item().embedded());
            }
            case 1 -> new Accept();
            case 2 -> new Reject(fields.item().span());
            case 3 -> new Done();
            default -> throw in.error("an unknown local-tx-submission message");
        };
    }
}
