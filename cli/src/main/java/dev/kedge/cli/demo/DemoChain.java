package dev.kedge.cli.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.network.Network;
import dev.kedge.simulator.chain.Cast;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.simulator.dev.DevChain;
import dev.kedge.simulator.relay.Relay;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** A development chain that keeps time with the clock, grows and forks, behind a node's socket. */
public final class DemoChain implements AutoCloseable {
    public static final String NETWORK = "demo";
    private static final long FUND_ADA = 10_000;

    /** With preview's start and length of an epoch, an SDK that is set to preview gets validity intervals right. */
    private static final Instant START = Instant.parse("2022-10-25T00:00:00Z");

    private static final int EPOCH_LENGTH = 86_400;

    /** Rewards shrink by the share of the expected blocks that are not made, so the network expects few. An epoch has 10k of those. */
    private static final int EXPECTED_SLOTS_PER_BLOCK = 80;

    private static final int SECURITY_PARAMETER = 108;

    /** A delegation first pays at the fourth boundary after it, so the history has several payouts. */
    private static final int HISTORY_EPOCHS = 8;

    private static final int HISTORY_BLOCKS = 400;
    private static final int HISTORY_SLOTS_PER_BLOCK = HISTORY_EPOCHS * EPOCH_LENGTH / HISTORY_BLOCKS;
    private static final int TRANSACTIONS_PER_BLOCK = 10;
    private static final int BLOCKS_PER_FORK = 10;
    /** The relay keeps more blocks than the follower can be behind. */
    private static final int BLOCKS_KEPT = 5_000;

    private final DevChain chain;
    private final Genesis genesis;
    private final Relay relay;
    private final boolean forksEveryTx;
    private final Random random;
    private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
    private final CompletableFuture<Boolean> failure = new CompletableFuture<>();

    private int blocksToFork = BLOCKS_PER_FORK / 2;

    /** With {@code forksEveryTx}, each submitted transaction is rolled back at least once. */
    public DemoChain(long seed, Collection<Address> funded, boolean forksEveryTx, Path socket) throws IOException {
        ChainShape shape = ChainShape.mainnetLike(seed)
                .withStart(START)
                .withMeanTransactions(TRANSACTIONS_PER_BLOCK)
                .withSecurityParameter(SECURITY_PARAMETER)
                .withMeanSlots(EXPECTED_SLOTS_PER_BLOCK)
                .withEpochLength(EPOCH_LENGTH);
        List<Genesis.Fund> funds = funded.stream()
                .distinct()
                .map(address -> new Genesis.Fund(address, BigInteger.valueOf(FUND_ADA * 1_000_000)))
                .toList();
        chain = new DevChain(shape, NETWORK, funds, DemoChain::presentSlot, new TransactionLog());
        genesis = withAHashOfItsOwn(chain.genesis());
        this.forksEveryTx = forksEveryTx;
        random = new Random(seed);
        long now = presentSlot();
        for (long blocksAgo = HISTORY_BLOCKS - 1; blocksAgo >= 0; blocksAgo--) {
            chain.advance(now - 1 - blocksAgo * HISTORY_SLOTS_PER_BLOCK, 0);
        }
        relay = Relay.onSocket(socket, chain.blocks(), genesis.network().magic(), chain);
        schedule();
    }

    public Genesis genesis() {
        return genesis;
    }

    public Cast cast() {
        return chain.cast();
    }

    /** Completes only if the chain stops growing by a fault. */
    public CompletableFuture<Boolean> failure() {
        return failure;
    }

    @Override
    public void close() throws IOException {
        clock.shutdownNow();
        relay.close();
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

    private static long presentSlot() {
        return Duration.between(START, Instant.now()).toSeconds();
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
