package dev.kedge.simulator.chain;

import java.math.BigInteger;
import java.util.List;

/** The payments of a small or a mainnet-like chain, whose assets scatter over the outputs. */
final class PlainPayments extends Payments {

    PlainPayments(Dice dice, Population population, Shelves shelves) {
        super(dice, population, shelves);
    }

    @Override
    void spendFromWallets(Draft draft) {
        for (int tries = dice.small() ? 2 : 3; tries > 0; tries--) {
            draft.spend(shelves.draw(Shelf.SOON));
        }
        draft.spend(shelves.draw(Shelf.LATE));
        if (draft.inputs.isEmpty()) {
            draft.spend(shelves.any(Shelf.SOON));
        }
    }

    @Override
    void settle(Draft draft, Busiest busiest) {
        // Without change, a transaction can spend from the busiest key and pay nothing to it.
        boolean keepsChange = busiest == Busiest.SENDS && dice.chance(0.9);
        Holder payer = payer(draft);
        int recipients = Math.min(40, dice.count(dice.small() ? 0.3 : 0.73))
                + (busiest == Busiest.RECEIVES || dice.chance(0.8) ? 1 : 0);
        topUp(draft, (recipients + 1) * LEAST);

        for (int left = recipients; left > 0; left--) {
            long amount = amount(draft.spareLovelace() - left * LEAST);
            if (left == recipients && busiest == Busiest.RECEIVES) {
                draft.pay(new Payout(population.busiestHolder(dice), amount, Shelf.BUSIEST));
            } else {
                draft.pay(new Payout(
                        population.recipient(dice),
                        amount,
                        dice.has(Feature.NEVER_SPENT) ? Shelf.NEVER : soonOrLate()));
            }
        }
        draft.pay(
                keepsChange
                        ? new Payout(population.busiestHolder(dice), draft.spareLovelace(), Shelf.BUSIEST)
                        : new Payout(payer, draft.spareLovelace(), soonOrLate()));
        spreadAssets(draft);
    }

    private Holder payer(Draft draft) {
        Coin first = draft.inputs.isEmpty() ? null : draft.inputs.get(0);
        boolean wallet = first != null && (first.shelf() == Shelf.SOON || first.shelf() == Shelf.LATE);
        // Many wallets send their change to a new address.
        return first != null && wallet && dice.chance(0.7) ? first.payout().holder : population.recipient(dice);
    }

    private void spreadAssets(Draft draft) {
        if (draft.spareAssets.isEmpty()) {
            return;
        }
        List<Payout> takers = draft.outputs.stream()
                .filter(payout -> payout.shelf != Shelf.EXCHANGE
                        && payout.shelf != Shelf.COLLATERAL
                        && payout.shelf != Shelf.REFERENCE_SCRIPT)
                .toList();
        draft.spareAssets.forEach((asset, quantity) -> {
            // Splitting must stay rarer than losing an asset to an output that is never spent, or values would swell.
            BigInteger part = dice.chance(0.02) ? quantity.shiftRight(1) : BigInteger.ZERO;
            if (part.signum() > 0) {
                taker(takers).assets.put(asset, part);
            }
            taker(takers).assets.merge(asset, quantity.subtract(part), BigInteger::add);
        });
    }

    /** Assets move on soon or come to rest, so that early and late transactions carry about as many. */
    private Payout taker(List<Payout> takers) {
        for (Payout payout : takers) {
            if (payout.shelf == Shelf.NEVER && dice.chance(0.5)) {
                return payout;
            }
        }
        Payout taker = dice.any(takers);
        for (int tries = 3; tries > 0 && taker.shelf == Shelf.LATE; tries--) {
            taker = dice.any(takers);
        }
        return taker;
    }
}
