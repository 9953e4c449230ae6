package dev.kedge.indexer.follow;

import dev.kedge.cardano.KedgeException;
import dev.kedge.cardano.block.UnknownEraException;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.indexer.node.ChainEvent;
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
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the index in step with a node. Whatever goes wrong, it tries again, with the next node, for ever. */
public final class Follower implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Follower.class);
    private static final Duration SHORTEST_PAUSE = Duration.ofMillis(100);
    private static final Duration BETWEEN_BEATS = Duration.ofSeconds(1);

    /** At whether the node has given its parameters. */
    private static final Duration BETWEEN_LOOKS = Duration.ofMillis(20);

    /** A writer that is silent for this long is frozen, and another should take over. */
    private static final Duration LONGEST_FREEZE = Duration.ofSeconds(30);

    /** It cannot report while it waits for a node to connect and to find the intersection. */
    private static final Duration LONGEST_INTERSECTION = Duration.ofMinutes(5);

    private static final int NEAR_TIP = 5;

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

    /** An upgrade goes on while no node can be reached. */
    private void pause(long millis, IndexWriter writer) throws InterruptedException {
        long end = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
        do {
            writer.report().beat();
            writer.upgrade().advance(settings.batchBytes());
            long left = writer.upgrade().isFilling() ? 0 : TimeUnit.NANOSECONDS.toMillis(end - System.nanoTime());
            Thread.sleep(Math.max(0, Math.min(left, BETWEEN_BEATS.toMillis())));
        } while (System.nanoTime() - end < 0);
    }

    private void tryNode(NodeAddress node, IndexWriter writer) throws InterruptedException {
        writer.origin().ifPresent(origin -> origin.require(settings.network()));
        writer.match(settings.keys());
        long commitsBefore = log.commits();
        writer.yieldAfter(LONGEST_INTERSECTION);
        try (NodeClient client =
                new NodeClient(node, settings.network(), settings.timeouts().get(), writer.keys())) {
            Intersection.Found found = new Intersection(writer, client, settings).find();
            writer.yieldAfter(LONGEST_FREEZE);
            log.connected(node, found.tip());

            try (ParameterWatch parameters = new ParameterWatch(node, settings.network())) {
                follow(client, parameters, writer, found);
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
                writer.endFirstSync();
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
        writer.endFirstSyncUnlessFarToGo();
    }

    private void follow(NodeClient client, ParameterWatch parameters, IndexWriter writer, Intersection.Found found)
            throws InterruptedException {
        Pending pending = new Pending(writer, settings, log);
        BlockRef tip = found.tip();
        boolean mayRestartFirstSync = found.longWayAhead();
        boolean heardAll = false;
        boolean inFirstSync = writer.isInFirstSync();
        NodeProgress node = new NodeProgress(
                        settings.network(), writer.read(StoredChain::firstSlot), tip, Instant.now())
                .after(lastProgress);
        lastProgress = node;
        try (EventQueue events = new EventQueue(client, settings.batchBytes())) {
            for (long due = System.nanoTime(), beat = due; !closed; ) {
                writer.report().hear(tip, client.quiet());
                if (System.nanoTime() - beat >= 0) {
                    writer.report().beat();
                    beat = System.nanoTime() + BETWEEN_BEATS.toNanos();
                }
                parameters.attend(tip, writer);
                node.hear(tip, Instant.now());
                boolean tipIsTheChains = !inFirstSync || node.isSynced(Instant.now(), heardAll);
                if (pending.isFull() || (tipIsTheChains && pending.isWithin(0, tip)) || System.nanoTime() - due >= 0) {
                    pending.commit(tip);
                    due = System.nanoTime() + settings.longestBatch().toNanos();
                    if (tipIsTheChains && pending.isWithin(NEAR_TIP, tip)) {
                        if (inFirstSync) {
                            writer.endFirstSync();
                            inFirstSync = false;
                        }
                        caughtUp.complete(true);
                    }
                }
                // New blocks come first, and an upgrade gets the time between them.
                long idle =
                        writer.upgrade().isFilling() ? 0 : Math.min(due - System.nanoTime(), beat - System.nanoTime());
                ChainEvent event = events.poll(
                        Duration.ofNanos(parameters.awaitsAnswer() ? Math.min(idle, BETWEEN_LOOKS.toNanos()) : idle));
                heardAll = event == null;
                if (event == null) {
                    writer.upgrade().advance(settings.batchBytes());
                } else if (event instanceof ChainEvent.Forward forward) {
                    pending.forward(forward.block(), forward.tip());
                    // Not before a block has been stored, or an index that is stuck would go unserved at every try.
                    if (mayRestartFirstSync) {
                        pending.commit(forward.tip());
                        writer.restartFirstSyncIfShort();
                        inFirstSync = writer.isInFirstSync();
                        mayRestartFirstSync = false;
                    }
                } else if (event instanceof ChainEvent.Backward backward) {
                    pending.backward(backward.point(), backward.tip());
                }
                tip = event == null ? tip : event.tip();
            }
        } catch (PeerException | CborException | BadBlockException | UnknownEraException e) {
            // What came before the trouble has been checked, and is as good as any.
            pending.commit(tip);
            throw e;
        }
    }

    private Duration nextPause() {
        long longest =
                Math.min(settings.longestPause().toMillis(), SHORTEST_PAUSE.toMillis() << Math.min(failures++, 20));
        // Spread out, so that the clients of a node that restarts do not all return at once.
        return Duration.ofMillis(ThreadLocalRandom.current().nextLong(longest / 2, longest + 1));
    }
}
