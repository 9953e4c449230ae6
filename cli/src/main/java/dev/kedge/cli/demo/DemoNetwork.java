package dev.kedge.cli.demo;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.simulator.dev.DevChain;
import dev.kedge.simulator.dev.Faucet;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.stream.Stream;

/** The calendar of the demo's chain, whose slots are seconds, and the history that it starts with. */
public record DemoNetwork(Instant start, int epochLength) {
    /** With preview's start and length of an epoch, an SDK that is set to preview gets validity intervals right. */
    public static final DemoNetwork LIKE_PREVIEW = new DemoNetwork(Instant.parse("2022-10-25T00:00:00Z"), 86_400);

    /** The simulated voters need about half of this to vote on a proposal. */
    public static final int SHORTEST_EPOCH = 60;

    private static final long FUND_ADA = 10_000;
    private static final int SECURITY_PARAMETER = 108;
    private static final int TRANSACTIONS_PER_BLOCK = 10;

    /** Rewards shrink by the share of the expected blocks that are not made, so the network expects few. A day has 10k of those. */
    private static final int MOST_EXPECTED_SLOTS_PER_BLOCK = 80;

    /** A proposal expires at the seventh boundary after it, and a DRep takes about as long to turn inactive. */
    private static final int HISTORY_EPOCHS = 12;

    private static final int HISTORY_BLOCKS_PER_EPOCH = 36;

    /** It starts with its history, since the ledger would have to cross too many short epochs from preview's start. */
    public static DemoNetwork withEpochsOf(int seconds, Instant now) {
        return new DemoNetwork(
                now.truncatedTo(ChronoUnit.SECONDS).minusSeconds((long) HISTORY_EPOCHS * seconds), seconds);
    }

    public long slotAt(Instant time) {
        return Duration.between(start, time).toSeconds();
    }

    public long presentSlot() {
        return slotAt(Instant.now());
    }

    /** A chain whose history ends in the slot before the present one. */
    public DevChain newChain(long seed, Collection<Address> funded, LongSupplier presentSlot) {
        ChainShape shape = ChainShape.mainnetLike(seed)
                .withMeanTransactions(TRANSACTIONS_PER_BLOCK)
                .withSecurityParameter(SECURITY_PARAMETER);
        DevChain chain = chain(shape, funded, presentSlot, new TransactionLog(any -> {}));
        chain.give(ShowTokens.givenTo(chain.cast().busiestAddress()));
        long now = presentSlot.getAsLong();
        for (long blocksAgo = HISTORY_EPOCHS * HISTORY_BLOCKS_PER_EPOCH - 1; blocksAgo >= 0; blocksAgo--) {
            chain.advance(now - 1 - blocksAgo * epochLength / HISTORY_BLOCKS_PER_EPOCH, 0);
        }
        return chain;
    }

    /** A chain with no block yet, and no simulated traffic. */
    DevChain emptyChain(long seed, Collection<Address> funded, LongSupplier presentSlot, DevChain.Listener listener) {
        return chain(
                ChainShape.small(seed).withMeanTransactions(0).withSecurityParameter(ManualChain.MOST_BLOCKS),
                funded,
                presentSlot,
                listener);
    }

    /** Blocks this far apart are enough for rewards. */
    long slotsBetweenBlocks() {
        return epochLength / HISTORY_BLOCKS_PER_EPOCH;
    }

    private DevChain chain(
            ChainShape traffic, Collection<Address> funded, LongSupplier presentSlot, DevChain.Listener listener) {
        ChainShape shape = traffic.withStart(start)
                .withMeanSlots(Math.min(MOST_EXPECTED_SLOTS_PER_BLOCK, epochLength / HISTORY_BLOCKS_PER_EPOCH))
                .withEpochLength(epochLength);
        List<Genesis.Fund> funds = Stream.concat(
                        Stream.of(Faucet.FUND),
                        funded.stream()
                                .distinct()
                                .filter(address -> !address.equals(Faucet.FUND.address()))
                                .map(address -> new Genesis.Fund(address, BigInteger.valueOf(FUND_ADA * 1_000_000))))
                .toList();
        return new DevChain(shape, DemoChain.NETWORK, funds, presentSlot, listener);
    }
}
