package dev.kedge.client;

import org.jspecify.annotations.Nullable;

/** An address, with its credentials as CBOR in hex, and its stake credential as a stake address too. */
public record Address(
        String address,
        @Nullable String paymentCredential,
        @Nullable String stakeCredential,
        FirstSeen firstSeen,
        @Nullable String stakeAddress)
        implements Row {

    @Override
    public long slot() {
        return firstSeen.block().slot();
    }
}
