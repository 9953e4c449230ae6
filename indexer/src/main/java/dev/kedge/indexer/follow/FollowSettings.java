package dev.kedge.indexer.follow;

import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.network.Network;
import dev.kedge.node.NodeAddress;
import dev.kedge.node.Timeouts;
import dev.kedge.store.decoded.Batch;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What to follow, and how.
 *
 * @param nodes tried in turn
 * @param genesis asked for only if the index is empty
 * @param force whether a fork may be deeper than k
 * @param longestPause between two tries, which never end
 * @param longestBatch far from the tip, a batch that fills slowly is committed at this age
 * @param keys for an empty index to keep
 * @param history how much chain time keeps its transactions; null to prune nothing
 * @param offers whether the pending transactions go to the node
 * @param apiUrl where this process takes transactions, for the servers that cannot
 */
public record FollowSettings(
        List<NodeAddress> nodes,
        Network network,
        Supplier<Genesis> genesis,
        Since since,
        boolean force,
        Supplier<Timeouts> timeouts,
        Duration longestPause,
        long batchBytes,
        Duration longestBatch,
        MatchedKeys keys,
        @Nullable Duration history,
        boolean offers,
        @Nullable String apiUrl) {

    public static FollowSettings standard(
            List<NodeAddress> nodes, Network network, Supplier<Genesis> genesis, Since since, boolean force) {
        return new FollowSettings(
                nodes,
                network,
                genesis,
                since,
                force,
                Timeouts::standard,
                Duration.ofSeconds(15),
                Batch.DEFAULT_BYTES,
                Duration.ofSeconds(2),
                MatchedKeys.EVERYTHING,
                null,
                true,
                null);
    }

    void requireWithinK(long forkDepth) {
        if (forkDepth > network.securityParameter() && !force) {
            throw RefusedChainException.deeperThanK(network);
        }
    }

    public FollowSettings matching(MatchedKeys wanted) {
        return new FollowSettings(
                nodes,
                network,
                genesis,
                since,
                force,
                timeouts,
                longestPause,
                batchBytes,
                longestBatch,
                wanted,
                history,
                offers,
                apiUrl);
    }

    public FollowSettings keeping(@Nullable Duration wanted) {
        return new FollowSettings(
                nodes,
                network,
                genesis,
                since,
                force,
                timeouts,
                longestPause,
                batchBytes,
                longestBatch,
                keys,
                wanted,
                offers,
                apiUrl);
    }

    public FollowSettings servingAt(@Nullable String url) {
        return new FollowSettings(
                nodes,
                network,
                genesis,
                since,
                force,
                timeouts,
                longestPause,
                batchBytes,
                longestBatch,
                keys,
                history,
                offers,
                url);
    }
}
