package dev.kedge.store.keys;

import dev.kedge.cardano.tx.Relation;
import dev.kedge.store.batch.KeyIds;
import dev.kedge.store.batch.StoredOutput;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** An address, or a credential in one part of addresses. */
public record OwnerId(long id, Role role) {
    /** What the entries that list all outputs have as their owner. */
    public static final OwnerId ANYONE = new OwnerId(KeyIds.NONE, Role.ADDRESS);

    private static final List<Role> ROLES = List.of(Role.values());

    /** What the owner is to its outputs. The numbers are stored. */
    public enum Role {
        ADDRESS(0),
        PAYMENT(1),
        STAKE(2),

        /** For the outputs that one credential owns in both of the roles above, and that a sum of the two counts twice. */
        BOTH_PARTS(3);

        private final int number;

        Role(int number) {
            this.number = number;
        }

        public static Role of(int number) {
            return ROLES.get(number);
        }

        public int number() {
            return number;
        }

        /** The bit in the owner's history of a transaction that spends one of its outputs. */
        public int spendingBit() {
            return (this == STAKE ? Relation.INPUT_STAKE : Relation.INPUT).bit();
        }

        /** The column of the utxo table that has the owner's id. */
        public String column() {
            return name().toLowerCase(Locale.ROOT) + "_id";
        }
    }

    /** An output's address, and those of its two parts that it has. */
    public static List<OwnerId> of(StoredOutput output) {
        return of(output.addressId(), output.paymentId(), output.stakeId());
    }

    public static List<OwnerId> of(long addressId, long paymentId, long stakeId) {
        List<OwnerId> owners = new ArrayList<>(ROLES.size());
        owners.add(new OwnerId(addressId, Role.ADDRESS));
        if (paymentId != KeyIds.NONE) {
            owners.add(new OwnerId(paymentId, Role.PAYMENT));
        }
        if (stakeId != KeyIds.NONE) {
            owners.add(new OwnerId(stakeId, Role.STAKE));
        }
        return owners;
    }

    public static OwnerId ofKey(long key) {
        return new OwnerId(key / ROLES.size(), Role.of((int) (key % ROLES.size())));
    }

    /** The SQL for the {@link #key} of the address whose id is in a column. */
    public static String keyOfAddressInSql(String column) {
        return "(" + column + " * " + ROLES.size() + " + " + Role.ADDRESS.number + ")";
    }

    /** The id and the role as one field of an entry. */
    public long key() {
        return id * ROLES.size() + role.number;
    }
}
