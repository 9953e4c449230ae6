package dev.kedge.indexer.follow;

import dev.kedge.cardano.block.UnknownEraException;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.indexer.node.ChainEvent;
import dev.kedge.indexer.node.NodeClient;
import dev.kedge.node.PeerException;
import dev.kedge.store.decoded.BadBlockException;
import dev.kedge.store.write.IndexWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.function.BooleanSupplier;

/** Takes what one connection to a node sends after the intersection, and decides when it is committed. */
final class NodeFeed {
    static final Duration BETWEEN_BEATS = Duration.ofSeconds(1);

    /** How often to look whether the node has given its parameters. */
    private static final Duration BETWEEN_LOOKS = Duration.ofMillis(20);

    private static final int NEAR_TIP = 5;

    private final IndexWriter writer;
    private final FollowSettings settings;
    private final Pending pending;
    private final NodeProgress progress;
    private final Runnable onCaughtUp;
    private BlockRef tip;
    private boolean inFirstSync;
    private boolean mayRestartFirstSync;
    private boolean hasMoreToPrune;
    private long nextCommit = System.nanoTime();
    private long nextBeat = nextCommit;

    NodeFeed(
            IndexWriter writer,
            FollowSettings settings,
            FollowLog log,
            Intersection.Found found,
            NodeProgress progress,
            Runnable onCaughtUp) {
        this.writer = writer;
        this.settings = settings;
        this.progress = progress;
        this.onCaughtUp = onCaughtUp;
        pending = new Pending(writer, settings, log);
        tip = found.tip();
        inFirstSync = writer.firstSync().isUnderWay();
        mayRestartFirstSync = found.longWayAhead();
    }

    /** Returns only when it is stopped. Trouble with the node is thrown. */
    void follow(NodeClient client, ParameterWatch parameters, BooleanSupplier stopped) throws InterruptedException {
        try (EventQueue events = new EventQueue(client, settings.batchBytes())) {
            for (boolean heardAll = false; !stopped.getAsBoolean(); ) {
                report(client.quiet());
                parameters.attend(tip, writer);
                commitIfDue(heardAll);
                // A backlog is pruned while no block is waiting.
                hasMoreToPrune = hasMoreToPrune && (!heardAll || writer.pruner().stepIfDue());
                long idle = hasMoreToPrune ? 0 : Math.min(nextCommit - System.nanoTime(), nextBeat - System.nanoTime());
                ChainEvent event = events.poll(
                        Duration.ofNanos(parameters.awaitsAnswer() ? Math.min(idle, BETWEEN_LOOKS.toNanos()) : idle));
                heardAll = event == null;
                if (event != null) {
                    take(event);
                }
            }
        } catch (PeerException | CborException | BadBlockException | UnknownEraException e) {
            // What came before the trouble has been checked, and is as good as any.
            pending.commit(tip);
            throw e;
        }
    }

    private void report(Duration nodeQuiet) {
        writer.report().hear(tip, nodeQuiet);
        if (System.nanoTime() - nextBeat >= 0) {
            writer.report().beat();
            nextBeat = System.nanoTime() + BETWEEN_BEATS.toNanos();
        }
    }

    private void commitIfDue(boolean heardAll) {
        progress.hear(tip, Instant.now());
        boolean tipIsTheChains = !inFirstSync || progress.isSynced(Instant.now(), heardAll);
        if (pending.isFull() || (tipIsTheChains && pending.isWithin(0, tip)) || System.nanoTime() - nextCommit >= 0) {
            pending.commit(tip);
            if (inFirstSync) {
                writer.pruner().catchUp();
            } else {
                hasMoreToPrune = writer.pruner().stepIfDue();
            }
            nextCommit = System.nanoTime() + settings.longestBatch().toNanos();
            if (tipIsTheChains && pending.isWithin(NEAR_TIP, tip)) {
                if (inFirstSync) {
                    writer.firstSync().end();
                    inFirstSync = false;
                }
                onCaughtUp.run();
            }
        }
    }

    private void take(ChainEvent event) {
        if (event instanceof ChainEvent.Forward forward) {
            pending.forward(forward.block(), forward.tip());
            // A block is stored first, or an index that is stuck would go unserved at every try.
            if (mayRestartFirstSync) {
                pending.commit(forward.tip());
                writer.firstSync().restartIfShort();
                inFirstSync = writer.firstSync().isUnderWay();
                mayRestartFirstSync = false;
            }
        } else if (event instanceof ChainEvent.Backward backward) {
            pending.backward(backward.point(), backward.tip());
        }
        tip = event.tip();
    }
}
