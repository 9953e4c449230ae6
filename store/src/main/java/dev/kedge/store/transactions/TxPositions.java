package dev.kedge.store.transactions;

import static dev.kedge.store.jooq.Tables.BYSTANDER;
import static dev.kedge.store.jooq.Tables.TX;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.read.Statements;
import dev.kedge.store.sql.Sql;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import org.jooq.impl.DSL;

/** Turns transactions' hashes into their positions, and back. Those that are not on the chain are left out. */
public final class TxPositions {

    private TxPositions() {}

    public static Optional<Long> of(Statements index, Hash tx) {
        return of(index, List.of(tx)).values().stream().findFirst();
    }

    public static Map<Hash, Long> of(Statements index, Collection<Hash> transactions) {
        return index.fetchMap(
                Sql.of(
                        "SELECT hash, position FROM unnest(?::bytea[]) wanted(hash) JOIN tx USING (hash)",
                        Sql.bytes(transactions)),
                row -> new Hash(row.getBytes(1)),
                row -> row.getLong(2));
    }

    public static Map<Long, Hash> hashesAt(Statements index, Collection<Long> positions) { return index.fetchMap(
                Sql.of("SELECT position, hash FROM tx WHERE position = ANY(?::bigint[])", Sql.array(positions)),
                row -> row.getLong(1),
                row -> new Hash(row.getBytes(2)));
    }

    /** Makes something of each transaction's hash and block. */
    public static <T> Map<Long, T> locations(
            Snapshot snapshot, Collection<Long> positions, BiFunction<Hash, BlockRef, T> location) {
        if (positions.isEmpty()) {
            return Map.of();
        }
        return snapshot.fetchMap(
                Sql.of(
                        "SELECT position, tx.hash, block.hash, slot, height FROM tx JOIN block ON slot = slot_of(position) WHERE position = ANY(?::bigint[])",
                        Sql.array(positions)),
                row -> row.getLong(1),
                row -> location.apply(
                        new Hash(row.getBytes(2)),
                        snapshot.remember(new BlockRef(new Hash(row.getBytes(3)), row.getLong(4), row.getLong(5)))));
    }

    /** Picks the transactions that a matched index keeps for their own sake. */
    public static Set<Hash> withoutBystanders(Statements index, Collection<Hash> transactions) {
        return index.sql()
                .select(TX.HASH)
                .from(Snapshot.matching(TX, TX.HASH, transactions))
                .whereNotExists(DSL.selectFrom(BYSTANDER).where(BYSTANDER.POSITION.eq(TX.POSITION)))
                .fetchSet(row -> new Hash(row.value1()));
    }
}
