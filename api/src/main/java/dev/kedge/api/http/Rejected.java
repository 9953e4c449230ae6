package dev.kedge.api.http;

import dev.kedge.query.Problem;

/** A transaction that the node would not take, with its reasons. */
public final class Rejected extends Problem {
    private final transient RejectionView rejection;

    public Rejected(String detail, RejectionView rejection) {
        super(Code.REJECTED, detail);
        this.rejection = rejection;
    }

    RejectionView rejection() {
        return rejection;
    }
}
