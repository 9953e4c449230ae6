package dev.kedge.api.node;

import static java.util.Objects.requireNonNull;

import dev.kedge.api.http.Problem;
import dev.kedge.api.http.WarningThrottle;
import dev.kedge.cardano.network.Network;
import dev.kedge.node.LocalNode;
import dev.kedge.node.PeerException;
import dev.kedge.query.snapshot.Snapshot;
import dev.kedge.query.snapshot.Snapshots;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The requests' way to the node. It lets a few through at once, and turns the node's troubles into {@link Problem}s. */
public final class NodeGateway {
    private static final Logger LOG = LoggerFactory.getLogger(NodeGateway.class);

    /** Each holds one of the server's threads. */
    private static final int MOST_AT_ONCE = 32;

    interface Question<T> {
        T to(LocalNode node) throws InterruptedException;
    }

    private final NodeSettings settings;
    private final Snapshots snapshots;
    private final Semaphore turns = new Semaphore(MOST_AT_ONCE, true);
    private final WarningThrottle warnings = new WarningThrottle();
    private volatile @Nullable Network network;

    public NodeGateway(NodeSettings settings, Snapshots snapshots) {
        this.settings = settings;
        this.snapshots = snapshots;
    }

    public boolean hasNode() {
        return settings.socket() != null;
    }

    /** The purpose completes "no node to". */
    public void requireNode(String purpose) {
        if (!hasNode()) {
            throw new Problem(
                    Problem.Code.NO_NODE,
                    "This server has no node to " + purpose + ". Its operator must start it with --node-socket PATH.");
        }
    }

    <T> T ask(Question<T> question) {
        LocalNode asked = new LocalNode(requireNonNull(settings.socket()), network(), settings.timeout());
        try {
            if (!turns.tryAcquire(1, TimeUnit.SECONDS)) {
                throw new Problem(
                        Problem.Code.OVERLOADED, "Too many requests are waiting for the node. Try again shortly.");
            }
            try {
                return question.to(asked);
            } finally {
                turns.release();
            }
        } catch (PeerException e) {
            throw unavailable(String.valueOf(e.getMessage()), "Try again shortly.");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new Problem(Problem.Code.UNAVAILABLE, "The server stopped before the node had answered. Try again.");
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
