package dev.kedge.store.keys;

import static dev.kedge.store.jooq.Tables.CREDENTIAL;
import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.read.Hit;
import dev.kedge.store.read.Merge;
import dev.kedge.store.read.OrderedIndex;
import dev.kedge.store.read.Snapshot;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/** A credential, at its first appearance. */
public record CredentialRow(RowKey key, Credential credential) implements Row {
    private static final OrderedIndex IN_ORDER = OrderedIndex.of("credential", "rank", "bytes");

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
        return new Merge(snapshot, AddressLinks.partnersOf(List.copyOf(byId.keySet())))
                .then(hits -> firstPairings(snapshot, hits, byId));
    }

    private static List<CredentialRow> firstPairings(Snapshot snapshot, List<Hit> hits, Map<Long, Bytes> byId) {
        Function<Hit, AddressLinks.Link> linkOf = hit -> hit.get(0, AddressLinks.Link.class);
        Map<Long, Long> firstPaired = new HashMap<>();
        AddressLinks.between(
                        snapshot.leaves(),
                        hits.stream()
                                .map(linkOf)
                                .map(AddressLinks.Link::partnerId)
                                .toList(),
                        byId.keySet())
                .forEach(link ->
                        firstPaired.merge(link.credentialId(), link.address().position(), Math::min));
        List<Hit> first = hits.stream()
                .filter(hit -> Objects.equals(
                        firstPaired.get(linkOf.apply(hit).partnerId()),
                        hit.key().position()))
                .toList();
        Map<RowKey, Address> addresses =
                FirstAppearances.addresses(snapshot, first.stream().map(linkOf).map(AddressLinks.Link::address));
        return first.stream()
                .map(hit -> {
                    AddressLinks.Link link = linkOf.apply(hit);
                    List<Credential> pair =
                            requireNonNull(addresses.get(link.address())).credentials();
                    return new CredentialRow(
                            hit.key(), pair.get(pair.get(0).equals(byId.get(link.credentialId())) ? 1 : 0));
                })
                .toList();
    }
}
