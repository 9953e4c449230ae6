package dev.kedge.store.pending;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.store.blocks.StoredBlocks;
import dev.kedge.store.outputs.UtxoRow;
import dev.kedge.store.read.Statements;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Keeps the sent transactions' states in step with the chain, within the writer's transaction. So no reader sees one both pending and in a block. */
public record Fates(Connection connection) {
    /** It locks the row too. So a transaction that was judged against the old tip is either seen here, or judged again. */
    private static final Sql NEXT_VERSION = Sql.of("UPDATE pending_state SET version = version + 1");

    private static final String UNDO = """
            UPDATE sent_tx SET status = 'pending', since_slot = (SELECT max(slot) FROM block) WHERE status <> 'pending' AND status = 'confirmed' AND since_slot > ?""";
    private static final String CONFIRM = """
            UPDATE sent_tx SET status = 'confirmed', since_slot = slot_of(position)
            FROM (SELECT position, hash FROM tx WHERE position > ? OFFSET 0) written WHERE sent_tx.hash = written.hash AND status = 'pending'""";
    /** A node may have kept a dropped one. Its bytes are gone, so it cannot be offered again, but its old fate must not come back. */
    private static final String FORGET_THE_RETURNED = """
            DELETE FROM sent_tx USING (SELECT hash FROM tx WHERE position > ? OFFSET 0) written
            WHERE sent_tx.hash = written.hash AND status = 'dropped'""";

    private static final String DEEPEST_FORK = """
            SELECT slot FROM block WHERE height = (SELECT max(height) FROM block) - (SELECT security_parameter FROM chain)""";
    private static final String SETTLED = """
            SELECT hash FROM unnest(?::bytea[]) wanted(hash)
            WHERE EXISTS (SELECT FROM sent_tx WHERE sent_tx.hash = wanted.hash AND status = 'dropped')
               OR CASE WHEN (SELECT match_digest IS NULL FROM chain) AND NOT EXISTS (SELECT FROM deferred_index)
                       THEN EXISTS (SELECT FROM tx WHERE tx.hash = wanted.hash) END""";

    /** The bytes of a dropped transaction are never needed again. */
    static final String DROP = """
            UPDATE sent_tx SET status = 'dropped', reason = why, since_slot = ?, cbor = '', named_txs = '{}', named_indexes = '{}'
            FROM unnest(?::bytea[], ?::text[]) dropped(dropped_hash, why)""";

    /**
     * Takes in the blocks that have just been written.
     *
     * @param keptSlot the last slot whose block was there before them
     * @param forked whether later blocks were undone for them. A node then forgets what built on those, so all is offered again.
     */
    public void follow(long keptSlot, boolean forked) {
        NEXT_VERSION.execute(connection);
        if (!Sql.of("SELECT FROM sent_tx LIMIT 1").exists(connection)) {
            return;
        }
        if (forked) {
            Sql.of(UNDO, keptSlot).execute(connection);
            Sql.of("UPDATE sent_tx SET round = round + 1 WHERE status = 'pending'")
                    .execute(connection);
        }
        Sql.of(CONFIRM, Position.lastOf(keptSlot)).execute(connection);
        Sql.of(FORGET_THE_RETURNED, Position.lastOf(keptSlot)).execute(connection);
        long deepSlot =
                Sql.of(DEEPEST_FORK).fetchOne(connection, row -> row.getLong(1)).orElse(Long.MIN_VALUE);
        Sql.of("DELETE FROM sent_tx WHERE status <> 'pending' AND since_slot <= ?", deepSlot)
                .execute(connection);
        new StoredBlocks(Sessions.sql(connection)).tip().ifPresent(tip -> dropWhatCannotFollow(tip.slot(), deepSlot));
    }

    /** Drops those of these transactions that are pending. */
    public void drop(Collection<Hash> transactions, String reason) {
        NEXT_VERSION.execute(connection);
        new StoredBlocks(Sessions.sql(connection))
                .tip()
                .ifPresent(tip -> Sql.of(
                                DROP + " WHERE hash = dropped_hash AND status = 'pending'",
                                tip.slot(),
                                Sql.bytes(transactions),
                                Collections.nCopies(transactions.size(), reason).toArray(String[]::new))
                        .execute(connection));
    }

    /** Forgets every transaction that was sent, whatever has become of it. */
    public void forgetAll() {
        NEXT_VERSION.execute(connection);
        Sql.of("DELETE FROM sent_tx").execute(connection);
    }

    private void dropWhatCannotFollow(long tipSlot, long deepSlot) {
        Statements index = () -> connection;
        List<Waiting> pending = Waiting.all(index);
        Set<OutputRef> unspent = UtxoRow.withReferences(
                        index,
                        pending.stream().flatMap(tx -> tx.named().stream()).toList())
                .keySet();
        Set<Hash> settled = settledAmong(pending.stream()
                .filter(tx -> !tx.knewInputs())
                .flatMap(tx -> tx.named().stream().map(OutputRef::tx))
                .collect(Collectors.toSet()));
        Map<Hash, String> reasons = Dropouts.among(
                pending,
                tx -> outOfTime(tx, tipSlot, deepSlot),
                (tx, input) -> !unspent.contains(input) && (tx.knewInputs() || settled.contains(input.tx())));
        if (!reasons.isEmpty()) {
            Sql.of(
                            DROP + " WHERE hash = dropped_hash",
                            tipSlot,
                            Sql.bytes(reasons.keySet()),
                            reasons.values().toArray(String[]::new))
                    .execute(connection);
        }
    }

    /** Picks the transactions whose outputs are in the UTxO set, or never will be. */
    private Set<Hash> settledAmong(Set<Hash> creators) {
        return creators.isEmpty()
                ? Set.of()
                : Set.copyOf(Sql.of(SETTLED, Sql.bytes(creators)).fetch(connection, row -> new Hash(row.getBytes(1))));
    }

    private static Optional<String> outOfTime(Waiting tx, long tipSlot, long deepSlot) {
        if (tx.ttl() <= tipSlot + 1) {
            return Optional.of("It expired: it was valid only before slot " + tx.ttl() + ".");
        }
        return tx.sinceSlot() <= deepSlot
                ? Optional.of(
                        "No block took it for k blocks. It may still be valid, so a payment in its place must spend one of its inputs.")
                : Optional.empty();
    }
}
