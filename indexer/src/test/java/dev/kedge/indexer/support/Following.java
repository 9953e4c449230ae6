package dev.kedge.indexer.support;

import static org.awaitility.Awaitility.await;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.indexer.follow.FollowSettings;
import dev.kedge.indexer.follow.Follower;
import dev.kedge.indexer.follow.Since;
import dev.kedge.node.NodeAddress;
import dev.kedge.node.Timeouts;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.simulator.relay.Relay;
import dev.kedge.store.blocks.StoredBlocks;
import dev.kedge.store.network.SyncState;
import dev.kedge.store.sql.Sessions;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import org.awaitility.core.ConditionFactory;
import org.awaitility.pollinterval.PollInterval;
import org.jooq.DSLContext;

/** Starts followers that retry at once, and waits for them. */
public final class Following {
    private final Genesis genesis;
    private final List<NodeAddress> nodes;
    private final AtomicInteger tries = new AtomicInteger();
    private Since since = new Since.Origin();
    private boolean force;
    private boolean offers;
    private Duration history;
    private MatchedKeys keys = MatchedKeys.EVERYTHING;
    private MeterRegistry meters = new SimpleMeterRegistry();
    private Timeouts timeouts = Timeouts.standard();
    private long batchBytes = 4 << 20;
    private Duration longestBatch = Duration.ofSeconds(2);

    public Following(Genesis genesis, Relay... relays) {
        this.genesis = genesis;
        this.nodes = Arrays.stream(relays).map(TestNode::addressOf).toList();
    }

    public static Following of(TestNode node) {
        return new Following(node.genesis(), node.relay);
    }

    public Following since(Since start) {
        since = start;
        return this;
    }

    public Following matching(MatchedKeys wanted) {
        keys = wanted;
        return this;
    }

    public Following keeping(Duration time) {
        history = time;
        return this;
    }

    public Following offering() {
        offers = true;
        return this;
    }

    public Following forced() {
        force = true;
        return this;
    }

    public Following timeouts(Timeouts limits) {
        timeouts = limits;
        return this;
    }

    public Following batchBytes(long bytes) {
        batchBytes = bytes;
        return this;
    }

    public Following longestBatch(Duration age) {
        longestBatch = age;
        return this;
    }

    public Following meteredIn(MeterRegistry registry) {
        meters = registry;
        return this;
    }

    public Follower into(TestWriter index) {
        index.closeWriter();

        return Follower.start(
                index.url,
                new FollowSettings(
                        nodes,
                        genesis.network(),
                        () -> genesis,
                        since,
                        force,
                        this::timeoutsOfATry,
                        Duration.ofMillis(20),
                        batchBytes,
                        longestBatch,
                        keys,
                        history,
                        offers,
                        null),
                meters);
    }

    /** How often its followers have set out to connect to a node. */
    public int tries() {
        return tries.get();
    }

    private Timeouts timeoutsOfATry() {
        tries.incrementAndGet();
        return timeouts;
    }

    public static Optional<Hash> tipOf(DatabaseUrl url) {
        return Sessions.read(url, Following::tipIn);
    }

    private static Optional<Hash> tipIn(DSLContext sql) {
        return new StoredBlocks(sql)
                .tip()
                .filter(tip -> SyncState.read(sql).indexesToBuild() == 0)
                .map(BlockRef::hash);
    }

    /** It looks less and less often, and leaves the cores to the follower. */
    public static void awaitTip(DatabaseUrl url, Hash hash) {
        PollInterval growing = (looks, last) -> Duration.ofMillis(Math.min(250, 10L * looks));
        Sessions.read(url, sql -> patiently().pollInterval(growing).until(() -> tipIn(sql), Optional.of(hash)::equals));
    }

    public static void eventually(Callable<Boolean> condition) {
        patiently().pollInterval(Duration.ofMillis(10)).until(condition);
    }

    private static ConditionFactory patiently() {
        return await().atMost(Duration.ofMinutes(2)).pollDelay(Duration.ZERO).pollInSameThread();
    }
}
