package dev.kedge.cardano.tx;

import dev.kedge.cardano.address.Address;
import java.math.BigInteger;

/** Rewards taken from a reward address. */
public record Withdrawal(Address account, BigInteger lovelace) {}
