package dev.kedge.cli.demo;

import dev.kedge.api.demo.DemoControls;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.simulator.dev.DevChain;
import java.math.BigInteger;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** Makes a development chain keep time with the clock, grow and fork. */
public final class DemoChain implements DemoControls, AutoCloseable {
    public static final String NETWORK = "demo";

    private static final int BLOCKS_PER_FORK = 10;

    /** The relay keeps more blocks than the follower can be behind. */
    private static final int BLOCKS_KEPT = 5_000;

    private final DemoNetwork network;
    private final DemoNode node;
    private final boolean forksEveryTx;
    private final Random random;
    private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
    private final CompletableFuture<Boolean> failure = new CompletableFuture<>();
    private int blocksToFork = BLOCKS_PER_FORK / 2;

    /** With {@code forksEveryTx}, each submitted transaction is rolled back at least once. */
    public DemoChain(DemoNetwork network, DemoNode node, long seed, boolean forksEveryTx) {
        this.network = network;
        this.node = node;
        this.forksEveryTx = forksEveryTx;
        random = new Random(seed);
        schedule();
    }

    /** Completes only if the chain stops growing by a fault. */
    public CompletableFuture<Boolean> failure() {
        return failure;
    }

    @Override
    public Hash fund(Address address, long lovelace, Map<AssetId, BigInteger> assets) {
        return node.fund(address, lovelace, assets);
    }

    @Override
    public void close() {
        clock.shutdownNow();
    }

    private void schedule() {
        var unused = clock.schedule(this::step, 1 + random.nextInt(2), TimeUnit.SECONDS);
    }

    private void step() {
        try {
            long now = network.presentSlot();
            if (now > node.chain().tipSlot()) {
                node.chain().advance(now, nextForkDepth());
                node.chain().blocks().forgetAllBut(BLOCKS_KEPT);
            }
            schedule();
        } catch (RuntimeException e) {
            if (!clock.isShutdown()) {
                failure.completeExceptionally(e);
            }
        }
    }

    /** Gives 0 when no fork is due. */
    private int nextForkDepth() {
        boolean forced = forksEveryTx && node.chain().isLastChanceToUndo();
        if (--blocksToFork > 0 && !forced) {
            return 0;
        }
        blocksToFork = BLOCKS_PER_FORK / 2 + random.nextInt(BLOCKS_PER_FORK + 1);
        return forced ? DevChain.DEEPEST_FORK : 1 + random.nextInt(DevChain.DEEPEST_FORK);
    }
}
