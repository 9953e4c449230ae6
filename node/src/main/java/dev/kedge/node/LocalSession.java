package dev.kedge.node;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.wire.LedgerQuery;
import dev.kedge.cardano.wire.LocalStateQuery;
import dev.kedge.cardano.wire.LocalTxSubmission;
import dev.kedge.cardano.wire.MiniProtocol;
import dev.kedge.cardano.wire.NodeTip;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One connection to a node's socket, for state queries and submissions, with one deadline for all of it. */
final class LocalSession implements AutoCloseable {
    private final NodeLink link;
    private final Duration timeout;
    private final long deadline;

    private LocalSession(NodeLink link, Duration timeout, long deadline) {
        this.link = link;
        this.timeout = timeout;
        this.deadline = deadline;
    }

    /** The deadline is by {@link System#nanoTime}, and the timeout is what it stands for. */
    static LocalSession open(NodeAddress.Local socket, Network network, Duration timeout, long deadline)
            throws InterruptedException {
        Duration left = Duration.ofNanos(Math.max(1, deadline - System.nanoTime()));
        try {
            return new LocalSession(
                    NodeLink.open(socket, network, new Timeouts(left, left, left, left, timeout)), timeout, deadline);
        } catch (PeerException e) {
            throw unlessLate(e, timeout, deadline);
        }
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
            return Optional.of(failure);
        }
        if (answer instanceof LocalStateQuery.Acquired) {
            return Optional.empty();
        }
        throw outOfTurn(MiniProtocol.LOCAL_STATE_QUERY);
    }

    void release() throws InterruptedException {
        link.send(MiniProtocol.LOCAL_STATE_QUERY, new LocalStateQuery.Release().encode());
    }

    int era() throws InterruptedException {
        return ask(new LedgerQuery.CurrentEra()).reader().smallNumber();
    }

    Point point() throws InterruptedException {
        return NodeTip.readPoint(ask(new LedgerQuery.ChainPoint()).reader());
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
            return Optional.of(reject.reason());
        }
        if (answer instanceof LocalTxSubmission.Accept) {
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
            return result.value();
        }
        throw outOfTurn(MiniProtocol.LOCAL_STATE_QUERY);
    }

    private LocalStateQuery exchange(LocalStateQuery message) throws InterruptedException {
        return LocalStateQuery.decode(exchange(MiniProtocol.LOCAL_STATE_QUERY, message.encode()));
    }

    private Span exchange(MiniProtocol protocol, byte[] message) throws InterruptedException {
        link.send(protocol, message);
        try {
            return link.receive(protocol, Duration.ofNanos(deadline - System.nanoTime()));
        } catch (PeerException e) {
            throw unlessLate(e, timeout, deadline);
        }
    }

    private static PeerException unlessLate(PeerException trouble, Duration timeout, long deadline) {
        return System.nanoTime() - deadline < 0
                ? trouble
                : new PeerException("has not answered within " + timeout.toSeconds() + " s", trouble);
    }

    private static PeerException outOfTurn(MiniProtocol protocol) {
        return new PeerException("sent a " + protocol + " message out of turn");
    }
}
