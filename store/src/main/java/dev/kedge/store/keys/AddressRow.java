package dev.kedge.store.keys;

import static dev.kedge.store.jooq.Tables.ADDRESS;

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
    /** Selects the bytes of the address that a row of address_link is about. */
    static final String LINKED =
            "(SELECT bytes FROM address WHERE position = address_link.position AND rank = address_link.rank)";

    private static final String FIRST_PAID = "coalesce(first_paid, position)";
    private static final OrderedIndex IN_ORDER = OrderedIndex.of("address", "rank", "bytes");
    private static final OrderedIndex BY_CREDENTIAL =
            OrderedIndex.of("address_link", "rank", LINKED).by("credential_id");
    private static final OrderedIndex BY_STAKE_PART = OrderedIndex.of(Sql.of("address"), FIRST_PAID, null, "")
            .by("short_key(bytes, 30)")
            .where("bytes < '\\x40'");

    private static final String PAIRED = """
            SELECT address.id, address.bytes FROM unnest(?::bigint[]) one, unnest(?::bigint[]) other, LATERAL (
                SELECT position, rank FROM address_link WHERE partner_id = other AND credential_id = one OFFSET 0) link
            JOIN address USING (position, rank) WHERE one <> other""";

    public static RowSource<AddressRow> all(Snapshot snapshot) {
        return new Merge(snapshot, List.of(IN_ORDER.lane())).map(AddressRow::of);
    }

    /** The addresses whose payment or stake part is one of these. */
    public static RowSource<AddressRow> with(Snapshot snapshot, Collection<Credential> credentials) {
        return new Merge(snapshot, BY_CREDENTIAL.lanes(snapshot.ids(credentials).values())).map(AddressRow::of);
    }

    /** A superset of the transactions that were the first to pay a base address with this stake part. */
    public static RowSource<Hit> firstPayments(Snapshot snapshot, Credential staker) {
        return new Merge(
                snapshot,
                BY_STAKE_PART.lanes(snapshot.scope().conceals(staker) ? List.of() : List.of(ShortKey.of(staker))));
    }

    /** Those of these base addresses that the transaction at this position was the first to pay. */
    public static Set<Address> firstPaidAt(Snapshot snapshot, long position, Set<Address> addresses) {
        Sql query = Sql.of(
                "SELECT bytes FROM unnest(?::bytea[]) wanted(bytes) JOIN address USING (bytes) WHERE " + FIRST_PAID
                        + " = ?",
                Sql.bytes(addresses),
                position);
        return Set.copyOf(snapshot.fetch(query, row -> new Address(row.getBytes(1))));
    }

    /** The addresses that have one credential of each list, in either order. The lists must have none in common. */
    public static List<Address> pairing(Snapshot snapshot, List<Credential> some, List<Credential> others) {
        Sql query = Sql.of(
                "SELECT " + LINKED
                        + " FROM address_link WHERE partner_id = ANY(?::bigint[]) AND credential_id = ANY(?::bigint[])",
                Sql.array(snapshot.ids(some).values()),
                Sql.array(snapshot.ids(others).values()));
        return snapshot.fetch(query, row -> new Address(row.getBytes(1)));
    }

    /** The ids of the addresses that the owners own twice: by one of these payment parts, and by another of these stake parts. */
    public static Set<Long> ownedTwice(Snapshot snapshot, Owners owners, List<Long> payments, List<Long> stakes) {
        if (payments.isEmpty() || stakes.isEmpty()) {
            return Set.of();
        }
        Map<Long, Address> paired = snapshot.fetchMap(
                Sql.of(PAIRED, Sql.array(payments), Sql.array(stakes)),
                row -> row.getLong(1),
                row -> new Address(row.getBytes(2)));
        // A link does not tell which of its two credentials is the payment part.
        paired.values().removeIf(address -> !owners.ownByBothParts(address));
        return paired.keySet();
    }

    /** Leaves out the addresses that the chain has never named. */
    public static List<AddressRow> find(Snapshot snapshot, List<Address> addresses) {
        return snapshot.sql()
                .select(ADDRESS.POSITION, ADDRESS.RANK, ADDRESS.BYTES)
                .from(Snapshot.matching(ADDRESS, ADDRESS.BYTES, addresses))
                .fetch(row -> new AddressRow(new RowKey(row.value1(), row.value2()), new Address(row.value3())));
    }

    private static AddressRow of(Hit hit) {
        return new AddressRow(hit.key(), new Address(hit.get(0, byte[].class)));
    }
}
