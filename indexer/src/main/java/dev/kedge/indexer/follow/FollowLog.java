package dev.kedge.indexer.follow;

import dev.kedge.cardano.Plural;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.node.NodeAddress;
import dev.kedge.store.decoded.ChainLink;
import dev.kedge.store.decoded.DecodedBlock;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells what the follower does, at a pace that a person can read. */
final class FollowLog {
    private static final Logger LOG = LoggerFactory.getLogger(FollowLog.class);
    private static final Duration BETWEEN_LINES = Duration.ofSeconds(10);
    private static final Duration BETWEEN_REPEATS = Duration.ofMinutes(1);

    private final FollowMeters meters;
    private final Map<String, Long> lastSaid = new HashMap<>();
    private long lastLine = System.nanoTime();
    private long blocks;
    private long transactions;
    private long commits;
    private boolean atTip;

    FollowLog(FollowMeters meters) {
        this.meters = meters;
    }

    void connected(NodeAddress node, BlockRef tip) {
        String line = "Following " + node;
        if (isNews(line)) {
            LOG.info("{}, whose tip is at height {}", line, tip.height());
        }
    }

    void committed(List<DecodedBlock> batch, BlockRef node) {
        commits++;
        blocks += batch.size();
        long inBatch =
                batch.stream().mapToLong(block -> block.transactionCount()).sum();
        transactions += inBatch;
        meters.committed(batch.size(), inBatch);
        long height = batch.get(batch.size() - 1).header().height();
        long elapsed = System.nanoTime() - lastLine;
        boolean arrived = !atTip && height >= node.height();
        if (!arrived && elapsed < (atTip ? BETWEEN_REPEATS : BETWEEN_LINES).toNanos()) {
            return;
        }
        atTip = height >= node.height();
        if (atTip) {
            LOG.info(String.format(
                    Locale.ROOT,
                    "At the tip, height %,d (+%s, +%s)",
                    height,
                    Plural.of(blocks, "block"),
                    Plural.of(transactions, "transaction")));
        } else {
            LOG.info(String.format(
                    Locale.ROOT,
                    "Catching up: height %,d of %,d (%.1f%%), %,.0f blocks/s, %,.0f transactions/s",
                    height,
                    node.height(),
                    100.0 * height / node.height(),
                    blocks * 1e9 / elapsed,
                    transactions * 1e9 / elapsed));
        }
        lastLine += elapsed;
        blocks = 0;
        transactions = 0;
    }

    void rolledBack(long depth, ChainLink fork, ChainLink head) {
        meters.rolledBack(depth);
        LOG.info("Rolled back {} to {}; now at height {}", Plural.of(depth, "block"), fork, head.height());
    }

    void trouble(String message) {
        // A node that is catching up says the same with another number each time.
        if (isNews(message.replaceAll("height \\d+", ""))) {
            LOG.warn("{}", message);
        }
    }

    void note(String message) {
        if (isNews(message)) {
            LOG.info("{}", message);
        }
    }

    long commits() {
        return commits;
    }

    private boolean isNews(String line) {
        long now = System.nanoTime();
        lastSaid.values().removeIf(said -> now - said > BETWEEN_REPEATS.toNanos());
        return lastSaid.putIfAbsent(line, now) == null;
    }
}
