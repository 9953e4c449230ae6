package dev.kedge.simulator.chain;

import dev.kedge.cardano.asset.AssetId;
import java.math.BigInteger;
import java.util.List;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/** The payments of a calibrated chain: most keys are seen rarely, and assets move in {@link Parcels}. */
final class CalibratedPayments extends Payments {
    private static final double MEAN_RECIPIENTS = 0.12;
    private static final double SPENDS_LATE = 0.075;
    /** The odds that a transaction gathers many old outputs. */
    private static final double SWEEP = 0.01;

    private static final int MOST_OF_ONE_WALLET = 4;
    private static final int LARGEST_SWEEP = 60;
    private static final double TO_POPULAR_WALLET = 0.6;
    private static final int POPULAR_WALLETS = 300;
    private static final double SPLITS_CHANGE = 0.3;
    private static final double CHANGE_TO_PAYER = 0.7;

    private final Parcels parcels;
    private final Newcomers newcomers;
    private final List<Holder> popular;

    CalibratedPayments(Dice dice, Population population, Shelves shelves) {
        super(dice, population, shelves);
        parcels = new Parcels(dice, shelves);
        newcomers = new Newcomers(dice);
        popular = population.wallets.stream().limit(POPULAR_WALLETS).toList();
    }

    @Override
    void spendFromWallets(Draft draft) {
        if (dice.chance(SWEEP)) {
            for (long left = dice.magnitude(4, LARGEST_SWEEP); left > 0; left--) {
                draft.spend(shelves.any(Shelf.LATE));
            }
            return;
        }
        parcels.addTo(draft);
        spendFromOneWallet(draft, shelves.draw(Shelf.SOON));
        if (dice.chance(SPENDS_LATE)) {
            draft.spend(shelves.any(Shelf.LATE));
        }
        if (draft.inputs.isEmpty()) {
            spendFromOneWallet(draft, shelves.any(Shelf.SOON));
        }
    }

    /** A wallet's inputs share a signature. */
    private void spendFromOneWallet(Draft draft, @Nullable Coin coin) {
        if (coin != null) {
            draft.spend(coin);
            shelves.on(Shelf.SOON).stream()
                    .filter(other -> other.payout()
                            .holder
                            .address()
                            .equals(coin.payout().holder.address()))
                    .limit(MOST_OF_ONE_WALLET)
                    .forEach(draft::spend);
        }
    }

    @Override
    void settle(Draft draft, Busiest busiest) {
        Holder payer = payer(draft);
        if (busiest == Busiest.RECEIVES) {
            draft.pay(new Payout(population.busiestHolder(dice), dice.between(LEAST, 5 * LEAST), Shelf.BUSIEST));
        }
        passOnAssets(draft, payer);
        int recipients =
                Math.min(12, dice.count(MEAN_RECIPIENTS)) + (draft.outputs.isEmpty() && dice.chance(0.5) ? 1 : 0);
        if (dice.chance(SPLITS_CHANGE)) {
            draft.pay(new Payout(payer, dice.between(LEAST, 3 * LEAST), Shelf.SOON));
        }
        topUp(draft, (recipients + 1) * LEAST);
        for (int left = recipients; left > 0; left--) {
            draft.pay(new Payout(
                    recipient(),
                    amount(draft.spareLovelace() - left * LEAST),
                    dice.has(Feature.NEVER_SPENT) ? Shelf.NEVER : soonOrLate()));
        }
        draft.pay(
                busiest == Busiest.SENDS
                        ? new Payout(population.busiestHolder(dice), draft.spareLovelace(), Shelf.BUSIEST)
                        : new Payout(payer, draft.spareLovelace(), soonOrLate()));
    }

    /** A few tokens go to a contract or the busiest key if either is paid. Any other parcel gets its own output. */
    private void passOnAssets(Draft draft, Holder payer) {
        List<Payout> carriers = draft.outputs.stream()
                .filter(payout -> payout.shelf != Shelf.COLLATERAL && payout.shelf != Shelf.REFERENCE_SCRIPT)
                .toList();
        int carried = 0;
        for (SortedMap<AssetId, BigInteger> parcel : Parcels.toPassOn(draft)) {
            boolean bundle = parcel.size() >= Parcels.SMALLEST_BUNDLE;
            if (!bundle && carried < carriers.size()) {
                carriers.get(carried++).assets.putAll(parcel);
            } else {
                Payout payout = new Payout(
                        bundle || dice.chance(0.5) ? payer : recipient(),
                        dice.between(LEAST, 2 * LEAST),
                        bundle ? Shelf.BUNDLE : Shelf.TOKENS);
                payout.assets.putAll(parcel);
                draft.pay(payout);
            }
        }
    }

    private Holder payer(Draft draft) {
        Coin first = draft.inputs.isEmpty() ? null : draft.inputs.get(0);
        boolean wallet = first != null
                && List.of(Shelf.SOON, Shelf.LATE, Shelf.TOKENS, Shelf.BUNDLE).contains(first.shelf());
        return first != null && wallet && dice.chance(CHANGE_TO_PAYER) ? first.payout().holder : recipient();
    }

    private Holder recipient() {
        if (dice.has(Feature.FRESH_ADDRESS)) {
            return newcomers.next();
        }
        return dice.chance(TO_POPULAR_WALLET) ? dice.popular(popular) : newcomers.returning();
    }
}
