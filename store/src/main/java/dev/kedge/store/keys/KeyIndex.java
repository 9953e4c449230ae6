package dev.kedge.store.keys;

import static dev.kedge.store.jooq.Tables.ADDRESS;
import static dev.kedge.store.jooq.Tables.CREDENTIAL;
import static dev.kedge.store.jooq.Tables.POLICY;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Address;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.IndexTable;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.KeyIds;
import dev.kedge.store.batch.ResolvedTx;
import dev.kedge.store.batch.SlotRange;
import dev.kedge.store.sql.CopyRows;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Addresses, credentials and policies, each at its first appearance and with its id. */
public final class KeyIndex extends ChainIndex<IndexBatch> {
    public KeyIndex() {
        super(
                IndexTable.byPosition(ADDRESS).outlastingPruning(),
                IndexTable.byPosition(CREDENTIAL).outlastingPruning(),
                IndexTable.byPosition(POLICY).outlastingPruning());
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        FirstPayments payments = new FirstPayments(batch);
        payments.updateStored();
        return () -> {
            List<CopyRows> tables = new ArrayList<>();
            Map.of(KeyTable.ADDRESSES, ADDRESS, KeyTable.CREDENTIALS, CREDENTIAL, KeyTable.POLICIES, POLICY)
                    .forEach((kind, table) -> tables.add(batch.rows(
                            table, (resolved, rows) -> addKeys(resolved, kind, batch.ids(), payments, rows))));

            return tables;
        };
    }

    @Override
    protected List<String> moreUndo(long slot) {
        return List.of(FirstPayments.undoAfter(slot));
    }

    /** Two keys of different ranges cannot share an id either: its history would start at only one of them. */
    @Override
    protected List<Invariant> moreInvariants() {
        return List.of(
                Invariant.of(
                        "Each key is first seen once, with an id of its own",
                        range -> KeyTable.IN_ROWS.stream()
                                        .map(table -> Invariant.repeats(range, table.tableName(), "bytes"))
                                        .collect(Collectors.joining(" UNION ALL "))
                                + " UNION ALL SELECT max(position) FROM " + keysIn(range)
                                + " named GROUP BY id HAVING count(*) > 1"),
                FirstPayments.invariant().exceptWherePruned());
    }

    /** The id and the position of each key that was first seen in the range, and whether it is a reward address. */
    public static String keysIn(SlotRange range) {
        return KeyTable.IN_ROWS.stream()
                .map(table -> "SELECT id, position, %s AS is_reward FROM %s named"
                        .formatted(
                                table == KeyTable.ADDRESSES ? "get_byte(bytes || '\\x00', 0) >= 224" : "false",
                                range.rows(table.tableName())))
                .collect(Collectors.joining(" UNION ALL ", "(", ")"));
    }

    private static void addKeys(
            ResolvedTx resolved, KeyTable table, KeyIds ids, FirstPayments payments, CopyRows rows) {
        int rank = 0;
        for (Bytes key : resolved.newKeys()) {
            if (KeyTable.of(key) != table) {
                continue;
            }
            rows.row().bigint(resolved.position()).bigint(ids.find(key));
            if (key instanceof Address address) {
                rows.integer(rank++)
                        .integer(payments.outputOf(address))
                        .bytes(key)
                        .bigintOrNull(payments.ofNew(address, resolved.position()));
            } else {
                rows.integer(rank++).bytes(key);
            }
        }
    }
}
