package dev.kedge.api.node;

import static java.util.Objects.requireNonNull;

import dev.kedge.api.http.WarningThrottle;
import dev.kedge.cardano.network.Network;
import dev.kedge.node.IdleSessions;
import dev.kedge.node.LocalNode;
import dev.kedge.node.PeerException;
import dev.kedge.query.Problem;
import dev.kedge.query.fairness.Caller;
import dev.kedge.query.fairness.Waiting;
import dev.kedge.store.pool.Snapshots;
import dev.kedge.store.read.Snapshot;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The requests' way to the node. It lets a few through at once, and turns the node's troubles into {@link Problem}s. */
public final class NodeGateway implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(NodeGateway.class);

    private static final int MOST_AT_ONCE = 32;

    interface Question<T> {
        T to(LocalNode node) throws InterruptedException;
    }

    private final NodeSettings settings;
    private final Snapshots snapshots;
    private final Turns turns = new Turns(MOST_AT_ONCE, "requests that wait for the node");
    private final IdleSessions idle = new IdleSessions(MOST_AT_ONCE);
    private final WarningThrottle warnings = new WarningThrottle();
    private volatile @Nullable Network network;

    public NodeGateway(NodeSettings settings, Snapshots snapshots) {
        this.settings = settings;
        this.snapshots = snapshots;
    }

    public boolean hasNode() {
        return settings.socket() != null;
    }

    @Override
    public void close() {
        idle.close();
    }

    /** The question is given up if the caller hangs up. */
    <T> T ask(Caller caller, Question<T> question) {
        return seeThrough(caller, node -> Waiting.during(caller, () -> question.to(node)));
    }

    /** The question goes on even if the caller hangs up, so that nothing is left half sent. */
    <T> T seeThrough(Caller caller, Question<T> question) {
        LocalNode asked = new LocalNode(requireNonNull(settings.socket()), network(), settings.timeout(), idle);
        try {
            return turns.during(
                    caller,
                    () -> question.to(asked),
                    () -> new Problem(
                            Problem.Code.UNAVAILABLE, "The server stopped before the node had answered. Try again."));
        } catch (PeerException e) {
            throw unavailable(String.valueOf(e.getMessage()), "Try again shortly.");
        }
    }

    /** The trouble completes a sentence about the node. Its path is for the operator, so only the log has it. */
    Problem unavailable(String trouble, String remedy) {
        if (warnings.isDue()) {
            LOG.warn("Node {} {}. Requests that need it get 503", settings.socket(), trouble);
        }
        return new Problem(
                Problem.Code.NODE_UNAVAILABLE, "The node at this server's --node-socket " + trouble + ". " + remedy);
    }

    /** The handshake needs it, and only the index knows it. */
    private Network network() {
        Network known = network;
        if (known == null) {
            known = snapshots.readUnfinished(Snapshot::network);
            network = known;
        }
        return known;
    }
}
