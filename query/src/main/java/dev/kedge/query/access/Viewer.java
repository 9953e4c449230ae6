package dev.kedge.query.access;

import org.jspecify.annotations.Nullable;

/**
 * Whom a request is answered for.
 *
 * @param key the key's name; null for a caller without one
 * @param maySubmit whether it may send transactions to the node
 * @param mayWatch whether it may have watchlists
 */
public record Viewer(
        @Nullable String key, Scope scope, @Nullable Authorizer authorizer, boolean maySubmit, boolean mayWatch) {
    public static final Viewer UNRESTRICTED = new Viewer(null, Scope.EVERYTHING, null, true, false);
}
