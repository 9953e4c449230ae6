package dev.kedge.cli.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.network.Network;
import dev.kedge.simulator.chain.Cast;
import dev.kedge.simulator.dev.DevChain;
import dev.kedge.simulator.relay.Relay;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collection;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** A development chain that keeps time with the clock, grows and forks, behind a node's socket and a relay. */
public final class DemoChain implements AutoCloseable {
    public static final String NETWORK = "demo";
    private static final int BLOCKS_PER_FORK = 10;
    /** The relay keeps more blocks than the follower can be behind. */
    private static final int BLOCKS_KEPT = 5_000;

    private final DemoNetwork network;
    private final DevChain chain;
    private final Genesis genesis;
    private final Relay relay;
    private final Relay overTcp;
    private final Path config;
    private final boolean forksEveryTx;
    private final Random random;
    private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
    private final CompletableFuture<Boolean> failure = new CompletableFuture<>();

    private int blocksToFork = BLOCKS_PER_FORK / 2;

    /** With {@code forksEveryTx}, each submitted transaction is rolled back at least once. */
    public DemoChain(DemoNetwork network, long seed, Collection<Address> funded, boolean forksEveryTx, Path socket)
            throws IOException {
        this.network = network;
        chain = network.newChain(seed, funded, this::presentSlot);
        genesis = withAHashOfItsOwn(chain.genesis());
        this.forksEveryTx = forksEveryTx;
        random = new Random(seed);
        relay = Relay.onSocket(socket, chain.blocks(), genesis.network().magic(), chain);
        overTcp = Relay.onPort(0, chain.blocks(), genesis.network().magic(), chain);
        config = chain.writeConfig(socket.resolveSibling("config"));
        schedule();
    }

    public Genesis genesis() {
        return genesis;
    }

    public Cast cast() {
        return chain.cast();
    }

    /** The options with which another Kedge follows this chain as it would a public relay. */
    public String optionsToFollow() {
        return "--relay " + overTcp.address() + " --node-config " + config;
    }

    /** Completes only if the chain stops growing by a fault. */
    public CompletableFuture<Boolean> failure() {
        return failure;
    }

    @Override
    public void close() throws IOException {
        clock.shutdownNow();
        try (overTcp) {
            relay.close();
        }
    }

    /** Each demo is a new chain, even with the same seed. Its genesis hash is how a cursor that an earlier one gave out is told apart. */
    private static Genesis withAHashOfItsOwn(Genesis seeded) {
        Network network = seeded.network();
        return new Genesis(
                new Network(
                        network.name(),
                        network.magic(),
                        Hash.of(UUID.randomUUID().toString().getBytes(UTF_8)),
                        network.addressNetworkId(),
                        network.securityParameter(),
                        network.timeline()),
                seeded.funds(),
                seeded.staking(),
                seeded.parameters(),
                seeded.ledger());
    }

    private long presentSlot() {
        return network.slotAt(Instant.now());
    }

    private void schedule() {
        var unused = clock.schedule(this::step, 1 + random.nextInt(2), TimeUnit.SECONDS);
    }

    private void step() {
        try {
            long now = presentSlot();
            if (now > chain.tipSlot()) {
                chain.advance(now, nextForkDepth());
                chain.blocks().forgetAllBut(BLOCKS_KEPT);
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
        boolean forced = forksEveryTx && chain.isLastChanceToUndo();
        if (--blocksToFork > 0 && !forced) {
            return 0;
        }
        blocksToFork = BLOCKS_PER_FORK / 2 + random.nextInt(BLOCKS_PER_FORK + 1);
        return forced ? DevChain.DEEPEST_FORK : 1 + random.nextInt(DevChain.DEEPEST_FORK);
    }
}
