package dev.kedge.ledger.rewards;

import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.tx.Ratio;
import org.apache.commons.numbers.fraction.BigFraction;

/**
 * What an epoch's rewards are paid from.
 *
 * @param fromReserves what the reserves add to the fees. Whatever is not paid out goes back to them.
 * @param toTreasury the treasury's cut of both
 */
public record RewardPot(long fromReserves, long fees, long toTreasury) {
    /** While the genesis keys have this share of the slots or more, the pools' blocks are not held against them. */
    private static final BigFraction MOSTLY_FEDERATED = BigFraction.of(4, 5);

    /**
     * Works out the pot.
     *
     * @param parameters of the epoch in which the rewards were earned
     * @param reserves during the epoch after that
     * @param blocks those that pools made
     * @param activeSlots how many slots of an epoch are expected to have a block
     */
    public static RewardPot of(
            ProtocolParameters parameters, long reserves, long fees, long blocks, BigFraction activeSlots) {
        BigFraction share = BigFraction.ONE;
        if (!isMostlyFederated(parameters)) {
            long expected = floor(BigFraction.ONE
                    .subtract(exact(parameters.decentralisation()))
                    .multiply(activeSlots));
            share = blocks >= expected ? BigFraction.ONE : BigFraction.of(blocks, expected);
        }
        long fromReserves =
                floor(share.multiply(exact(parameters.monetaryExpansion())).multiply(reserves));
        return new RewardPot(
                fromReserves, fees, floor(exact(parameters.treasuryCut()).multiply(fromReserves + fees)));
    }

    public long forPools() {
        return fromReserves + fees - toTreasury;
    }

    static boolean isMostlyFederated(ProtocolParameters parameters) {
        return exact(parameters.decentralisation()).compareTo(MOSTLY_FEDERATED) >= 0;
    }

    public static BigFraction exact(Ratio ratio) {
        return BigFraction.of(ratio.numerator(), ratio.denominator());
    }

    /** The fraction must not be negative. */
    static long floor(BigFraction fraction) {
        return fraction.getNumerator().divide(fraction.getDenominator()).longValueExact();
    }
}
