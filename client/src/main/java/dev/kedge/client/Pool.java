package dev.kedge.client;

import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A pool that is registered or once was.
 *
 * @param status {@code active}, {@code retiring} or {@code retired}
 * @param vrfKeyHash the first of the {@link Terms} in force, which end with {@code metadata}
 * @param nextTerms those that it has registered again with in this epoch, which replace the others at the next
 * @param retirementEpoch at whose start it retires, or retired
 * @param activeStake its stake in this epoch
 * @param liveStake what its delegators have now, in their outputs and as rewards
 * @param blocks how many it has made
 * @param epochBlocks how many of those are in this epoch
 * @param until the block that it is as of; null in a list
 */
public record Pool(
        String pool,
        String status,
        String vrfKeyHash,
        BigInteger pledge,
        BigInteger cost,
        String margin,
        String rewardAddress,
        List<String> owners,
        List<Certificate.Relay> relays,
        @Nullable Anchor metadata,
        @Nullable Terms nextTerms,
        BigInteger deposit,
        @Nullable Long retirementEpoch,
        BigInteger activeStake,
        BigInteger liveStake,
        long delegators,
        long blocks,
        long epochBlocks,
        FirstRegistration firstSeen,
        @Nullable BlockReference until)
        implements Row {
    /**
     * The terms in a pool's registration.
     *
     * @param margin a fraction, such as 3/100
     * @param owners stake addresses
     */
    public record Terms(
            String vrfKeyHash,
            BigInteger pledge,
            BigInteger cost,
            String margin,
            String rewardAddress,
            List<String> owners,
            List<Certificate.Relay> relays,
            @Nullable Anchor metadata) {}

    @Override
    public long slot() {
        return firstSeen.block().slot();
    }
}
