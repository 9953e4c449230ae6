package dev.kedge.store.keys;

import static dev.kedge.store.jooq.Tables.ADDRESS;
import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.read.Hit;
import dev.kedge.store.read.Merge;
import dev.kedge.store.read.OrderedIndex;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.ShortKey;
import dev.kedge.store.sql.Sql;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** An address, at its first appearance. */
public record AddressRow(RowKey key, Address address) implements Row {
    private static final String FIRST_PAID = "coalesce(first_paid, position)";
    private static final OrderedIndex IN_ORDER = OrderedIndex.of("address", "rank", "bytes");
    private static final OrderedIndex BY_STAKE_PART = OrderedIndex.of(
                    Sql.of("address"), FIRST_PAID, "paid_output", "bytes")
            .by("short_key(bytes, 30)")
            .where("bytes < '\\x40'");

    public static RowSource<AddressRow> all(Snapshot snapshot) {
        return new Merge(snapshot, List.of(IN_ORDER.lane())).map(AddressRow::of);
    }

    /** The addresses whose payment or stake part is one of these. */
    public static RowSource<AddressRow> with(Snapshot snapshot, Collection<Credential> credentials) {
        return new Merge(
                        snapshot,
                        AddressLinks.addressesOf(snapshot.ids(credentials).values()))
                .then(hits -> {
                    Map<RowKey, Address> addresses =
                            FirstAppearances.addresses(snapshot, hits.stream().map(Hit::key));
                    return hits.stream()
                            .map(hit -> new AddressRow(hit.key(), requireNonNull(addresses.get(hit.key()))))
                            .toList();
                });
    }

    /** The base addresses with this stake part, each at the first output that paid it. */
    public static RowSource<AddressRow> byFirstOutput(Snapshot snapshot, Credential staker) {
        List<Long> keys = snapshot.scope().conceals(staker) ? List.of() : List.of(ShortKey.of(staker));
        return new Merge(snapshot, BY_STAKE_PART.lanes(keys))
                .map(AddressRow::of)
                .filter(row -> staker.equals(row.address.stake()));
    }

    /** The addresses that have one credential of each list, in either order. The lists must have none in common. */
    public static List<Address> pairing(Snapshot snapshot, List<Credential> some, List<Credential> others) {
        return linking(
                snapshot, snapshot.ids(some).values(), snapshot.ids(others).values());
    }

    /** The ids of the addresses that the owners own twice: by one of these payment parts, and by another of these stake parts. */
    public static Set<Long> ownedTwice(Snapshot snapshot, Owners owners, List<Long> payments, List<Long> stakes) {
        if (payments.isEmpty() || stakes.isEmpty()) {
            return Set.of();
        }
        List<Address> paired = linking(snapshot, payments, stakes).stream()
                .filter(owners::ownByBothParts)
                .toList();
        return Set.copyOf(KeyTable.ids(snapshot.leaves(), paired).values());
    }

    /** Leaves out the addresses that the chain has never named. */
    public static List<AddressRow> find(Snapshot snapshot, List<Address> addresses) {
        return snapshot.sql()
                .select(ADDRESS.POSITION, ADDRESS.RANK, ADDRESS.BYTES)
                .from(Snapshot.matching(ADDRESS, ADDRESS.BYTES, addresses))
                .fetch(row -> new AddressRow(new RowKey(row.value1(), row.value2()), new Address(row.value3())));
    }

    private static List<Address> linking(Snapshot snapshot, Collection<Long> someIds, Collection<Long> otherIds) {
        List<AddressLinks.Link> links = AddressLinks.between(snapshot.leaves(), someIds, Set.copyOf(otherIds));
        return List.copyOf(FirstAppearances.addresses(snapshot, links.stream().map(AddressLinks.Link::address))
                .values());
    }

    private static AddressRow of(Hit hit) {
        return new AddressRow(hit.key(), new Address(hit.get(0, byte[].class)));
    }
}
