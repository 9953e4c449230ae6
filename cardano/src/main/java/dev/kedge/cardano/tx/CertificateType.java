package dev.kedge.cardano.tx;

import java.util.Arrays;
import java.util.Locale;

/** What a certificate does. Conway's certificates that state their deposit are of the same type as Shelley's. */
public enum CertificateType {
    STAKE_REGISTRATION(0),
    STAKE_DEREGISTRATION(1),
    STAKE_DELEGATION(2),
    POOL_REGISTRATION(3),
    POOL_RETIREMENT(4),
    GENESIS_DELEGATION(5),
    INSTANT_REWARDS(6),
    VOTE_DELEGATION(9),
    STAKE_VOTE_DELEGATION(10),
    STAKE_REGISTRATION_DELEGATION(11),
    VOTE_REGISTRATION_DELEGATION(12),
    STAKE_VOTE_REGISTRATION_DELEGATION(13),
    COMMITTEE_HOT_AUTHORIZATION(14),
    COMMITTEE_RESIGNATION(15),
    DREP_REGISTRATION(16),
    DREP_RETIREMENT(17),
    DREP_UPDATE(18),
    /** A kind that no era up to Dijkstra has. */
    UNKNOWN(255);

    private final int number;

    CertificateType(int number) {
        this.number = number;
    }

    /** The lowest kind of this type in the ledger's CDDL. It is stored. */
    public int number() {
        return number;
    }

    public static CertificateType ofKind(int kind) {
        int number = kind == 7 || kind == 8 ? kind - 7 : kind;
        return Arrays.stream(values())
                .filter(type -> type.number == number)
                .findFirst()
                .orElse(UNKNOWN);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
