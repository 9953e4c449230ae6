package dev.kedge.simulator.chain;

/** The wallets that are too many to remember: each appears once, and may return at any later time. */
final class Newcomers {
    private static final int ADDRESSES_PER_STAKE_KEY = 4;

    private final Dice dice;
    private long count;

    Newcomers(Dice dice) {
        this.dice = dice;
    }

    Holder next() {
        return wallet(count++);
    }

    /** Picks old wallets as often as recent ones, so that no cache of an indexer's holds them. */
    Holder returning() {
        return count == 0 ? next() : wallet(dice.between(0, count - 1));
    }

    private Holder wallet(long number) {
        Dice own = dice.of(Dice.Numbered.WALLET, number);
        int kind = own.below(100);
        if (kind < 6) {
            return Holder.byron(ByronKey.random(own));
        }
        Key key = Key.random(own);
        if (kind < 22) {
            return Holder.enterprise(key);
        }
        long stake = own.between(0, number / ADDRESSES_PER_STAKE_KEY);
        return Holder.base(
                key, Key.random(dice.of(Dice.Numbered.STAKE_KEY, stake)).credential());
    }
}
