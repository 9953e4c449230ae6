package dev.kedge.indexer.follow;

import dev.kedge.cardano.KedgeException;
import dev.kedge.cardano.block.UnknownEraException;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.indexer.node.NodeClient;
import dev.kedge.node.NodeAddress;
import dev.kedge.node.PeerException;
import dev.kedge.postgres.DatabaseException;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.store.blocks.StoredChain;
import dev.kedge.store.decoded.BadBlockException;
import dev.kedge.store.write.IndexWriter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the index in step with a node. Whatever goes wrong, it tries again, with the next node, for ever. */
public final class Follower implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Follower.class);
    private static final Duration SHORTEST_PAUSE = Duration.ofMillis(100);

    /** A writer that is silent for this long is frozen, and another should take over. */
    private static final Duration LONGEST_FREEZE = Duration.ofSeconds(30);

    /** A writer cannot report while it waits for a node to connect and to find the intersection. */
    private static final Duration LONGEST_INTERSECTION = Duration.ofMinutes(5);

    private final DatabaseUrl database;
    private final FollowSettings settings;
    private final FollowLog log;
    private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
    private final CompletableFuture<Boolean> caughtUp = new CompletableFuture<>();
    private final Thread thread = new Thread(this::run, "follow");
    private volatile @Nullable IndexWriter writing;
    private volatile boolean closed;
    private @Nullable NodeProgress lastProgress;
    private int failures;
    private int badTries;

    private Follower(DatabaseUrl database, FollowSettings settings, MeterRegistry meters) {
        log = new FollowLog(new FollowMeters(meters, () -> writing != null));
        this.database = database;
        this.settings = settings;
    }

    public static Follower start(DatabaseUrl database, FollowSettings settings, MeterRegistry meters) {
        Follower follower = new Follower(database, settings, meters);
        follower.thread.start();
        return follower;
    }

    /** Completes once it is closed, or exceptionally if its thread has died. */
    public CompletableFuture<Boolean> ended() {
        return ended;
    }

    /** Completes when the index has first reached a node's tip, and can be served. */
    public CompletableFuture<Boolean> caughtUp() {
        return caughtUp;
    }

    public boolean isWriter() {
        return writing != null;
    }

    /** A commit under way is either finished or undone. */
    @Override
    public void close() throws InterruptedException {
        closed = true;
        while (thread.isAlive()) {
            thread.interrupt();
            IndexWriter writer = writing;
            if (writer != null) {
                writer.cancel();
            }
            thread.join(200);
        }
    }

    private void run() {
        try {
            while (!closed) {
                writeWhileAble();
                Thread.sleep(nextPause().toMillis());
            }
        } catch (InterruptedException stopped) {
            LOG.debug("Stopped");
        } catch (RuntimeException | Error e) {
            ended.completeExceptionally(e);
        } finally {
            ended.complete(true);
        }
    }

    private void writeWhileAble() throws InterruptedException {
        try (IndexWriter writer =
                IndexWriter.tryOpen(database, Duration.ofSeconds(1)).orElse(null)) {
            if (writer == null) {
                log.note("Another Kedge is writing to this index. This one will take over if it stops");
                failures = 0;
                return;
            }
            writing = writer;

            tryNodesInTurn(writer);
        } catch (KedgeException e) {
            if (!closed) {
                log.trouble(e.getMessage() + " Trying again.");
            }
        } finally {
            writing = null;
        }
    }

    private void tryNodesInTurn(IndexWriter writer) throws InterruptedException {
        try {
            for (int turn = 0; !closed; turn++) {
                tryNode(settings.nodes().get(turn % settings.nodes().size()), writer);
                // Every node gets its turn before the pause.
                long pause =
                        (turn + 1) % settings.nodes().size() == 0 ? nextPause().toMillis() : 0;
                pause(pause, writer);
            }
        } catch (DatabaseException e) {
            // A write that is refused, as on a full disk, may leave room to say why.
            if (!closed && !e.isLostConnection()) {
                writer.report().fault(String.valueOf(e.getMessage()));
            }
            throw e;
        }
    }

    /** The writer goes on reporting, so that health blames the nodes. */
    private static void pause(long millis, IndexWriter writer) throws InterruptedException {
        long left = millis;
        do {
            writer.report().beat();
            long step = Math.min(left, NodeFeed.BETWEEN_BEATS.toMillis());
            Thread.sleep(step);
            left -= step;
        } while (left > 0);
    }

    private void tryNode(NodeAddress node, IndexWriter writer) throws InterruptedException {
        writer.origin().ifPresent(origin -> origin.require(settings.network()));
        writer.match(settings.keys());
        writer.pruner().keep(settings.history());
        long commitsBefore = log.commits();
        writer.yieldAfter(LONGEST_INTERSECTION);
        try (NodeClient client =
                new NodeClient(node, settings.network(), settings.timeouts().get(), writer.keys())) {
            Intersection.Found found = new Intersection(writer, client, settings).find();
            writer.yieldAfter(LONGEST_FREEZE);
            log.connected(node, found.tip());

            lastProgress = new NodeProgress(
                            settings.network(), writer.read(StoredChain::firstSlot), found.tip(), Instant.now())
                    .after(lastProgress);
            NodeFeed feed = new NodeFeed(writer, settings, log, found, lastProgress, () -> caughtUp.complete(true));
            try (ParameterWatch parameters = new ParameterWatch(node, settings.network());
                    Offers offers = settings.offers() ? new Offers(database, node, settings) : null) {
                feed.follow(client, parameters, () -> closed);
            }
        } catch (PeerException e) {
            log.trouble("Node " + node + " " + e.getMessage() + ".");
        } catch (CborException | BadBlockException e) {
            log.trouble("Dropped node " + node + ", which sent what cannot be right: " + e.getMessage() + ".");
            // One node may be at fault. When all are, twice over, waiting will not help.
            if (log.commits() == commitsBefore
                    && ++badTries >= 2 * settings.nodes().size()) {
                stopAt(
                        "no node sends a next block that can be indexed: " + e.getMessage()
                                + ". Check the nodes and the network.",
                        writer);
            }
        } catch (UnknownEraException | RefusedChainException e) {
            log.trouble("Following " + node + ", " + e.getMessage());
            stopAt(String.valueOf(e.getMessage()), writer);
            if (e instanceof UnknownEraException) {
                // No node can take this version any further.
                writer.firstSync().end();
            }
        } catch (KedgeException e) {
            throw e;
        } catch (RuntimeException e) {
            LOG.error("This is a fault in Kedge; please report it. Following goes on", e);
            stopAt("Kedge has failed on the next block. Its log has the cause; please report it.", writer);
        } finally {
            if (log.commits() > commitsBefore) {
                failures = 0;
                badTries = 0;
            }
        }
    }

    /** The chain goes no further for now, so health should say why, and an index that is short or nearly whole should be served. */
    private static void stopAt(String fault, IndexWriter writer) {
        writer.report().fault(fault);
        writer.firstSync().endUnlessFarToGo();
    }

    private Duration nextPause() {
        long longest =
                Math.min(settings.longestPause().toMillis(), SHORTEST_PAUSE.toMillis() << Math.min(failures++, 20));
        // It is random, so that the clients of a node that restarts do not all return at once.
        return Duration.ofMillis(ThreadLocalRandom.current().nextLong(longest / 2, longest + 1));
    }
}
