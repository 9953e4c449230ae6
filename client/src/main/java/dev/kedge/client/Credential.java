package dev.kedge.client;

/** A hash of the type {@code key} or {@code script}, and its CBOR in hex. */
public record Credential(String credential, String type, String hash, FirstSeen firstSeen) implements Row {
    @Override
    public long slot() {
        return firstSeen.block().slot();
    }
}
