package dev.kedge.store.scripts;

import dev.kedge.cardano.Bytes;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.PlacedTx;
import dev.kedge.store.decoded.DecodedTx;
import dev.kedge.store.sql.CopyRows;
import java.nio.ByteBuffer;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jooq.Table;

/** A table of hashes, each at the first transaction that spells out what it is the hash of. That stays in the transaction's bytes. */
record FirstSeenHashes(Table<?> table, Function<DecodedTx, List<? extends Bytes>> spelledOut) {
    private static final String WANTED = "unnest(?::bytea[]) wanted(hash)";

    /** The rows of those that are not stored yet. */
    CopyRows newRows(IndexBatch batch) throws SQLException {
        Set<ByteBuffer> known = new HashSet<>();
        batch.lookUp(
                "SELECT hash FROM " + WANTED + " JOIN " + table.getName() + " USING (hash)",
                hashesIn(batch),
                row -> known.add(ByteBuffer.wrap(row.getBytes(1))));
        CopyRows rows = new CopyRows(table);
        for (PlacedTx placed : batch.only(one -> !one.isBystander()).transactions()) {
            for (Bytes hash : spelledOut.apply(placed.decoded())) {
                if (known.add(ByteBuffer.wrap(hash.bytes()))) {
                    rows.row().bigint(placed.position()).bytes(hash);
                }
            }
        }
        return rows;
    }

    /** Before a backfill: a block that came since the upgrade may have passed for the first to hold one of these. */
    void forgetLater(IndexBatch stored) throws SQLException {
        stored.lookUp(
                "DELETE FROM %s seen USING %s WHERE seen.hash = wanted.hash AND position + 0 >= %d RETURNING 1"
                        .formatted(table.getName(), WANTED, stored.firstPosition()),
                hashesIn(stored),
                row -> {});
    }

    List<Invariant> invariants() {
        String name = table.getName();
        return List.of(
                Invariant.hasItsTransaction(name),
                new Invariant(
                        "Each " + name.replace('_', ' ') + " is first seen once",
                        range -> Invariant.repeats(range, name, "hash")));
    }

    private Set<Bytes> hashesIn(IndexBatch batch) {
        Set<Bytes> hashes = new HashSet<>();
        batch.transactions().forEach(placed -> hashes.addAll(spelledOut.apply(placed.decoded())));
        return hashes;
    }
}
