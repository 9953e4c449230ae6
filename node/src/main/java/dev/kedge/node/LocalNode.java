package dev.kedge.node;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.rejection.Rejection;
import dev.kedge.cardano.wire.LedgerQuery;
import dev.kedge.cardano.wire.LocalStateQuery;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * Asks a node about its ledger, and hands it transactions, over its Unix socket. One is made for each request,
 * and each call has a connection to itself while it lasts. A node that cannot answer causes a {@link PeerException}.
 */
public final class LocalNode {
    /** An account's rewards as of one block, or why the node cannot tell. */
    public sealed interface Rewards {
        /** Zero for an account that is not registered. */
        record Known(BigInteger lovelace) implements Rewards {}

        /** The node no longer has the ledger's state at that block. */
        record TooOld() implements Rewards {}

        /** The node has yet to reach that block, or has left it on a fork. */
        record NotOnChain() implements Rewards {}

        /** Dingo answers for its tip, whichever block was acquired. */
        record AtAnotherBlock() implements Rewards {}
    }

    /** What became of a transaction. */
    public sealed interface Verdict {
        record Accepted() implements Verdict {}

        record Rejected(Rejection reason) implements Verdict {}

        /** A node gives no reason for bytes that are not a transaction of its era: it hangs up. */
        record Undecodable() implements Verdict {}

        /** The transaction was sent, and no verdict came. The trouble is worded like a {@link PeerException}. */
        record Unknown(String trouble) implements Verdict {}
    }

    private interface Dialogue<T> {
        T with(LocalSession session) throws InterruptedException;
    }

    private final NodeAddress.Local socket;
    private final Network network;
    private final Deadline deadline;
    private final IdleSessions idle;

    /**
     * The timeout starts now, and is for all calls together.
     *
     * @param idle shared only with others of the same socket and network
     */
    public LocalNode(NodeAddress.Local socket, Network network, Duration timeout, IdleSessions idle) {
        this.socket = socket;
        this.network = network;
        this.idle = idle;
        deadline = Deadline.after(timeout);
    }

    /** Keeps no connection between calls, which suits a caller that rarely asks. */
    public LocalNode(NodeAddress.Local socket, Network network, Duration timeout) {
        this(socket, network, timeout, new IdleSessions(0));
    }

    /** Asks for the parameters of the epoch that the node's last block is in. */
    public ProtocolParameters parameters() throws InterruptedException {
        return talk(session -> {
            int era = acquireSyncedTip(session);
            long epoch = session.askEra(new LedgerQuery.Epoch(era)).reader().number();
            return ProtocolParameters.decode(epoch, session.askEra(new LedgerQuery.Parameters(era)));
        });
    }

    public Rewards rewards(Credential staker, Point block) throws InterruptedException {
        return talk(session -> {
            Optional<LocalStateQuery.Failure> failure = session.acquire(block);
            if (failure.isPresent()) {
                return failure.get().tooOld() ? new Rewards.TooOld() : new Rewards.NotOnChain();
            }
            int era = session.era();
            BigInteger lovelace = era == Era.BYRON.number()
                    ? BigInteger.ZERO
                    : rewardsIn(session.askEra(new LedgerQuery.Accounts(era, List.of(staker))), staker);
            return session.point().isSameAs(block) ? new Rewards.Known(lovelace) : new Rewards.AtAnotherBlock();
        });
    }

    /** A link that drops looks like a node that hangs up on the bytes, so after that they are sent once more. */
    public Verdict submit(byte[] transaction) throws InterruptedException {
        Optional<Verdict> first = submitOnce(transaction);
        if (first.isPresent()) {
            return first.get();
        }
        Verdict unknown = new Verdict.Unknown("closed the connection");
        try {
            Optional<Verdict> second = submitOnce(transaction);
            if (second.isPresent()) {
                // It may be rejected only because the first was taken.
                return second.get() instanceof Verdict.Accepted ? second.get() : unknown;
            }
            return talk(session -> {
                session.acquireTip();
                return new Verdict.Undecodable();
            });
        } catch (PeerException stopped) {
            return unknown;
        }
    }

    /** Empty if the node hung up once it had the transaction. It throws only before that is sent. */
    private Optional<Verdict> submitOnce(byte[] transaction) throws InterruptedException {
        return talk(session -> {
            int era = acquireSyncedTip(session);
            session.release();
            try {
                return Optional.of(session.submit(era, transaction)
                        .<Verdict>map(reason -> new Verdict.Rejected(Rejection.of(reason)))
                        .orElseGet(Verdict.Accepted::new));
            } catch (PeerException e) {
                return e.isHangUp()
                        ? Optional.empty()
                        : Optional.of(new Verdict.Unknown(String.valueOf(e.getMessage())));
            } catch (CborException e) {
                return Optional.of(new Verdict.Unknown("gave a verdict that Kedge cannot read"));
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                return Optional.of(new Verdict.Unknown("had not answered when the server stopped"));
            }
        });
    }

    /** The dialogue may be held twice, so it must not throw once it has sent a transaction. */
    private <T> T talk(Dialogue<T> dialogue) throws InterruptedException {
        try {
            Optional<LocalSession> kept = idle.take();
            if (kept.isPresent()) {
                try {
                    return talk(dialogue, kept.get().until(deadline));
                } catch (PeerException e) {
                    // A kept connection may be to a node that has restarted since.
                    if (!e.isHangUp()) {
                        throw e;
                    }
                }
            }
            return talk(dialogue, LocalSession.open(socket, network, deadline));
        } catch (CborException e) {
            throw new PeerException("gave an answer that Kedge cannot read (" + e.getMessage() + ")", e);
        }
    }

    private <T> T talk(Dialogue<T> dialogue, LocalSession session) throws InterruptedException {
        try {
            T answer = dialogue.with(session);
            try {
                session.release();
            } catch (PeerException gone) {
                // The answer stands, and the connection is not kept.
            }
            return answer;
        } finally {
            idle.giveBack(session);
        }
    }

    private static BigInteger rewardsIn(Span poolsAndRewards, Credential staker) {
        CborReader in = poolsAndRewards.reader().array().skip(1).item();
        for (CborReader.Items accounts = in.map(); accounts.next(); in.skip()) {
            if (Credential.read(in).equals(staker)) {
                return in.unsigned();
            }
        }
        return BigInteger.ZERO;
    }

    /** Gives the node's era, which must be Babbage or later. */
    private static int acquireSyncedTip(LocalSession session) throws InterruptedException {
        session.acquireTip();
        int era = session.era();
        if (era < Era.BABBAGE.number()) {
            throw new PeerException("is still syncing, in era " + Era.ofNumber(era) + ". Wait until it has caught up");
        }
        return era;
    }
}
