package dev.kedge.simulator.chain;

import java.util.List;

/** Chooses who pays whom, and makes a transaction's value add up. */
abstract class Payments {
    static final long LEAST = Payout.ADA;

    private static final List<Long> ROUND_AMOUNTS = List.of(Payout.ADA, 2 * Payout.ADA, 2 * Payout.ADA, 5 * Payout.ADA);

    /** The busiest key's part in a transaction. */
    enum Busiest {
        ABSENT,
        SENDS,
        RECEIVES
    }

    final Dice dice;
    final Population population;
    final Shelves shelves;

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
        } else {
            spendFromWallets(draft);
        }
    }

    abstract void spendFromWallets(Draft draft);

    /** Pays out all that is spare, after drawing on an exchange if that is too little. */
    abstract void settle(Draft draft, Busiest busiest);

    void topUp(Draft draft, long needed) {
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

    long amount(long most) {
        if (dice.small() || dice.chance(0.3)) {
            long round = dice.any(ROUND_AMOUNTS);
            return round <= most ? round : LEAST;
        }
        return dice.chance(0.5) ? dice.between(LEAST, most) : dice.magnitude(LEAST, most);
    }

    Shelf soonOrLate() {
        return dice.has(Feature.SPENT_LATE) ? Shelf.LATE : Shelf.SOON;
    }
}
