package dev.kedge.indexer.ledger.rules;

import static org.apache.commons.numbers.fraction.BigFraction.ONE;

import java.math.RoundingMode;
import org.apache.commons.numbers.fraction.BigFraction;

/**
 * The rewards of one epoch as "A Formal Specification of the Cardano Ledger" writes them, with its symbols, and with none of the
 * ledger's code.
 *
 * @param reserves during the epoch after the one in which the rewards were earned
 * @param blocks that all pools made
 */
record Formulas(Parameters parameters, long reserves, long fees, long blocks, long activeStake) {

    record Parameters(BigFraction rho, BigFraction tau, BigFraction a0, int nOpt, BigFraction d) {
        static final Parameters GENESIS = new Parameters(
                BigFraction.of(3, 1000), BigFraction.of(1, 5), BigFraction.of(3, 10), 150, BigFraction.ZERO);

        Parameters federated(int percent) {
            return new Parameters(rho, tau, a0, nOpt, BigFraction.of(percent, 100));
        }
    }

    /** What a pool's reward is shared by: the specification's f̂, c, m, s and σ. */
    record PoolShare(long total, long reward, Terms terms, BigFraction s, BigFraction sigma) {
        long leader() {
            BigFraction m = BigFraction.of(terms.marginPercent(), 100);
            return reward <= terms.cost()
                    ? reward
                    : terms.cost()
                            + floor(m.add(ONE.subtract(m).multiply(s).divide(sigma))
                                    .multiply(reward - terms.cost()));
        }

        long member(long stake) {
            BigFraction m = BigFraction.of(terms.marginPercent(), 100);
            BigFraction t = BigFraction.of(stake, total);
            return reward <= terms.cost()
                    ? 0
                    : floor(ONE.subtract(m).multiply(t).divide(sigma).multiply(reward - terms.cost()));
        }
    }

    /** Δr₁ */
    long expansion() {
        BigFraction eta = isFederated()
                ? ONE
                : BigFraction.of(blocks, floor(ONE.subtract(parameters.d).multiply(EraChain.FULL_EPOCH_BLOCKS)));
        return floor(min(ONE, eta).multiply(parameters.rho).multiply(reserves));
    }

    /** Δt₁ */
    long treasuryCut() {
        return floor(parameters.tau.multiply(fees + expansion()));
    }

    /** The reserves after pools have been given this much. */
    long reservesAfter(long given) {
        return reserves - expansion() + (fees + expansion() - treasuryCut() - given);
    }

    PoolShare pool(Terms terms, long ownersStake, long stake, long made) {
        long total = EraChain.SUPPLY - reserves;
        BigFraction sigma = BigFraction.of(stake, total);
        BigFraction z0 = BigFraction.of(1, parameters.nOpt);
        BigFraction cappedSigma = min(sigma, z0);
        BigFraction p = min(BigFraction.of(terms.pledge(), total), z0);
        BigFraction inner = cappedSigma
                .subtract(p.multiply(z0.subtract(cappedSigma).divide(z0)))
                .divide(z0);
        long maxPool = floor(BigFraction.of(fees + expansion() - treasuryCut())
                .divide(ONE.add(parameters.a0))
                .multiply(cappedSigma.add(p.multiply(parameters.a0).multiply(inner))));
        BigFraction performance = isFederated()
                ? ONE
                : BigFraction.of(made, Math.max(1, blocks)).divide(BigFraction.of(stake, activeStake));
        long reward = made == 0 || terms.pledge() > ownersStake ? 0 : floor(performance.multiply(maxPool));
        return new PoolShare(total, reward, terms, BigFraction.of(ownersStake, total), sigma);
    }

    private boolean isFederated() {
        return parameters.d.compareTo(BigFraction.of(8, 10)) >= 0;
    }

    private static BigFraction min(BigFraction one, BigFraction other) {
        return one.compareTo(other) <= 0 ? one : other;
    }

    private static long floor(BigFraction fraction) {
        return fraction.bigDecimalValue(0, RoundingMode.FLOOR).longValueExact();
    }
}
