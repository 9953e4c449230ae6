package dev.kedge.store.watch;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.holdings.OutputSum;
import dev.kedge.store.holdings.Value;
import dev.kedge.store.keys.OwnerId;
import dev.kedge.store.outputs.Unspent;
import dev.kedge.store.outputs.UtxoRow;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.read.Visibility;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Adds up what a list's subjects hold, some thousands at a time. An output that several of them own counts for its stake part, or else
 * for its payment part.
 */
public record WatchedBalance(
        Snapshot snapshot, Watchlist list, BlockRef until, boolean withAssets, Visibility<UtxoRow> visibility) {
    private static final int SUBJECTS_AT_ONCE = 2_000;

    public OutputSum sum() {
        Value value = new Value();
        long utxos = 0;
        for (int entry = 0; entry < list.entries(); entry += SUBJECTS_AT_ONCE) {
            Map<OwnerId.Role, List<Subject>> byRole = list.subjectsAfter(snapshot, entry, SUBJECTS_AT_ONCE).stream()
                    .collect(Collectors.groupingBy(Subject::role));
            for (List<Subject> alike : byRole.values()) {
                OutputSum part = sumOf(alike);
                value.add(part.value().lovelace());
                part.value().assets().forEach(value::add);
                utxos += part.utxos();
            }
        }
        return new OutputSum(value, utxos);
    }

    private OutputSum sumOf(List<Subject> alike) {
        OwnerId.Role role = alike.get(0).role();
        if (role == OwnerId.Role.PAYMENT && list.mayHave(OwnerId.Role.STAKE)) {
            RowSource<UtxoRow> outputs = new Unspent(snapshot, until)
                    .of(Subject.asOwners(alike))
                    .then(rows -> Watchlist.withAddresses(
                            snapshot, rows, addresses -> notCountedFor(Set.of(OwnerId.Role.STAKE), addresses)));
            return OutputSum.addUp(snapshot, outputs, until, withAssets, visibility);
        }
        return OutputSum.of(
                snapshot,
                Subject.asOwners(role == OwnerId.Role.ADDRESS ? withoutThoseOfCredentials(alike) : alike),
                until,
                withAssets,
                visibility);
    }

    private List<Subject> withoutThoseOfCredentials(List<Subject> addresses) {
        Predicate<Address> counts = notCountedFor(
                Set.of(OwnerId.Role.PAYMENT, OwnerId.Role.STAKE),
                addresses.stream().map(subject -> (Address) subject.key()).toList());
        return addresses.stream()
                .filter(subject -> counts.test((Address) subject.key()))
                .toList();
    }

    /** Tells of each of these addresses whether the list has none of its parts in these roles. */
    private Predicate<Address> notCountedFor(Set<OwnerId.Role> roles, List<Address> addresses) {
        Set<Subject> members = list.membersAmong(
                snapshot,
                addresses.stream()
                        .flatMap(address -> Subject.owning(address).stream())
                        .filter(part -> roles.contains(part.role()) && list.mayHave(part.role()))
                        .toList());
        return address -> Collections.disjoint(members, Subject.owning(address));
    }
}
