package dev.kedge.client;

import org.jspecify.annotations.Nullable;

/** An address, with its credentials as CBOR in hex. */
public record Address(
        String address,
        @Nullable String paymentCredential,
        @Nullable String stakeCredential,
        FirstSeen firstSeen) implements Row {
    @Override
    public long slot() {
        return firstSeen.block().slot();
    }
}
