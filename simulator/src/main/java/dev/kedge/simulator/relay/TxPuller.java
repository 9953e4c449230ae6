package dev.kedge.simulator.relay;

import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.wire.TxSubmission;

/** Pulls one peer's transactions into a ledger's mempool, and like a node tells it nothing of their fate. */
final class TxPuller {
    private static final int AT_ONCE = 10;

    private final NodeLedger ledger;
    private int announced;

    TxPuller(NodeLedger ledger) {
        this.ledger = ledger;
    }

    /** Gives the next request. A message that only a relay may send is a {@link CborException}, and so is the peer's last. */
    TxSubmission answer(TxSubmission message) {
        if (message instanceof TxSubmission.ReplyIds reply
                && !reply.announcements().isEmpty()) {
            announced = reply.announcements().size();
            return new TxSubmission.RequestTxs(reply.announcements().stream()
                    .map(TxSubmission.Announcement::id)
                    .toList());
        }
        if (message instanceof TxSubmission.ReplyTxs reply) {
            reply.transactions().forEach(tx -> ledger.submit(tx.cbor()));
        } else if (!(message instanceof TxSubmission.Init)) {
            throw new CborException("a tx-submission message out of turn");
        }
        return new TxSubmission.RequestIds(true, announced, AT_ONCE);
    }
}
