package dev.kedge.api.http;

import dev.kedge.query.Problem;

/** The operator's authorizer gave no verdict. Kedge waits out its own overload, but does not press a service that is failing. */
public final class AuthorizerFailure extends Problem {
    public AuthorizerFailure() {
        super(
                Code.UNAVAILABLE,
                "The rows cannot be checked against the access rules now. Send the same request again; cursors stay good.");
    }
}
