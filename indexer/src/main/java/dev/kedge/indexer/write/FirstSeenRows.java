package dev.kedge.indexer.write;

import static dev.kedge.schema.jooq.Tables.ADDRESS;
import static dev.kedge.schema.jooq.Tables.ADDRESS_LINK;
import static dev.kedge.schema.jooq.Tables.ASSET;
import static dev.kedge.schema.jooq.Tables.CREDENTIAL;
import static dev.kedge.schema.jooq.Tables.POLICY;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.schema.KeyTable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** The rows for keys that a batch names for the first time. */
final class FirstSeenRows {
    // Kinds in the order of KeyTable, so that a policy has its id before its assets need it.
    private static final Comparator<Bytes> BY_KIND_THEN_BYTES =
            Comparator.<Bytes, KeyTable>comparing(KeyTable::of).thenComparing(Comparator.naturalOrder());

    private final KeyIds ids;
    private final CopyRows addresses = new CopyRows(ADDRESS);
    private final CopyRows credentials = new CopyRows(CREDENTIAL);
    private final CopyRows policies = new CopyRows(POLICY);
    private final CopyRows assets = new CopyRows(ASSET);
    private final CopyRows links = new CopyRows(ADDRESS_LINK);

    FirstSeenRows(KeyIds ids) {
        this.ids = ids;
    }

    /** Gives ids to the keys that are new in the transaction at this position. */
    void add(long position, List<Bytes> fresh) {
        fresh.sort(BY_KIND_THEN_BYTES);
        List<Address> freshAddresses = new ArrayList<>();
        KeyTable table = null;
        int rank = 0;
        for (Bytes key : fresh) {
            rank = KeyTable.of(key) == table ? rank + 1 : 0;
            table = KeyTable.of(key);
            CopyRows row = rowsOf(table).row().bigint(position).bigint(ids.assign(key));
            if (key instanceof AssetId asset) {
                row.bigint(ids.find(asset.policy())).integer(rank).bytes(asset).bytes(asset.fingerprint());
            } else {
                row.integer(rank).bytes(key);
            }
            if (key instanceof Address address) {
                freshAddresses.add(address);
            }
        }
        link(position, freshAddresses);
    }

    List<CopyRows> tables() {
        return List.of(addresses, credentials, policies, assets, links);
    }

    private CopyRows rowsOf(KeyTable table) {
        return switch (table) {
            case ADDRESSES -> addresses;
            case CREDENTIALS -> credentials;
            case POLICIES -> policies;
            case ASSETS -> assets;
        };
    }

    private void link(long position, List<Address> fresh) {
        List<List<Credential>> parts = fresh.stream().map(Address::credentials).toList();
        List<Credential> ranked =
                parts.stream().flatMap(List::stream).distinct().sorted().toList();
        for (int rank = 0; rank < parts.size(); rank++) {
            List<Credential> own = parts.get(rank);
            for (int i = 0; i < own.size(); i++) {
                links.row().bigint(ids.find(own.get(i))).bigint(position).integer(rank);
                if (own.size() == 1) {
                    links.nothing().nothing();
                } else {
                    Credential partner = own.get(1 - i);
                    links.integer(Collections.binarySearch(ranked, partner)).bigint(ids.find(partner));
                }
            }
        }
    }
}
