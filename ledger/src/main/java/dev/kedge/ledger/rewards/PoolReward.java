package dev.kedge.ledger.rewards;

import static dev.kedge.ledger.rewards.RewardPot.exact;
import static dev.kedge.ledger.rewards.RewardPot.floor;

import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.ledger.model.PoolStake;
import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import org.apache.commons.numbers.fraction.BigFraction;

/**
 * What one pool has earned in an epoch in which it made blocks.
 *
 * @param leader for its reward account: the cost, the margin and the owners' share
 * @param perLovelace what a member that is no owner gets for each lovelace of its stake
 */
record PoolReward(long leader, BigFraction perLovelace) {
    /**
     * What all pools are measured against.
     *
     * @param circulation the supply less the reserves
     */
    record Totals(ProtocolParameters parameters, long pot, long circulation, long activeStake, long blocks) {}

    static PoolReward of(PoolStake pool, long blocks, Totals totals) {
        boolean keptPledge = pool.pledge().compareTo(BigInteger.valueOf(pool.ownersStake())) <= 0;
        BigFraction performance = RewardPot.isMostlyFederated(totals.parameters)
                ? BigFraction.ONE
                : BigFraction.of(blocks, totals.blocks).divide(BigFraction.of(pool.stake(), totals.activeStake));
        long earned = keptPledge ? floor(performance.multiply(most(pool, totals))) : 0;
        if (pool.cost().compareTo(BigInteger.valueOf(earned)) >= 0) {
            return new PoolReward(earned, BigFraction.ZERO);
        }
        long cost = pool.cost().longValueExact();
        BigFraction margin = exact(pool.margin()).multiply(earned - cost);
        BigFraction perLovelace = BigFraction.of(earned - cost).subtract(margin).divide(pool.stake());
        return new PoolReward(cost + floor(margin.add(perLovelace.multiply(pool.ownersStake()))), perLovelace);
    }

    /** It leaves the fraction unreduced, which would cost more than all else for a million members. */
    long member(long stake) {
        return perLovelace
                .getNumerator()
                .multiply(BigInteger.valueOf(stake))
                .divide(perLovelace.getDenominator())
                .longValueExact();
    }

    /** The ledger's maxPool: what the pool earns if it makes just its share of the blocks. */
    private static long most(PoolStake pool, Totals totals) {
        BigFraction influence = exact(totals.parameters.pledgeInfluence());
        BigFraction saturated = BigFraction.of(1, totals.parameters.targetPoolCount());
        BigFraction stake = Collections.min(List.of(BigFraction.of(pool.stake(), totals.circulation), saturated));
        BigFraction pledge = Collections.min(
                List.of(BigFraction.of(pool.pledge(), BigInteger.valueOf(totals.circulation)), saturated));
        BigFraction unfilled = saturated.subtract(stake).divide(saturated);
        BigFraction bonus = pledge.multiply(influence)
                .multiply(stake.subtract(pledge.multiply(unfilled)))
                .divide(saturated);
        return floor(stake.add(bonus).multiply(totals.pot).divide(influence.add(1)));
    }
}
