package dev.kedge.store.keys;

import static dev.kedge.store.jooq.Tables.ADDRESS_LINK;
import static dev.kedge.store.jooq.Tables.CREDENTIAL;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.read.Merge;
import dev.kedge.store.read.OrderedIndex;
import dev.kedge.store.read.Snapshot;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jooq.impl.DSL;

/** A credential, at its first appearance. */
public record CredentialRow(RowKey key, Credential credential) implements Row {
    private static final OrderedIndex IN_ORDER = OrderedIndex.of("credential", "rank", "bytes");
    private static final OrderedIndex BY_PARTNER = OrderedIndex.of(
                    "address_link", "partner_rank", AddressRow.LINKED + ", credential_id, partner_id")
            .by("credential_id")
            .where("partner_rank IS NOT NULL");

    public static RowSource<CredentialRow> all(Snapshot snapshot) {
        return new Merge(snapshot, List.of(IN_ORDER.lane()))
                .map(hit -> new CredentialRow(hit.key(), new Credential(hit.get(0, byte[].class))));
    }

    /** Leaves out the credentials that the chain has never named. */
    public static List<CredentialRow> find(Snapshot snapshot, List<Credential> credentials) {
        return snapshot.sql()
                .select(CREDENTIAL.POSITION, CREDENTIAL.RANK, CREDENTIAL.BYTES)
                .from(Snapshot.matching(CREDENTIAL, CREDENTIAL.BYTES, credentials))
                .fetch(row -> new CredentialRow(new RowKey(row.value1(), row.value2()), new Credential(row.value3())));
    }

    /**
     * The credentials that share an address with one of these, each where it first does. Placed at its own first
     * appearance, an old credential that a new block pairs would land on a page already delivered.
     */
    public static RowSource<CredentialRow> pairedWith(Snapshot snapshot, Collection<Credential> credentials) {
        Map<Long, Bytes> byId = new HashMap<>();
        snapshot.ids(credentials).forEach((credential, id) -> byId.put(id, credential));
        return new Merge(snapshot, BY_PARTNER.lanes(byId.keySet())).then(hits -> {
            Map<Long, Long> firstPaired = firstPaired(
                    snapshot, hits.stream().map(hit -> hit.get(2, Long.class)).toList(), byId.keySet());
            return hits.stream()
                    .filter(hit -> Objects.equals(
                            firstPaired.get(hit.get(2, Long.class)), hit.key().position()))
                    .map(hit -> {
                        List<Credential> pair = new Address(hit.get(0, byte[].class)).credentials();
                        return new CredentialRow(
                                hit.key(), pair.get(pair.get(0).equals(byId.get(hit.get(1, Long.class))) ? 1 : 0));
                    })
                    .toList();
        });
    }

    private static Map<Long, Long> firstPaired(Snapshot snapshot, List<Long> partners, Set<Long> credentials) {
        return snapshot.sql()
                .select(ADDRESS_LINK.PARTNER_ID, DSL.min(ADDRESS_LINK.POSITION))
                .from(ADDRESS_LINK)
                .where(
                        Snapshot.among(ADDRESS_LINK.PARTNER_ID, partners),
                        Snapshot.among(ADDRESS_LINK.CREDENTIAL_ID, credentials))
                .groupBy(ADDRESS_LINK.PARTNER_ID)
                .fetchMap(ADDRESS_LINK.PARTNER_ID, row -> row.value2());
    }
}
