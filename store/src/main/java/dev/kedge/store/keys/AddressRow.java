package dev.kedge.store.keys;

import static dev.kedge.store.jooq.Tables.ADDRESS;
import static dev.kedge.store.jooq.Tables.ADDRESS_LINK;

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
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.jooq.Field;
import org.jooq.impl.DSL;

/** An address, at its first appearance. */
public record AddressRow(RowKey key, Address address) implements Row {
    private static final OrderedIndex IN_ORDER =
            OrderedIndex.of(ADDRESS, ADDRESS.POSITION, ADDRESS.RANK, ADDRESS.BYTES);
    private static final OrderedIndex BY_CREDENTIAL = OrderedIndex.of(
                    ADDRESS_LINK, ADDRESS_LINK.POSITION, ADDRESS_LINK.RANK, linkedAddress())
            .by(ADDRESS_LINK.CREDENTIAL_ID);

    private static final Field<Long> FIRST_PAID = DSL.coalesce(ADDRESS.FIRST_PAID, ADDRESS.POSITION);
    private static final OrderedIndex BY_STAKE_PART = OrderedIndex.of(ADDRESS, FIRST_PAID, null)
            .by(DSL.field("short_key({0}, 30)", Long.class, ADDRESS.BYTES))
            .where(DSL.condition("{0} < '\\x40'", ADDRESS.BYTES));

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
        return snapshot.sql()
                .select(ADDRESS.BYTES)
                .from(Snapshot.matching(ADDRESS, ADDRESS.BYTES, addresses))
                .where(FIRST_PAID.eq(position))
                .fetchSet(row -> new Address(row.value1()));
    }

    /** The addresses that have one credential of each list, in either order. The lists must have none in common. */
    public static List<Address> pairing(Snapshot snapshot, List<Credential> some, List<Credential> others) {
        return snapshot.sql()
                .select(linkedAddress())
                .from(ADDRESS_LINK)
                .where(
                        Snapshot.among(
                                ADDRESS_LINK.PARTNER_ID, snapshot.ids(some).values()),
                        Snapshot.among(
                                ADDRESS_LINK.CREDENTIAL_ID, snapshot.ids(others).values()))
                .fetch(row -> new Address(row.value1()));
    }

    /** Those of these that the chain has named. */
    public static List<AddressRow> find(Snapshot snapshot, List<Address> addresses) {
        return snapshot.sql()
                .select(ADDRESS.POSITION, ADDRESS.RANK, ADDRESS.BYTES)
                .from(Snapshot.matching(ADDRESS, ADDRESS.BYTES, addresses))
                .fetch(row -> new AddressRow(new RowKey(row.value1(), row.value2()), new Address(row.value3())));
    }

    /** The bytes of the address that a row of the link table is about. */
    static Field<byte[]> linkedAddress() {
        return DSL.field(DSL.select(ADDRESS.BYTES)
                .from(ADDRESS)
                .where(ADDRESS.POSITION.eq(ADDRESS_LINK.POSITION), ADDRESS.RANK.eq(ADDRESS_LINK.RANK)));
    }

    private static AddressRow of(Hit hit) {
        return new AddressRow(hit.key(), new Address(hit.get(0, byte[].class)));
    }
}
