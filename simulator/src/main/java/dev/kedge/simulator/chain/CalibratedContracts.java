package dev.kedge.simulator.chain;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The contracts of a calibrated chain. A few are published and unlocked in batches, like exchanges. The many others
 * have their scripts attached to each transaction that unlocks them.
 */
final class CalibratedContracts extends Contracts {
    private static final int PUBLISHED = 24;
    private static final double WITH_USERS_STAKE = 0.2;
    private static final double LOCKS_UNPUBLISHED = 0.25;
    private static final double UNLOCKS_UNPUBLISHED = 0.127;
    /** More scripts, or scripts beside more inputs or assets, could pass the ledger's limit of 16 KB. */
    private static final int MOST_ATTACHED = 2;

    private static final int MOST_INPUTS_OR_ASSETS = 9;
    private static final int LARGEST_BATCH = 8;

    private final ScriptCatalogue catalogue;

    CalibratedContracts(Dice dice, Population population, Shelves shelves) {
        super(
                dice,
                population,
                shelves,
                IntStream.range(0, PUBLISHED)
                        .mapToObj(number -> Holder.enterprise(ScriptCatalogue.publishable(dice, number)))
                        .toList());
        catalogue = new ScriptCatalogue(dice);
    }

    @Override
    List<Coin> lockAndUnlock(Draft draft) {
        if (!hasRoomForScript(draft)) {
            return List.of();
        }
        // Locks wait for room, so that as many outputs are unlocked as locked.
        if (dice.has(Feature.LOCK)) {
            for (int left = Math.min(shelves.room(Shelf.CONTRACT), batch(0.5)); left > 0; left--) {
                lock(draft, sometimesStaked(dice.popular(contracts)), Shelf.CONTRACT);
            }
        }
        if (dice.chance(LOCKS_UNPUBLISHED) && shelves.room(Shelf.UNPUBLISHED_CONTRACT) > 0) {
            lock(draft, sometimesStaked(Holder.enterprise(catalogue.next())), Shelf.UNPUBLISHED_CONTRACT);
        }
        if (shelves.on(Shelf.COLLATERAL).isEmpty()
                || shelves.on(Shelf.REFERENCE_SCRIPT).size() < PUBLISHED) {
            return List.of();
        }
        if (dice.chance(UNLOCKS_UNPUBLISHED)) {
            return unlockSome(draft, Shelf.UNPUBLISHED_CONTRACT, 1 + dice.below(MOST_ATTACHED));
        }
        return dice.has(Feature.UNLOCK) ? unlockSome(draft, Shelf.CONTRACT, batch(0.9)) : List.of();
    }

    @Override
    boolean hasRoomForScript(Draft draft) {
        return Math.max(draft.inputs.size(), draft.spareAssets.size()) <= MOST_INPUTS_OR_ASSETS;
    }

    private List<Coin> unlockSome(Draft draft, Shelf shelf, int tries) {
        List<Coin> unlocked = new ArrayList<>();
        for (int left = tries; left > 0; left--) {
            Coin locked = shelves.any(shelf);
            if (locked != null && !unlocked.contains(locked)) {
                unlock(draft, locked);
                unlocked.add(locked);
            }
        }
        if (!unlocked.isEmpty()
                && !draft.inputs.isEmpty()
                && draft.inputs.get(0).payout().holder.signer() instanceof Key payer) {
            requireSigner(draft, payer);
        }
        return unlocked;
    }

    private int batch(double meanBeyondOne) {
        return Math.min(LARGEST_BATCH, 1 + dice.count(meanBeyondOne));
    }

    /** An order often keeps its owner's stake part. */
    private Holder sometimesStaked(Holder contract) {
        return dice.chance(WITH_USERS_STAKE)
                ? Holder.base(contract.signer(), dice.any(population.stakes).credential())
                : contract;
    }
}
