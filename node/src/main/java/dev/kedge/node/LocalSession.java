package dev.kedge.node;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.wire.LedgerQuery;
import dev.kedge.cardano.wire.LocalStateQuery;
import dev.kedge.cardano.wire.LocalTxSubmission;
import dev.kedge.cardano.wire.MiniProtocol;
import dev.kedge.cardano.wire.Points;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One connection to a node's socket, for the state queries and submissions of one caller at a time. */
final class LocalSession implements AutoCloseable {
    private final NodeLink link;
    private Deadline deadline;
    private boolean holdsState;

    /** This is false between a request and its proper answer, so it stays false after any failure. */
    private boolean inStep = true;

    private LocalSession(NodeLink link, Deadline deadline) {
        this.link = link;
        this.deadline = deadline;
    }

    static LocalSession open(NodeAddress.Local socket, Network network, Deadline deadline) throws InterruptedException {
        Duration timeout = deadline.timeout();
        try {
            Bearer bearer = Bearer.connect(socket, deadline.left());
            Timeouts timeouts = new Timeouts(deadline.left(), timeout, timeout, timeout, timeout);
            return new LocalSession(NodeLink.over(bearer, socket, network, timeouts), deadline);
        } catch (PeerException e) {
            throw deadline.explain(e);
        }
    }

    LocalSession until(Deadline next) {
        deadline = next;
        return this;
    }

    /** Whether the node owes no answer and holds no state for it. */
    boolean isIdle() {
        return inStep && !holdsState;
    }

    void acquireTip() throws InterruptedException {
        if (acquire(null).isPresent()) {
            throw new PeerException("cannot give the state of its own tip");
        }
    }

    /** Empty if the later questions are about this block, or for null about the node's tip. */
    Optional<LocalStateQuery.Failure> acquire(@Nullable Point block) throws InterruptedException {
        LocalStateQuery answer = exchange(new LocalStateQuery.Acquire(block));
        if (answer instanceof LocalStateQuery.Failure failure) {
            inStep = true;
            return Optional.of(failure);
        }
        if (answer instanceof LocalStateQuery.Acquired) {
            inStep = true;
            holdsState = true;
            return Optional.empty();
        }
        throw outOfTurn(MiniProtocol.LOCAL_STATE_QUERY);
    }

    /** Lets the node drop the state that was acquired, if one was. */
    void release() throws InterruptedException {
        if (holdsState) {
            link.send(MiniProtocol.LOCAL_STATE_QUERY, new LocalStateQuery.Release().encode());
            holdsState = false;
        }
    }

    int era() throws InterruptedException {
        return ask(new LedgerQuery.CurrentEra()).reader().smallNumber();
    }

    Point point() throws InterruptedException {
        return Points.readPoint(ask(new LedgerQuery.ChainPoint()).reader());
    }

    Span askEra(LedgerQuery.OfEra query) throws InterruptedException {
        List<Span> answer = ask(query).reader().list(CborReader::span);
        if (answer.size() != 1) {
            throw new PeerException("changed its era between two questions");
        }
        return answer.get(0);
    }

    /** The node's reason, unless it took the transaction. */
    Optional<Span> submit(int era, byte[] transaction) throws InterruptedException {
        LocalTxSubmission answer = LocalTxSubmission.decode(exchange(
                MiniProtocol.LOCAL_TX_SUBMISSION, new LocalTxSubmission.Submit(era, Span.of(transaction)).encode()));
        if (answer instanceof LocalTxSubmission.Reject reject) {
            inStep = true;
            return Optional.of(reject.reason());
        }
        if (answer instanceof LocalTxSubmission.Accept) {
            inStep = true;
            return Optional.empty();
        }
        throw outOfTurn(MiniProtocol.LOCAL_TX_SUBMISSION);
    }

    @Override
    public void close() {
        link.close();
    }

    private Span ask(LedgerQuery query) throws InterruptedException {
        if (exchange(new LocalStateQuery.Query(query)) instanceof LocalStateQuery.Result result) {
            inStep = true;
            return result.value();
        }
        throw outOfTurn(MiniProtocol.LOCAL_STATE_QUERY);
    }

    private LocalStateQuery exchange(LocalStateQuery message) throws InterruptedException {
        return LocalStateQuery.decode(exchange(MiniProtocol.LOCAL_STATE_QUERY, message.encode()));
    }

    private Span exchange(MiniProtocol protocol, byte[] message) throws InterruptedException {
        inStep = false;
        try {
            link.send(protocol, message);
            return link.receive(protocol, deadline.left());
        } catch (PeerException e) {
            throw deadline.explain(e);
        }
    }

    private static PeerException outOfTurn(MiniProtocol protocol) {
        return new PeerException("sent a " + protocol + " message out of turn");
    }
}
