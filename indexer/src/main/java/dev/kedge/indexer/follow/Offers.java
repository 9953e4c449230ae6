package dev.kedge.indexer.follow;

import dev.kedge.cardano.LogText;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.node.LocalNode;
import dev.kedge.node.NodeAddress;
import dev.kedge.node.PeerException;
import dev.kedge.node.RelayOffers;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.store.pending.Backlog;
import dev.kedge.store.pending.Outbox;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** Offers the pending transactions to the node that the writer follows, for as long as it does. It has a thread and connections of its own. */
final class Offers implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Offers.class);
    private static final Duration LASTING = Duration.ofMinutes(2);
    private static final int FAILURES_TO_A_WARNING = 20;
    private static final Duration BETWEEN_LOOKS = Duration.ofMillis(50);

    private final DatabaseUrl database;
    private final NodeAddress node;
    private final FollowSettings settings;
    private final Thread thread = new Thread(this::run, "offer");

    Offers(DatabaseUrl database, NodeAddress node, FollowSettings settings) {
        this.database = database;
        this.node = node;
        this.settings = settings;
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void close() {
        thread.interrupt();
    }

    private void run() {
        try {
            for (int failures = 0; ; failures++) {
                long start = System.nanoTime();
                try (Outbox outbox = new Outbox(database, settings.apiUrl())) {
                    if (node instanceof NodeAddress.Local socket) {
                        submitTo(socket, outbox);
                    } else {
                        offerToRelay(outbox);
                    }
                } catch (RuntimeException e) {
                    failures = System.nanoTime() - start > LASTING.toNanos() ? 0 : failures;
                    // The follower reports a node or a database that is gone, and then ends this thread.
                    LOG.atLevel(failures % FAILURES_TO_A_WARNING == 3 ? Level.WARN : Level.DEBUG)
                            .log(
                                    "Pending transactions cannot be offered to node {}: {}. Trying again",
                                    node,
                                    LogText.of(String.valueOf(e.getMessage())));
                }
                Thread.sleep(Math.min(settings.longestPause().toMillis(), 500L << Math.min(failures, 10)));
            }
        } catch (InterruptedException closed) {
            LOG.debug("No longer offering to node {}", node);
        }
    }

    private void offerToRelay(Outbox outbox) throws InterruptedException {
        try (RelayOffers relay =
                RelayOffers.open(node, settings.network(), settings.timeouts().get())) {
            while (true) {
                relay.attend(BETWEEN_LOOKS, most -> outbox.next(most, RelayOffers.Offer::new));
            }
        }
    }

    /** A refusal tells nothing here: a node also refuses what it has already, and what has just got into a block. */
    private void submitTo(NodeAddress.Local socket, Outbox outbox) throws InterruptedException {
        while (true) {
            for (Span tx : outbox.next(Backlog.PLACES, (era, hash, cbor) -> cbor)) {
                LocalNode.Verdict verdict = new LocalNode(
                                socket,
                                settings.network(),
                                settings.timeouts().get().fetch())
                        .submit(tx.copy());
                if (verdict instanceof LocalNode.Verdict.Unknown unknown) {
                    throw new PeerException(unknown.trouble());
                }
            }
            Thread.sleep(BETWEEN_LOOKS.toMillis());
        }
    }
}
