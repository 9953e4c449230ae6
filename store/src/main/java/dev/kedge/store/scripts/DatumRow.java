package dev.kedge.store.scripts;

import static dev.kedge.store.jooq.Tables.REDEEMER_DATUM;
import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.tx.Redeemer;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sql;
import dev.kedge.store.transactions.TxBytes;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** A datum, at the first transaction that spells it out. */
public record DatumRow(RowKey key, Hash hash, Span cbor) implements Row {
    /** Finds a datum that a redeemer has as its argument. */
    public static Optional<DatumRow> findArgument(Snapshot snapshot, Hash hash) {
        return snapshot.sql()
                .select(REDEEMER_DATUM.POSITION)
                .from(REDEEMER_DATUM)
                .where(REDEEMER_DATUM.HASH.eq(hash.bytes()))
                .fetchOptional(REDEEMER_DATUM.POSITION)
                .map(position -> new DatumRow(
                        new RowKey(position, 0),
                        hash,
                        TxBytes.at(snapshot, List.of(position)).next().redeemers().stream()
                                .map(Redeemer::data)
                                .filter(data -> Hash.of(data).equals(hash))
                                .findFirst()
                                .orElseThrow()));
    }

    public static Optional<DatumRow> find(Snapshot snapshot, Hash hash) {
        return find(snapshot, Set.of(hash)).stream().findFirst();
    }

    /** Leaves out the datums that the chain has never spelt out. */
    public static List<DatumRow> find(Snapshot snapshot, Set<Hash> hashes) {
        Sql query = Sql.of(
                "SELECT position, hash FROM unnest(?::bytea[]) wanted(hash) JOIN datum USING (hash)",
                Sql.bytes(hashes));
        Map<Long, List<Hash>> byPosition = new LinkedHashMap<>();
        snapshot.fetch(query, row -> Map.entry(row.getLong(1), new Hash(row.getBytes(2))))
                .forEach(found -> byPosition
                        .computeIfAbsent(found.getKey(), first -> new ArrayList<>())
                        .add(found.getValue()));
        Iterator<Transaction> transactions = TxBytes.at(snapshot, List.copyOf(byPosition.keySet()));
        List<DatumRow> rows = new ArrayList<>();
        byPosition.forEach((position, spelt) -> {
            Map<Hash, Span> datums = transactions.next().datums();
            spelt.forEach(
                    hash -> rows.add(new DatumRow(new RowKey(position, 0), hash, requireNonNull(datums.get(hash)))));
        });
        return rows;
    }
}
