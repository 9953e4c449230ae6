package dev.kedge.ledger.model;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.tx.Delegation;
import org.jspecify.annotations.Nullable;

/** Whom an account gives its vote to: a DRep's credential, or one byte for one of the two options that have none. */
public final class DrepChoice extends Bytes {
    public static final DrepChoice ABSTAIN = new DrepChoice(new byte[] {2});
    public static final DrepChoice NO_CONFIDENCE = new DrepChoice(new byte[] {3});

    public DrepChoice(byte[] bytes) {
        super(bytes);
    }

    public static DrepChoice of(Credential drep) {
        return new DrepChoice(drep.bytes());
    }

    public static DrepChoice of(@Nullable Credential drep, Delegation.Stance stance) {
        if (drep != null) {
            return of(drep);
        }
        return stance == Delegation.Stance.ABSTAIN ? ABSTAIN : NO_CONFIDENCE;
    }

    public @Nullable Credential credential() {
        return bytes().length == 1 ? null : new Credential(bytes());
    }

    public Delegation.Stance stance() {
        return bytes().length == 1 ? Delegation.Stance.ofNumber(bytes()[0]) : Delegation.Stance.NONE;
    }
}
