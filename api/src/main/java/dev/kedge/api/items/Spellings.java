package dev.kedge.api.items;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.CredentialSpelling;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.tx.Delegation;
import dev.kedge.store.read.Snapshot;
import java.math.BigInteger;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The usual spelling of a credential in each role. */
public final class Spellings {
    private Spellings() {}

    public static String stakeAddress(Snapshot snapshot, Credential stake) {
        return Address.reward(stake, snapshot.network().addressNetworkId()).toString();
    }

    public static @Nullable String of(@Nullable Credential credential, CredentialSpelling.Role role) {
        return credential == null ? null : CredentialSpelling.spell(credential, role);
    }

    /** A pool or a DRep, unless the access rules hide it. */
    public static @Nullable Credential unlessConcealed(Snapshot snapshot, @Nullable Credential target) {
        return target == null || snapshot.scope().conceals(target) ? null : target;
    }

    /** A DRep's id, or the word for one of the two that have none. */
    public static @Nullable String drep(@Nullable Credential drep, Delegation.Stance stance) {
        return stance == Delegation.Stance.NONE
                ? of(drep, CredentialSpelling.Role.DREP)
                : stance.name().toLowerCase(Locale.ROOT);
    }

    public static @Nullable String hex(@Nullable Span bytes) {
        return bytes == null ? null : bytes.hex();
    }

    public static @Nullable String decimal(@Nullable BigInteger quantity) {
        return quantity == null ? null : quantity.toString();
    }
}
