package dev.kedge.simulator.chain;

import dev.kedge.cardano.asset.AssetId;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Moves the assets of a calibrated chain. A parcel is the assets of one output, and passes whole from output to output,
 * so transactions name many assets though few are minted, and the sizes of parcels do not drift.
 */
final class Parcels {
    static final int SMALLEST_BUNDLE = 10;

    private static final int LARGEST_BUNDLE = 100;
    /** Keeps all but a few transactions in a million within the ledger's limit of 16 KB. */
    private static final int MOST_IN_TRANSACTION = 320;

    private static final double MOVES_BUNDLES = 0.085;
    private static final double MOVES_SEVERAL_BUNDLES = 0.15;
    private static final double MOVES_TOKENS = 0.3;
    /** Until the shelves hold this many parcels, each that should move is minted instead. */
    private static final int FIRST_BUNDLES = 400;

    private static final int FIRST_TOKENS = 1000;
    /** From then on this share is minted, which adds assets at about mainnet's rate. */
    private static final double NEW_BUNDLE = 0.035;

    private static final double NEW_TOKENS = 0.06;

    private final Dice dice;
    private final Shelves shelves;
    private final Airdrops airdrops;

    Parcels(Dice dice, Shelves shelves) {
        this.dice = dice;
        this.shelves = shelves;
        airdrops = new Airdrops(dice);
    }

    /** Spends or mints some parcels, or none. */
    void addTo(Draft draft) {
        if (dice.chance(MOVES_BUNDLES)) {
            if (shelves.on(Shelf.BUNDLE).size() < FIRST_BUNDLES || dice.chance(NEW_BUNDLE)) {
                airdrops.mintBundle(draft, (int) dice.magnitude(SMALLEST_BUNDLE, LARGEST_BUNDLE));
            } else {
                spendBundles(draft, dice.chance(MOVES_SEVERAL_BUNDLES) ? dice.magnitude(2, 12) : 1);
            }
        } else if (dice.chance(MOVES_TOKENS)) {
            if (shelves.on(Shelf.TOKENS).size() < FIRST_TOKENS || dice.chance(NEW_TOKENS)) {
                airdrops.mintTokens(draft, 1 + dice.below(3));
            } else {
                draft.spend(shelves.any(Shelf.TOKENS));
            }
        }
    }

    /** The parcel of each input, less what was burnt, and then one of what was minted. */
    static List<SortedMap<AssetId, BigInteger>> toPassOn(Draft draft) {
        List<SortedMap<AssetId, BigInteger>> parcels = new ArrayList<>();
        SortedMap<AssetId, BigInteger> rest = new TreeMap<>(draft.spareAssets);
        for (Coin input : draft.inputs) {
            SortedMap<AssetId, BigInteger> parcel = new TreeMap<>();
            input.payout().assets.forEach((asset, held) -> {
                BigInteger spare = rest.remove(asset);
                if (spare != null) {
                    parcel.put(asset, held.min(spare));
                    if (spare.compareTo(held) > 0) {
                        rest.put(asset, spare.subtract(held));
                    }
                }
            });
            parcels.add(parcel);
        }
        parcels.add(rest);
        parcels.removeIf(Map::isEmpty);
        return parcels;
    }

    private void spendBundles(Draft draft, long tries) {
        int assets = 0;
        for (long left = tries; left > 0; left--) {
            Coin bundle = dice.any(shelves.on(Shelf.BUNDLE));
            if (assets + bundle.payout().assets.size() <= MOST_IN_TRANSACTION) {
                assets += bundle.payout().assets.size();
                draft.spend(bundle);
            }
        }
    }
}
