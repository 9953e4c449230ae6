package dev.kedge.store.holdings;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.store.keys.AddressRow;
import dev.kedge.store.keys.OwnerId;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.packed.Fields;
import dev.kedge.store.packed.Stretch;
import dev.kedge.store.read.Snapshot;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads a balance from the sums of its owners. An address that two of the keys match is added twice, and so taken off once. */
record StoredBalance(Snapshot snapshot, BlockRef until, boolean withAssets) {
    private record Term(OwnerId owner, int sign) {}

    OutputSum of(Owners owners) {
        List<Term> ofEach = new ArrayList<>();
        List<Stretch> stretches = new ArrayList<>();
        for (Term term : terms(owners)) {
            for (Stretch stretch : sumsOf(term.owner, withAssets)) {
                ofEach.add(term);
                stretches.add(stretch);
            }
        }
        Value value = new Value();
        LongAdder utxos = new LongAdder();
        snapshot.leaves().forEach(HoldingList.TREE, stretches, (entry, stretch) -> {
            Holding.Version version = Holding.read(entry);
            if (version.isAliveAt(until.slot())) {
                Holding held = version.holding();
                int sign = ofEach.get(stretch).sign;
                BigInteger quantity = sign < 0 ? held.quantity().negate() : held.quantity();
                if (held.asset() == null) {
                    value.add(quantity);
                    utxos.add(sign * held.outputs());
                } else {
                    value.add(held.asset(), quantity);
                }
            }
        });
        return new OutputSum(value, utxos.sum());
    }

    private List<Term> terms(Owners owners) {
        Set<Bytes> needed = owners.keys().stream()
                .filter(key -> !(key instanceof Address address)
                        || (!owners.ownByCredential(address) && snapshot.scope().shows(address.credentials())))
                .collect(Collectors.toSet());
        Owners.Ids ids = owners.only(needed).ids(snapshot);
        List<Term> terms = new ArrayList<>();
        ids.all().forEach(owner -> terms.add(new Term(owner, 1)));
        ids.payments().stream()
                .filter(Set.copyOf(ids.stakes())::contains)
                .forEach(id -> terms.add(new Term(new OwnerId(id, OwnerId.Role.BOTH_PARTS), -1)));
        long credentials = Stream.concat(ids.payments().stream(), ids.stakes().stream())
                .distinct()
                .count();
        if (credentials > 1 && !ids.payments().isEmpty() && !ids.stakes().isEmpty()) {
            List<Long> payments = holdingAny(ids.payments(), OwnerId.Role.PAYMENT);
            List<Long> stakes = holdingAny(ids.stakes(), OwnerId.Role.STAKE);
            AddressRow.ownedTwice(snapshot, owners, payments, stakes)
                    .forEach(id -> terms.add(new Term(new OwnerId(id, OwnerId.Role.ADDRESS), -1)));
        }
        return terms;
    }

    /** Only the credentials that hold something in their role are worth pairing up. */
    private List<Long> holdingAny(List<Long> credentials, OwnerId.Role role) {
        List<Stretch> lovelace = credentials.stream()
                .flatMap(id -> sumsOf(new OwnerId(id, role), false).stream())
                .toList();
        Set<Long> holding = new LinkedHashSet<>();
        snapshot.leaves()
                .forEach(
                        HoldingList.TREE,
                        lovelace,
                        (entry, stretch) -> holding.add(
                                Holding.read(entry).holding().subject().owner().id()));
        return List.copyOf(holding);
    }

    private List<Stretch> sumsOf(OwnerId owner, boolean assetsToo) {
        Fields key = assetsToo ? Fields.of(owner.key()) : Fields.of(owner.key()).place(Holding.LOVELACE);
        return HoldingList.SUMS.prefixesAt(snapshot, until, key).stream()
                .map(Stretch::startingWith)
                .toList();
    }
}
