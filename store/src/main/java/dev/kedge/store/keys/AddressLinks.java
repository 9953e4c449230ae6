package dev.kedge.store.keys;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.packed.FieldReader;
import dev.kedge.store.packed.Fields;
import dev.kedge.store.packed.Leaves;
import dev.kedge.store.packed.Stretch;
import dev.kedge.store.packed.Tree;
import dev.kedge.store.read.Lane;
import dev.kedge.store.read.PackedIndex;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;

/**
 * The credentials of each address, at the address's first appearance. The other credential of an address is one's partner. A link does
 * not tell which of the two is the payment part. The tree has three lists, each under a number of its own.
 */
final class AddressLinks {
    static final Tree TREE = Tree.of("address_link");

    /** By credential: the address's place. */
    private static final int ADDRESSES = 0;

    /** By credential: the position, the partner's rank among the credentials there, the address's rank and the partner. */
    private static final int PARTNERS = 1;

    /** By the lower and the higher id of two partners: the address's place. */
    private static final int PAIRS = 2;

    /** A credential with fewer partners than this needs no look-up for each pair. */
    private static final int FEW_PARTNERS = 8;

    /** @param address where it was first seen */
    record Link(long credentialId, long partnerId, RowKey address) {}

    private AddressLinks() {}

    /** Passes the entries of the addresses that a transaction is the first to name, which are in the order of their ranks. */
    static void forEachEntry(
            long position, List<Address> addresses, ToLongFunction<Bytes> ids, Consumer<byte[]> action) {
        List<List<Credential>> parts =
                addresses.stream().map(Address::credentials).toList();
        List<Credential> ranked =
                parts.stream().flatMap(List::stream).distinct().sorted().toList();
        for (int rank = 0; rank < parts.size(); rank++) {
            List<Credential> own = parts.get(rank);
            long[] ownIds = own.stream().mapToLong(ids).toArray();
            RowKey address = new RowKey(position, rank);
            for (int i = 0; i < ownIds.length; i++) {
                action.accept(Fields.of(ADDRESSES, ownIds[i]).place(address).done());
                if (ownIds.length > 1) {
                    action.accept(Fields.of(PARTNERS, ownIds[i])
                            .place(new RowKey(position, Collections.binarySearch(ranked, own.get(1 - i))))
                            .number(rank)
                            .number(ownIds[1 - i])
                            .done());
                }
            }
            if (ownIds.length > 1) {
                action.accept(pair(ownIds[0], ownIds[1]).place(address).done());
            }
        }
    }

    /** A lane of the places of each credential's addresses. */
    static List<Lane> addressesOf(Collection<Long> credentialIds) {
        return new PackedIndex(TREE, true, (lane, key, rest) -> key).lanes(prefixes(ADDRESSES, credentialIds));
    }

    /** A lane of each credential's {@link Link}s, in the order of its partners. */
    static List<Lane> partnersOf(List<Long> credentialIds) {
        return new PackedIndex(TREE, true, (lane, key, rest) -> link(credentialIds.get(lane), key, rest))
                .lanes(prefixes(PARTNERS, credentialIds));
    }

    /** The links from some credentials to others. It is quickest if the first have few addresses. */
    static List<Link> between(Leaves leaves, Collection<Long> credentialIds, Set<Long> partnerIds) {
        List<Long> ids = credentialIds.stream().distinct().toList();
        List<Stretch> partners =
                prefixes(PARTNERS, ids).stream().map(Stretch::startingWith).toList();
        Iterator<List<byte[]>> starts = leaves.first(TREE, partners, Direction.ASCENDING, FEW_PARTNERS)
                .get()
                .iterator();
        List<Link> links = new ArrayList<>();
        for (long id : ids) {
            List<byte[]> start = starts.next();
            if (start.size() == FEW_PARTNERS) {
                addPairs(leaves, id, List.copyOf(partnerIds), links);
            } else {
                start.stream()
                        .map(entry -> new FieldReader(entry).skip(2))
                        .map(in -> link(id, in.place(), in))
                        .filter(link -> partnerIds.contains(link.partnerId))
                        .forEach(links::add);
            }
        }
        return links;
    }

    private static void addPairs(Leaves leaves, long id, List<Long> partnerIds, List<Link> links) {
        leaves.forEach(
                TREE,
                partnerIds.stream()
                        .map(partner -> Stretch.startingWith(pair(id, partner).done()))
                        .toList(),
                (entry, partner) -> links.add(new Link(
                        id,
                        partnerIds.get(partner),
                        new FieldReader(entry).skip(3).place())));
    }

    private static Link link(long credentialId, RowKey partner, FieldReader rest) {
        RowKey address = new RowKey(partner.position(), rest.integer());
        return new Link(credentialId, rest.number(), address);
    }

    private static Fields pair(long one, long other) {
        return Fields.of(PAIRS, Math.min(one, other), Math.max(one, other));
    }

    private static List<byte[]> prefixes(int list, Collection<Long> credentialIds) {
        return credentialIds.stream().map(id -> Fields.of(list, id).done()).toList();
    }
}
