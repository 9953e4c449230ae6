package dev.kedge.ledger.staking;

import dev.kedge.cardano.address.Credential;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** What the ledger holds for a registered stake credential. */
public record RewardAccount(@Nullable Credential pool, BigInteger rewards) {}
