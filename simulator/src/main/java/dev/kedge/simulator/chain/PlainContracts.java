package dev.kedge.simulator.chain;

import java.util.List;

/** The contracts of a small or a mainnet-like chain: a few, unlocked one output at a time. */
final class PlainContracts extends Contracts {

    PlainContracts(Dice dice, Population population, Shelves shelves) {
        super(dice, population, shelves, population.contracts);
    }

    @Override
    List<Coin> lockAndUnlock(Draft draft) {
        if (dice.has(Feature.LOCK)) {
            lock(draft, dice.popular(contracts), Shelf.CONTRACT);
        }
        Coin locked = dice.has(Feature.UNLOCK) && !shelves.on(Shelf.COLLATERAL).isEmpty()
                ? shelves.any(Shelf.CONTRACT)
                : null;
        if (locked == null) {
            return List.of();
        }
        unlock(draft, locked);
        if (dice.chance(0.5)) {
            requireSigner(draft, population.keyHolder(dice).signer());
        }
        if (dice.chance(0.5)) {
            lock(draft, locked.payout().holder, Shelf.CONTRACT);
        }
        return List.of(locked);
    }

    @Override
    boolean hasRoomForScript(Draft draft) {
        return true;
    }
}
