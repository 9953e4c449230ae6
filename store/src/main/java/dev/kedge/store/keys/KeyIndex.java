package dev.kedge.store.keys;

import static dev.kedge.store.jooq.Tables.ADDRESS;
import static dev.kedge.store.jooq.Tables.ADDRESS_LINK;
import static dev.kedge.store.jooq.Tables.ASSET;
import static dev.kedge.store.jooq.Tables.CREDENTIAL;
import static dev.kedge.store.jooq.Tables.POLICY;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.PlacedTx;
import dev.kedge.store.batch.SlotRange;
import dev.kedge.store.decoded.NamedKeys;
import dev.kedge.store.history.HistoryInvariants;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.upgrade.BackfillProgress;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Addresses, credentials, policies and assets, each at its first appearance and with its id; and the credentials of each address. */
public final class KeyIndex implements ChainIndex {
    // Kinds in the order of KeyTable, so that a policy has its id before its assets need it.
    private static final Comparator<Bytes> BY_KIND_THEN_BYTES =
            Comparator.<Bytes, KeyTable>comparing(KeyTable::of).thenComparing(Comparator.naturalOrder());

    @Override
    public String name() {
        return BackfillProgress.KEYS;
    }

    @Override
    public RowMaker prepare(IndexBatch batch) throws SQLException {
        FirstPayments payments = new FirstPayments(batch);
        payments.updateStored();
        return () -> {
            Rows rows = new Rows(batch.ids(), payments);
            batch.transactions().forEach(rows::add);
            return List.of(rows.addresses, rows.credentials, rows.policies, rows.assets, rows.links);
        };
    }

    @Override
    public List<String> undoAfter(long slot) {
        return Stream.concat(
                        Stream.of(ChainIndex.deleteAfterBySlot(slot, "address_link"), FirstPayments.undoAfter(slot)),
                        tables().map(table -> ChainIndex.deleteAfter(slot, table)))
                .toList();
    }

    @Override
    public List<Invariant> invariants() {
        List<Invariant> invariants = new ArrayList<>();
        Stream.concat(Stream.of("address_link"), tables())
                .map(Invariant::hasItsTransaction)
                .forEach(invariants::add);
        // Two keys of different ranges cannot share an id either: its history would start at only one of them.
        invariants.add(new Invariant(
                "Each key is first seen once, with an id of its own",
                range -> tables().map(table -> Invariant.repeats(range, table, "bytes"))
                                .collect(Collectors.joining(" UNION ALL "))
                        + " UNION ALL SELECT max(position) FROM " + keysIn(range)
                        + " named GROUP BY id HAVING count(*) > 1"));
        invariants.add(Invariant.onceIndexed("Each address is linked to its credentials", range ->
                """
                SELECT start FROM (SELECT *, %s AS start FROM (SELECT DISTINCT address_id, payment_id, stake_id FROM %s output) paid OFFSET 0) paid,
                    LATERAL (VALUES (payment_id), (stake_id)) part(credential_id)
                WHERE credential_id IS NOT NULL AND NOT EXISTS (
                    SELECT FROM address_link link WHERE link.credential_id = part.credential_id AND link.position = start
                    AND link.rank = (SELECT min(rank + 0) FROM address WHERE position = start AND id = address_id) OFFSET 0)""".formatted(HistoryInvariants.startOf("paid.address_id"), range.created())));
        invariants.add(FirstPayments.invariant());
        return invariants;
    }

    @Override
    public void backfill(IndexBatch stored) throws SQLException {
        new FirstPayments(stored).backfill();
    }

    /** The id and the position of each key that was first seen in the range, and whether it is a reward address. */
    public static String keysIn(SlotRange range) {
        return Arrays.stream(KeyTable.values())
                .map(table -> "SELECT id, position, %s AS is_reward FROM %s named"
                        .formatted(
                                table == KeyTable.ADDRESSES ? "get_byte(bytes || '\\x00', 0) >= 224" : "false",
                                range.rows(table.tableName())))
                .collect(Collectors.joining(" UNION ALL ", "(", ")"));
    }

    private static Stream<String> tables() {
        return Arrays.stream(KeyTable.values()).map(KeyTable::tableName);
    }

    private static final class Rows {
        private final KeyIds ids;
        private final FirstPayments payments;
        private final CopyRows addresses = new CopyRows(ADDRESS);
        private final CopyRows credentials = new CopyRows(CREDENTIAL);
        private final CopyRows policies = new CopyRows(POLICY);
        private final CopyRows assets = new CopyRows(ASSET);
        private final CopyRows links = new CopyRows(ADDRESS_LINK);

        Rows(KeyIds ids, FirstPayments payments) {
            this.ids = ids;
            this.payments = payments;
        }

        void add(PlacedTx placed) {
            NamedKeys named = placed.decoded().named();
            List<Bytes> fresh = new ArrayList<>();
            for (int i = 0; i < named.size(); i++) {
                if (placed.keyIds()[i] == KeyIds.NONE && ids.find(named.key(i)) == KeyIds.NONE) {
                    fresh.add(named.key(i));
                }
            }
            if (!fresh.isEmpty()) {
                fresh.sort(BY_KIND_THEN_BYTES);
                assignIds(placed.position(), fresh);
                link(
                        placed.position(),
                        fresh.stream()
                                .filter(Address.class::isInstance)
                                .map(Address.class::cast)
                                .toList());
            }
            for (int i = 0; i < named.size(); i++) {
                if (placed.keyIds()[i] == KeyIds.NONE) {
                    placed.keyIds()[i] = ids.find(named.key(i));
                }
            }
        }

        private void assignIds(long position, List<Bytes> fresh) {
            KeyTable table = null;
            int rank = 0;
            for (Bytes key : fresh) {
                rank = KeyTable.of(key) == table ? rank + 1 : 0;
                table = KeyTable.of(key);
                CopyRows row = rowsOf(table).row().bigint(position).bigint(ids.assign(key));
                if (key instanceof AssetId asset) {
                    row.bigint(ids.find(asset.policy()))
                            .integer(rank)
                            .bytes(asset)
                            .bytes(asset.fingerprint());
                } else if (key instanceof Address address) {
                    row.integer(rank).bytes(key).bigintOrNull(payments.ofNew(address, position));
                } else {
                    row.integer(rank).bytes(key);
                }
            }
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
            List<List<Credential>> parts =
                    fresh.stream().map(Address::credentials).toList();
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
}
