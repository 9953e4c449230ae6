package dev.kedge.indexer.follow;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.node.LocalNode;
import dev.kedge.node.NodeAddress;
import dev.kedge.store.write.IndexWriter;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Asks a local node for the protocol parameters once in each epoch. They check the ledger, or stand in for one that is absent. It asks
 * on a thread of its own, so that a slow answer holds up no block.
 */
final class ParameterWatch implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ParameterWatch.class);
    private static final Duration TIMEOUT = Duration.ofMinutes(1);
    private static final Duration SHORTEST_PAUSE = Duration.ofMillis(500);
    private static final Duration LONGEST_PAUSE = Duration.ofMinutes(1);

    private final NodeAddress node;
    private final Network network;
    private final ExecutorService asker = Executors.newSingleThreadExecutor(job -> new Thread(job, "parameters"));
    private @Nullable Future<ProtocolParameters> asked;
    private long storedEpoch = -1;
    private long nextTry = System.nanoTime();
    private Duration pause = SHORTEST_PAUSE;

    /** A relay takes no questions, so for one it does nothing. */
    ParameterWatch(NodeAddress address, Network network) {
        node = address;
        this.network = network;
    }

    /** Stores an answer that has come, and asks if the node has reached a new epoch. It never waits for the node. */
    void attend(BlockRef tip, IndexWriter writer) throws InterruptedException {
        if (asked != null && asked.isDone()) {
            Future<ProtocolParameters> answer = asked;
            asked = null;
            store(answer, writer);
        }
        if (node instanceof NodeAddress.Local socket
                && asked == null
                && network.timeline().epochOf(tip.point().slot()) > storedEpoch
                && System.nanoTime() - nextTry >= 0) {
            asked = asker.submit(new LocalNode(socket, network, TIMEOUT)::parameters);
        }
    }

    boolean awaitsAnswer() {
        return asked != null;
    }

    @Override
    public void close() {
        asker.shutdownNow();
    }

    private void store(Future<ProtocolParameters> answer, IndexWriter writer) throws InterruptedException {
        try {
            ProtocolParameters parameters = answer.get();
            writer.store(parameters);
            storedEpoch = parameters.epoch();
            pause = SHORTEST_PAUSE;
        } catch (ExecutionException e) {
            if (pause.equals(SHORTEST_PAUSE)) {
                LOG.warn(
                        "Cannot store the protocol parameters yet: node {} {}",
                        node,
                        requireNonNull(e.getCause()).getMessage());
            }
            pause = Collections.min(List.of(pause.multipliedBy(2), LONGEST_PAUSE));
        }
        nextTry = System.nanoTime() + pause.toNanos();
    }
}
