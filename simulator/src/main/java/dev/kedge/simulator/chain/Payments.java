package dev.kedge.simulator.chain;

import java.math.BigInteger;
import java.util.List;

/** Chooses who pays whom, and makes a transaction's value add up. */
final class Payments {
    private static final long LEAST = Payout.ADA;
    private static final List<Long> ROUND_AMOUNTS = List.of(Payout.ADA, 2 * Payout.ADA, 2 * Payout.ADA, 5 * Payout.ADA);

    /** The busiest key's part in a transaction. */
    enum Busiest {
        ABSENT,
        SENDS,
        RECEIVES
    }

    private final Dice dice;
    private final Population population;
    private final Shelves shelves;

    Payments(Dice dice, Population population, Shelves shelves) {
        this.dice = dice;
        this.population = population;
        this.shelves = shelves;
    }

    Busiest roleOfBusiest(double share) {
        if (!dice.chance(share)) {
            return Busiest.ABSENT;
        }
        boolean sends =
                shelves.room(Shelf.BUSIEST) == 0 || (!shelves.on(Shelf.BUSIEST).isEmpty() && dice.chance(0.5));
        return sends ? Busiest.SENDS : Busiest.RECEIVES;
    }

    void chooseInputs(Draft draft, Busiest busiest) {
        if (busiest == Busiest.SENDS) {
            draft.spend(shelves.any(Shelf.BUSIEST));
            draft.spend(shelves.draw(Shelf.BUSIEST));
            draft.spend(shelves.draw(Shelf.BUSIEST));
            return;
        }
        for (int tries = dice.small() ? 2 : 3; tries > 0; tries--) {
            draft.spend(shelves.draw(Shelf.SOON));
        }
        draft.spend(shelves.draw(Shelf.LATE));
        if (draft.inputs.isEmpty()) {
            draft.spend(shelves.any(Shelf.SOON));
        }
    }

    /** Pays out all that is spare, after drawing on an exchange if that is too little. */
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

    private void topUp(Draft draft, long needed) {
        if (draft.spareLovelace() >= needed && !draft.inputs.isEmpty()) {
            return;
        }
        long drawn = Math.max(0, needed - draft.spareLovelace()) + dice.between(20, 1000) * Payout.ADA;
        Coin funds = dice.any(shelves.on(Shelf.EXCHANGE));
        if (funds.payout().lovelace < drawn + LEAST) {
            throw new IllegalStateException("The chain has used up its initial funds");
        }
        draft.spend(funds);
        draft.pay(new Payout(funds.payout().holder, funds.payout().lovelace - drawn, Shelf.EXCHANGE));
    }

    private long amount(long most) {
        if (dice.small() || dice.chance(0.3)) {
            long round = dice.any(ROUND_AMOUNTS);
            return round <= most ? round : LEAST;
        }
        return dice.chance(0.5) ? dice.between(LEAST, most) : dice.magnitude(LEAST, most);
    }

    private Shelf soonOrLate() {
        return dice.has(Feature.SPENT_LATE) ? Shelf.LATE : Shelf.SOON;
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
