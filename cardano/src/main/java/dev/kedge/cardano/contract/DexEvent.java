package dev.kedge.cardano.contract;

import java.math.BigInteger;

/**
 * A pool's reserves after a transaction, or one trade in that transaction.
 *
 * @param pair in the pool's order, as the amounts are
 */
public record DexEvent(Dex dex, Kind kind, CurrencyPair pair, BigInteger firstAmount, BigInteger secondAmount) {
    /** A trader who sells pays in the pair's first currency, and one who buys receives it. */
    public enum Kind {
        RESERVES,
        BUY,
        SELL;

        /** Naming the pair in the other order turns a purchase into a sale, and a sale into a purchase. */
        public Kind reversed() {
            return switch (this) {
                case RESERVES -> RESERVES;
                case BUY -> SELL;
                case SELL -> BUY;
            };
        }
    }

    /** An output can hold less than is to be taken off it, and then tells no price. */
    boolean isPossible() {
        return firstAmount.signum() >= 0 && secondAmount.signum() >= 0;
    }
}
