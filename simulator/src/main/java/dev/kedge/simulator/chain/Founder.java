package dev.kedge.simulator.chain;

/**
 * A pool that the network starts with. Its owner is registered for good, and has enough stake for the pool to earn more than its cost.
 *
 * @param owner the stake key that also gets the pool's rewards
 * @param funds where the owner's stake lies, and is never spent from
 */
record Founder(Key pool, Key owner, Holder funds, long lovelace) {
    static final String RELAY_HOST = "relay.pool.invalid";
    static final int RELAY_PORT = 3001;

    /** A pool is saturated at about 80 million ada. */
    static Founder random(Dice dice, Key pool) {
        Key owner = Key.random(dice);
        return new Founder(
                pool,
                owner,
                Holder.base(Key.random(dice), owner.credential()),
                dice.between(40, 70) * 1_000_000 * Payout.ADA);
    }
}
