package dev.kedge.simulator.chain;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.Credential;
import dev.kedge.ledger.model.PoolStake;
import dev.kedge.ledger.state.LedgerState;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Draws the pool that makes a block, by its share of the epoch's active stake. */
final class SlotLeaders {
    private final Dice dice;
    private final Map<Credential, Key> keys = new HashMap<>();

    SlotLeaders(Dice dice, Population population) {
        this.dice = dice;
        population.pools.forEach(pool -> keys.put(pool.credential(), pool));
    }

    /** The stake at genesis also counts in the first epoch. A pool of one of the demo's users has no key here, and makes no block. */
    Key next(LedgerState ledger) {
        List<PoolStake> pools = ledger.snapshot(Math.max(1, ledger.epoch())).byPool().values().stream()
                .filter(pool -> keys.containsKey(pool.pool()))
                .toList();
        long lot = dice.between(1, pools.stream().mapToLong(PoolStake::stake).sum());
        int place = 0;
        while (lot > pools.get(place).stake()) {
            lot -= pools.get(place++).stake();
        }
        return requireNonNull(keys.get(pools.get(place).pool()));
    }
}
