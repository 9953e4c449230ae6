package dev.kedge.api.access;

import dev.kedge.cardano.Hash;
import dev.kedge.query.access.Scope;
import dev.kedge.query.access.Viewer;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One version of the access file.
 *
 * @param anonymous null if a key is required
 * @param keys by their SHA-256. The time of a look-up can tell of a hash alone, from which no key follows.
 */
record Rules(
        @Nullable Grant anonymous,
        Map<Hash, Grant> keys,
        @Nullable HttpAuthorizer authorizer) {
    /**
     * @param key the key's name; null for callers without one
     * @param requestsPerSecond null for no limit
     */
    record Grant(
            @Nullable String key,
            Scope scope,
            @Nullable Double requestsPerSecond,
            boolean maySubmit,
            boolean mayWatch) {}

    /** A null hash stands for a caller without a key. */
    Optional<Grant> grantFor(@Nullable Hash sha256) {
        return Optional.ofNullable(sha256 == null ? anonymous : keys.get(sha256));
    }

    Viewer viewer(Grant grant) {
        return new Viewer(grant.key(), grant.scope(), authorizer, grant.maySubmit(), grant.mayWatch());
    }
}
