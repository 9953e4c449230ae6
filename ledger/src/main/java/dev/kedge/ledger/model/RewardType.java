package dev.kedge.ledger.model;

import java.util.Arrays;
import java.util.Locale;

/** Why an account was paid. The numbers are stored. */
public enum RewardType {
    MEMBER(0),
    LEADER(1),
    /** A retired pool's deposit, or a proposal's. */
    REFUND(2),
    /** An instant reward from the treasury, or an enacted withdrawal from it. */
    TREASURY(3),
    RESERVES(4);

    private final short number;

    RewardType(int number) {
        this.number = (short) number;
    }

    public static RewardType ofNumber(int number) {
        return Arrays.stream(values())
                .filter(type -> type.number == number)
                .findFirst()
                .orElseThrow();
    }

    public short number() {
        return number;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
