package dev.kedge.simulator.chain;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.OptionalLong;

/**
 * What a generated chain looks like.
 *
 * @param meanTransactions per block; blocks vary, and some are empty
 * @param meanSlots between two blocks; a slot is one second
 * @param securityParameter k: no fork undoes more blocks than this
 * @param start the time of slot 0, cut to whole seconds as the Byron genesis holds it
 * @param busiestShare of the transactions touch the busiest key
 * @param wallets how many addresses recur, beside the fresh ones
 * @param traffic what its transactions do
 * @param chosenEpochLength in slots; see {@link #epochLength}
 */
public record ChainShape(
        long seed,
        double meanTransactions,
        int meanSlots,
        int securityParameter,
        Instant start,
        double busiestShare,
        int wallets,
        Traffic traffic,
        OptionalLong chosenEpochLength) {
    /** The factory methods of {@link ChainShape} describe each kind of traffic. */
    public enum Traffic {
        MAINNET_LIKE,
        SMALL,
        MAINNET_CALIBRATED
    }

    /** The transactions before this many mint what the later ones move. */
    public static final int CALIBRATED_FROM = 6000;

    static final long EPOCH_BLOCKS_PER_K = 10;

    private static final Instant DEFAULT_START = Instant.parse("2024-01-01T00:00:00Z");

    public ChainShape {
        require(meanTransactions >= 0 && meanTransactions <= 10_000, "meanTransactions must be from 0 to 10000");
        require(meanSlots >= 1, "meanSlots must be at least 1");
        require(securityParameter >= 1, "securityParameter must be at least 1");
        require(!start.isBefore(Instant.EPOCH), "start must not be before 1970");
        require(busiestShare >= 0 && busiestShare <= 1, "busiestShare must be from 0 to 1");
        require(wallets >= 1, "wallets must be at least 1");
        require(chosenEpochLength.orElse(1) >= 1, "epochLength must be at least 1");
        start = start.truncatedTo(ChronoUnit.SECONDS);
    }

    /** About 1.8 KB and three outputs per transaction. */
    public static ChainShape mainnetLike(long seed) {
        return new ChainShape(seed, 20, 20, 2160, DEFAULT_START, 0.5, 5000, Traffic.MAINNET_LIKE, OptionalLong.empty());
    }

    /**
     * For benchmarks: after {@link #CALIBRATED_FROM} transactions, it has the sizes, assets, scripts, recurrence of keys
     * and compressibility of a sample of mainnet's blocks. The busiest key is about as busy as that sample's.
     */
    public static ChainShape mainnetCalibrated(long seed) {
        return new ChainShape(
                seed, 20, 20, 2160, DEFAULT_START, 0.1, 5000, Traffic.MAINNET_CALIBRATED, OptionalLong.empty());
    }

    /** For model tests: within a few dozen blocks keys recur, sort keys tie and the rare features show. */
    public static ChainShape small(long seed) {
        return new ChainShape(seed, 3, 20, 20, DEFAULT_START, 0.5, 12, Traffic.SMALL, OptionalLong.empty());
    }

    /** Whether keys, assets and amounts come from small sets, and rare features are frequent. */
    public boolean small() {
        return traffic == Traffic.SMALL;
    }

    /** In slots. Unless it is chosen, an epoch holds about 10k blocks, as on the public networks. */
    public long epochLength() {
        return chosenEpochLength.orElse(EPOCH_BLOCKS_PER_K * securityParameter * meanSlots);
    }

    /**
     * The first rewards are paid on entering epoch 3. By epoch 10 there are proposals and DReps of every status. Epochs of under about
     * ten blocks are often too short for either.
     */
    public ChainShape withEpochLength(long slots) {
        return new ChainShape(
                seed,
                meanTransactions,
                meanSlots,
                securityParameter,
                start,
                busiestShare,
                wallets,
                traffic,
                OptionalLong.of(slots));
    }

    public ChainShape withMeanTransactions(double meanTransactions) {
        return new ChainShape(
                seed,
                meanTransactions,
                meanSlots,
                securityParameter,
                start,
                busiestShare,
                wallets,
                traffic,
                chosenEpochLength);
    }

    public ChainShape withMeanSlots(int meanSlots) {
        return new ChainShape(
                seed,
                meanTransactions,
                meanSlots,
                securityParameter,
                start,
                busiestShare,
                wallets,
                traffic,
                chosenEpochLength);
    }

    public ChainShape withSecurityParameter(int securityParameter) {
        return new ChainShape(
                seed,
                meanTransactions,
                meanSlots,
                securityParameter,
                start,
                busiestShare,
                wallets,
                traffic,
                chosenEpochLength);
    }

    public ChainShape withStart(Instant start) {
        return new ChainShape(
                seed,
                meanTransactions,
                meanSlots,
                securityParameter,
                start,
                busiestShare,
                wallets,
                traffic,
                chosenEpochLength);
    }

    public ChainShape withBusiestShare(double busiestShare) {
        return new ChainShape(
                seed,
                meanTransactions,
                meanSlots,
                securityParameter,
                start,
                busiestShare,
                wallets,
                traffic,
                chosenEpochLength);
    }

    public ChainShape withWallets(int wallets) {
        return new ChainShape(
                seed,
                meanTransactions,
                meanSlots,
                securityParameter,
                start,
                busiestShare,
                wallets,
                traffic,
                chosenEpochLength);
    }

    private static void require(boolean holds, String message) {
        if (!holds) {
            throw new IllegalArgumentException(message);
        }
    }
}
