package dev.kedge.node;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.wire.MiniProtocol;
import dev.kedge.cardano.wire.TxSubmission;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** A connection on which a relay pulls transactions. A node waits a minute before it first asks, so one should be kept open. */
public final class RelayOffers implements AutoCloseable {
    /** A node asks for ten. */
    private static final int MOST_AT_ONCE = 100;

    /** A transaction to hand over, with the number of the era that it is for. */
    public record Offer(int era, Hash hash, Span cbor) {
        private TxSubmission.Id id() {
            return new TxSubmission.Id(era, hash);
        }

        private TxSubmission.Tx tx() {
            return new TxSubmission.Tx(era, cbor);
        }
    }

    private final NodeLink link;
    private final Deque<Offer> unacknowledged = new ArrayDeque<>();
    private TxSubmission.@Nullable RequestIds unanswered;

    private RelayOffers(NodeLink link) {
        this.link = link;
    }

    public static RelayOffers open(NodeAddress relay, Network network, Timeouts timeouts) throws InterruptedException {
        NodeLink link = NodeLink.open(relay, network, timeouts);
        try {
            link.send(MiniProtocol.TX_SUBMISSION, new TxSubmission.Init().encode());
            return new RelayOffers(link);
        } catch (RuntimeException | InterruptedException e) {
            link.close();
            throw e;
        }
    }

    /**
     * Waits at most this long for a request, and answers what can be answered.
     *
     * @param next gives up to so many transactions that have yet to be announced, each after those that it builds on
     */
    public void attend(Duration wait, IntFunction<List<Offer>> next) throws InterruptedException {
        Optional<Span> message = link.poll(MiniProtocol.TX_SUBMISSION, wait);
        if (message.isPresent()) {
            take(TxSubmission.decode(message.get()));
        }
        TxSubmission.RequestIds request = unanswered;
        if (request == null) {
            return;
        }
        List<Offer> offers = next.apply(Math.min(request.wanted(), MOST_AT_ONCE));
        if (!offers.isEmpty() || !request.blocking()) {
            unanswered = null;
            unacknowledged.addAll(offers);
            send(new TxSubmission.ReplyIds(offers.stream()
                    .map(offer ->
                            new TxSubmission.Announcement(offer.id(), offer.tx().encodedSize()))
                    .toList()));
        }
    }

    @Override
    public void close() {
        link.close();
    }

    private void take(TxSubmission message) throws InterruptedException {
        if (unanswered == null && message instanceof TxSubmission.RequestIds request) {
            if (request.acknowledged() > unacknowledged.size()) {
                throw new PeerException("acknowledged more transactions than it was offered");
            }
            for (int done = 0; done < request.acknowledged(); done++) {
                unacknowledged.remove();
            }
            unanswered = request;
        } else if (unanswered == null && message instanceof TxSubmission.RequestTxs request) {
            send(new TxSubmission.ReplyTxs(
                    request.ids().stream().distinct().map(this::announced).toList()));
        } else {
            throw new PeerException("sent a tx-submission message out of turn");
        }
    }

    private TxSubmission.Tx announced(TxSubmission.Id id) {
        return unacknowledged.stream()
                .filter(offer -> offer.hash.equals(id.hash()))
                .findFirst()
                .orElseThrow(() -> new PeerException("asked for a transaction that it was not offered"))
                .tx();
    }

    private void send(TxSubmission message) throws InterruptedException {
        link.send(MiniProtocol.TX_SUBMISSION, message.encode());
    }
}
