package dev.kedge.store.watch;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.store.keys.OwnerId;
import dev.kedge.store.keys.Owners;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An address, or a credential in one part of addresses. */
public record Subject(Bytes key, OwnerId.Role role) {
    /** A credential that counts in either part is two subjects. */
    public static List<Subject> allOf(Owners owners) {
        List<Subject> subjects = new ArrayList<>();
        owners.parts().forEach((key, part) -> {
            if (key instanceof Address) {
                subjects.add(new Subject(key, OwnerId.Role.ADDRESS));
            }
            if (key instanceof Credential && part != Owners.Part.STAKE) {
                subjects.add(new Subject(key, OwnerId.Role.PAYMENT));
            }
            if (key instanceof Credential && part != Owners.Part.PAYMENT) {
                subjects.add(new Subject(key, OwnerId.Role.STAKE));
            }
        });
        return subjects;
    }

    /** Those that would own an output at this address. */
    static List<Subject> owning(Address address) {
        List<Subject> subjects = new ArrayList<>(List.of(new Subject(address, OwnerId.Role.ADDRESS)));
        Stream.ofNullable(address.payment()).forEach(part -> subjects.add(new Subject(part, OwnerId.Role.PAYMENT)));
        Stream.ofNullable(address.stake()).forEach(part -> subjects.add(new Subject(part, OwnerId.Role.STAKE)));
        return subjects;
    }

    static Subject stored(int roleNumber, byte[] bytes) {
        OwnerId.Role role = OwnerId.Role.of(roleNumber);
        return new Subject(role == OwnerId.Role.ADDRESS ? new Address(bytes) : new Credential(bytes), role);
    }

    static Owners asOwners(Collection<Subject> subjects) {
        return new Owners(subjects.stream().collect(Collectors.toMap(Subject::key, Subject::part, Owners.Part::or)));
    }

    private Owners.Part part() {
        return switch (role) {
            case PAYMENT -> Owners.Part.PAYMENT;
            case STAKE -> Owners.Part.STAKE;
            default -> Owners.Part.EITHER;
        };
    }
}
