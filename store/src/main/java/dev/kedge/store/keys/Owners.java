package dev.kedge.store.keys;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.store.batch.StoredOutput;
import dev.kedge.store.read.Snapshot;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Some addresses and credentials, and in which part of an address each credential counts. An address always counts whole. */
public record Owners(Map<Bytes, Part> parts) {
    /** Where in an address a credential is looked for. */
    public enum Part {
        EITHER(0),
        PAYMENT(Relation.mask(
                Relation.INPUT_STAKE,
                Relation.OUTPUT_STAKE,
                Relation.UNUSED_INPUT_STAKE,
                Relation.UNUSED_OUTPUT_STAKE,
                Relation.REFERENCE_INPUT_STAKE)),
        STAKE(Relation.mask(
                Relation.INPUT,
                Relation.OUTPUT,
                Relation.UNUSED_INPUT,
                Relation.UNUSED_OUTPUT,
                Relation.REFERENCE_INPUT));

        private final int otherPartsRelations;

        Part(int otherPartsRelations) {
            this.otherPartsRelations = otherPartsRelations;
        }

        public Part or(Part other) {
            return this == other ? this : EITHER;
        }
    }

    /** The ids of those that the chain has named and the scope does not conceal, by what they must be to an output. */
    public record Ids(List<Long> addresses, List<Long> payments, List<Long> stakes) {
        public List<OwnerId> all() {
            List<OwnerId> all = new ArrayList<>();
            addresses.forEach(id -> all.add(new OwnerId(id, OwnerId.Role.ADDRESS)));
            payments.forEach(id -> all.add(new OwnerId(id, OwnerId.Role.PAYMENT)));
            stakes.forEach(id -> all.add(new OwnerId(id, OwnerId.Role.STAKE)));
            return all;
        }

        /** Tells whether an output is one of theirs. */
        public Predicate<StoredOutput> ownership() {
            Set<OwnerId> all = Set.copyOf(all());
            return output -> !Collections.disjoint(all, OwnerId.of(output));
        }
    }

    /** The relations of a transaction that created or spent one of a key's outputs. */
    public static final int MOVED =
            Relation.mask(Relation.INPUT, Relation.OUTPUT, Relation.INPUT_STAKE, Relation.OUTPUT_STAKE);

    /** Every credential counts in the same part. */
    public Owners(Set<Bytes> keys, Part part) {
        this(keys.stream().collect(Collectors.toMap(key -> key, key -> part)));
    }

    public Set<Bytes> keys() {
        return parts.keySet();
    }

    /** The key must be one of the owners. */
    public Part partOf(Bytes key) {
        return requireNonNull(parts.get(key));
    }

    /** Narrows the owners to some of their keys. */
    public Owners only(Set<Bytes> keys) {
        return new Owners(keys.stream().collect(Collectors.toMap(key -> key, this::partOf)));
    }

    public boolean own(Address address) {
        return parts.containsKey(address) || ownByCredential(address);
    }

    public boolean ownByCredential(Address address) {
        return countsAs(Part.PAYMENT, address.payment()) || countsAs(Part.STAKE, address.stake());
    }

    public boolean ownByBothParts(Address address) {
        return countsAs(Part.PAYMENT, address.payment()) && countsAs(Part.STAKE, address.stake());
    }

    public Ids ids(Snapshot snapshot) {
        Ids ids = new Ids(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        snapshot.ids(keys()).forEach((key, id) -> {
            if (key instanceof Credential credential) {
                if (countsAs(Part.PAYMENT, credential)) {
                    ids.payments().add(id);
                }
                if (countsAs(Part.STAKE, credential)) {
                    ids.stakes().add(id);
                }
            } else {
                ids.addresses().add(id);
            }
        });
        return ids;
    }

    /** By id, the relations that count for each key. */
    public Map<Long, Integer> relations(Snapshot snapshot) {
        Map<Long, Integer> bits = new HashMap<>();
        snapshot.ids(keys())
                .forEach((key, id) -> bits.put(
                        id,
                        Relation.mask(Relation.values())
                                & ~(key instanceof Address ? 0 : partOf(key).otherPartsRelations)));
        return bits;
    }

    public List<Credential> credentials() {
        return keys().stream()
                .filter(Credential.class::isInstance)
                .map(Credential.class::cast)
                .toList();
    }

    /** Has the payment part in place of each address that has one. */
    public Owners widenedToPaymentParts() {
        Map<Bytes, Part> wider = new HashMap<>();
        parts.forEach((key, part) -> {
            Credential payment = key instanceof Address address ? address.payment() : null;
            wider.merge(payment == null ? key : payment, payment == null ? part : Part.PAYMENT, Part::or);
        });
        return new Owners(wider);
    }

    private boolean countsAs(Part place, @Nullable Credential credential) {
        Part part = credential == null ? null : parts.get(credential);
        return part == place || part == Part.EITHER;
    }
}
