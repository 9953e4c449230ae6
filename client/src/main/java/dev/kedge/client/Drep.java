package dev.kedge.client;

import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * A DRep that is registered or once was. A single look-up also gives the predefined options, which have no credential, expiry or registration.
 *
 * @param drep a CIP-129 id, {@code abstain} or {@code no_confidence}
 * @param credential as CBOR in hex
 * @param status {@code active}, {@code inactive} or {@code retired}. Only an active one counts in a tally.
 * @param votingPower what its delegators had at the start of this epoch; 0 once it has retired
 * @param expiresAfter the last epoch in which it is active, unless it votes or updates; null once it has retired
 * @param until the block that it is as of; null in a list
 */
public record Drep(
        String drep,
        @Nullable String credential,
        String status,
        BigInteger votingPower,
        BigInteger deposit,
        @Nullable Anchor anchor,
        @Nullable Long expiresAfter,
        @Nullable FirstRegistration firstSeen,
        @Nullable BlockReference until)
        implements Row {

    /** That of genesis for a predefined option. */
    @Override
    public long slot() {
        return firstSeen == null ? -1 : firstSeen.block().slot();
    }
}
