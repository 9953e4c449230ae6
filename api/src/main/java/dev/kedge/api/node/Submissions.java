package dev.kedge.api.node;

import dev.kedge.api.http.Rejected;
import dev.kedge.api.http.RequestText;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.node.LocalNode;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.query.Problem;
import dev.kedge.query.access.Ticket;
import dev.kedge.query.access.Viewer;
import dev.kedge.query.fairness.Caller;
import dev.kedge.query.fairness.Shares;
import dev.kedge.store.pending.Arrival;
import dev.kedge.store.pending.Backlog;
import dev.kedge.store.pending.Inbox;
import dev.kedge.store.pool.Snapshots;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.SideWriter;
import io.javalin.http.Context;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** Takes callers' transactions into the pending set. A node's socket judges them if the server has one, and otherwise the ledger does. */
public final class Submissions implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Submissions.class);
    private static final int MOST_TRIES = 50;

    private final NodeGateway gateway;
    private final Snapshots snapshots;
    private final Inbox inbox;
    private final LedgerVerdict ledger;
    /** Each arrival makes those that are being judged start again, so a server judges one at a time. */
    private final Shares turn = new Shares(1);

    /** @param longestSilence of the writer and its node, after which the ledger no longer judges */
    public Submissions(NodeGateway gateway, Snapshots snapshots, DatabaseUrl database, Duration longestSilence) {
        this.gateway = gateway;
        this.snapshots = snapshots;
        inbox = new Inbox(new SideWriter(database));
        ledger = new LedgerVerdict(longestSilence);
    }

    /** Gives the transaction's hash once it is pending. */
    public Hash submit(Context request, Ticket ticket) {
        byte[] body = RequestText.body(request);
        if (!ticket.viewer().maySubmit()) {
            throw new Problem(
                    Problem.Code.FORBIDDEN,
                    "This caller may not submit transactions. The operator can allow it with `submit: true` in the access rules.");
        }
        return gateway.hasNode()
                ? throughNode(PostedTransaction.of(body), ticket)
                : throughWriter(body, ticket.caller());
    }

    @Override
    public void close() {
        inbox.database().close();
    }

    private Hash throughWriter(byte[] body, Caller caller) {
        read(caller, snapshot -> {
            ledger.requireAble(snapshot);
            return true;
        });
        PostedTransaction posted = PostedTransaction.of(body);
        add(caller, posted, (snapshot, backlog) -> {
            Transaction tx = ledger.on(posted, snapshot, backlog);
            backlog.requireRoom(caller.name(), posted.cbor().length);
            return tx;
        });
        return posted.hash();
    }

    /** The node can take a transaction that the index cannot keep: on a standby, during a first sync, or of an unknown era. */
    private Hash throughNode(PostedTransaction posted, Ticket ticket) {
        Caller caller = ticket.caller();
        if (isKnown(posted, caller)) {
            return posted.hash();
        }
        askNode(posted, ticket);
        try {
            // It is seen through even if the caller hangs up, as the submission was.
            add(caller.staying(), posted, (snapshot, backlog) -> Transaction.decode(posted.cbor()));
        } catch (Problem | CborException e) {
            boolean isMishap = e instanceof Problem problem
                    && Set.of(Problem.Code.OVERLOADED, Problem.Code.UNAVAILABLE).contains(problem.code());
            LOG.atLevel(isMishap ? Level.WARN : Level.DEBUG)
                    .log(
                            "The node has transaction {}, but the pending set does not: {}",
                            posted.hash(),
                            e.getMessage());
        }
        return posted.hash();
    }

    /** Refuses a new one that there is no room for. */
    private boolean isKnown(PostedTransaction posted, Caller caller) {
        try {
            return read(caller, snapshot -> {
                Backlog backlog = Backlog.of(snapshot);
                if (backlog.has(posted.hash())) {
                    return true;
                }
                backlog.requireRoom(caller.name(), posted.cbor().length);
                return false;
            });
        } catch (Problem e) {
            if (e.code() == Problem.Code.OVERLOADED) {
                throw e;
            }
            return false;
        }
    }

    private void askNode(PostedTransaction posted, Ticket ticket) {
        LocalNode.Verdict verdict = gateway.seeThrough(ticket.caller(), node -> node.submit(posted.cbor()));
        // The same bytes may have got there through another request meanwhile.
        if (verdict instanceof LocalNode.Verdict.Rejected rejected && !isKnown(posted, ticket.caller())) {
            throw new Rejected(
                    "The node rejected transaction " + posted.hash() + ". "
                            + rejected.reason().words()
                            + (rejected.reason().failures().isEmpty()
                                    ? SpentInputs.inWords(snapshots, ticket, posted)
                                    : ""),
                    rejected.reason());
        }
        if (verdict instanceof LocalNode.Verdict.Undecodable) {
            throw new Rejected(
                    "The node hung up on transaction " + posted.hash()
                            + ", as it does on bytes that are not a transaction of its era. Build it with an SDK that knows the present era.",
                    null);
        }
        if (verdict instanceof LocalNode.Verdict.Unknown unknown) {
            throw gateway.unavailable(
                    unknown.trouble(),
                    "It may or may not have taken transaction " + posted.hash()
                            + ". Sending the same bytes again is safe; before you build another, look for this one on the chain.");
        }
    }

    /** The function admits the transaction, or throws. It is asked again if a block or another server's transaction comes in between. */
    private void add(Caller caller, PostedTransaction posted, BiFunction<Snapshot, Backlog, Transaction> admit) {
        try (Shares.Place place =
                turn.await(caller, NodeSettings.DEFAULT_TIMEOUT).orElseThrow(Submissions::tooBusy)) {
            for (int tried = 0; tried < MOST_TRIES; tried++) {
                Optional<Arrival> arrival = read(caller, snapshot -> {
                    Backlog backlog = Backlog.of(snapshot);
                    return backlog.has(posted.hash())
                            ? Optional.<Arrival>empty()
                            : Optional.of(backlog.arrivalOf(admit.apply(snapshot, backlog), caller.name()))
                                    .filter(found ->
                                            found.isKeptBy(snapshot.coverage().keys()));
                });
                if (arrival.isEmpty() || inbox.add(arrival.get())) {
                    return;
                }
            }
        }
        throw tooBusy();
    }

    /** A transaction is judged by the whole ledger, whatever its sender may see. */
    private <T> T read(Caller caller, Function<Snapshot, T> question) {
        return snapshots.read(new Ticket(caller, () -> Viewer.UNRESTRICTED), question);
    }

    private static Problem tooBusy() {
        return new Problem(
                Problem.Code.OVERLOADED,
                "Too many transactions are arriving at once, and this one was not sent. Try again shortly.");
    }
}
