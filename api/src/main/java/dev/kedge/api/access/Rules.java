package dev.kedge.api.access;

import dev.kedge.cardano.Hash;
import java.security.MessageDigest;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One version of the access file.
 *
 * @param anonymous null if a key is required
 */
record Rules(@Nullable Grant anonymous, List<Key> keys) {
    /** @param requestsPerSecond null for no limit */
    record Grant(Viewer viewer, @Nullable Double requestsPerSecond) {}

    record Key(Hash sha256, Grant grant) {}

    /** For a key's hash, or for no key. It compares with every key in full, so its time tells nothing. */
    Optional<Grant> grantFor(@Nullable Hash sha256) {
        if (sha256 == null) {
            return Optional.ofNullable(anonymous);
        }
        Grant found = null;
        for (Key key : keys) {
            found = MessageDigest.isEqual(key.sha256().bytes(), sha256.bytes()) ? key.grant() : found;
        }
        return Optional.ofNullable(found);
    }
}
