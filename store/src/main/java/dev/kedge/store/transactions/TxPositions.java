package dev.kedge.store.transactions;

import static dev.kedge.store.jooq.Tables.BYSTANDER;
import static dev.kedge.store.jooq.Tables.TX;
import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.Position;
import dev.kedge.store.read.Lookup;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.read.Statements;
import dev.kedge.store.sql.Sql;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jooq.impl.DSL;

/** Turns transactions' hashes into their positions, and back. Those that are not on the chain are left out. */
public final class TxPositions {

    private static final int MOST_KEPT = 5_000;

    private static final Lookup<Long, Location> LOCATIONS = new Lookup<>(
            MOST_KEPT,
            (snapshot, positions) -> snapshot.mapLater(
                    Sql.of(
                            "SELECT position, tx.hash, block.hash, slot, height FROM tx JOIN block ON slot = slot_of(position) WHERE position = ANY(?::bigint[])",
                            Sql.array(positions)),
                    row -> row.getLong(1),
                    row -> new Location(
                            new Hash(row.getBytes(2)),
                            snapshot.remember(
                                    new BlockRef(new Hash(row.getBytes(3)), row.getLong(4), row.getLong(5))))));

    /** An anchor names its block too, so that comes along. */
    private static final Lookup<Hash, Long> ANCHORS = new Lookup<>(
            MOST_KEPT,
            (snapshot, hashes) -> snapshot.uncovered()
                    .mapLater(
                            Sql.of(
                                    "SELECT block.hash, slot, height, tx.hash, position FROM unnest(?::bytea[]) wanted(hash) JOIN tx USING (hash) JOIN block ON slot = slot_of(position)",
                                    Sql.bytes(hashes)),
                            row -> new Hash(row.getBytes(4)),
                            row -> {
                                snapshot.remember(
                                        new BlockRef(new Hash(row.getBytes(1)), row.getLong(2), row.getLong(3)));
                                return row.getLong(5);
                            }));

    private record Location(Hash tx, BlockRef block) {}

    private TxPositions() {}

    /** It does not ask the coverage. */
    public static Optional<Long> ofAnchor(Snapshot snapshot, Hash tx) {
        return ANCHORS.one(snapshot, tx);
    }

    /** Looks an anchor up with the request's next round trip. */
    public static void expectAnchor(Snapshot snapshot, Hash tx) {
        ANCHORS.expect(snapshot, List.of(tx));
    }

    /** Refuses a transaction that has been pruned, which {@link #of} takes for unknown. */
    public static Map<Hash, Long> unlessPruned(Snapshot snapshot, Collection<Hash> transactions) {
        Map<Hash, Long> found = of(snapshot, transactions);
        GoneTransactions.refuse(
                snapshot,
                transactions.stream().filter(tx -> !found.containsKey(tx)).toList());
        return found;
    }

    public static Map<Hash, Long> of(Statements index, Collection<Hash> transactions) {
        return index.fetchMap(
                Sql.of(
                        "SELECT hash, position FROM unnest(?::bytea[]) wanted(hash) JOIN tx USING (hash)",
                        Sql.bytes(transactions)),
                row -> new Hash(row.getBytes(1)),
                row -> row.getLong(2));
    }

    /** Leaves out the transactions that have been pruned. */
    public static Map<Long, Hash> hashesAt(Statements index, Collection<Long> positions) {
        return storedHashesLater(index, positions).get();
    }

    /** The hash of a transaction that minted or first named a key, which outlasts pruning. */
    public static Supplier<Hash> namedHashLater(Snapshot snapshot, long position) {
        Supplier<Map<Long, Hash>> stored = storedHashesLater(snapshot, List.of(position));
        return () -> requireNonNull((stored.get().isEmpty()
                        ? GoneTransactions.hashesAt(snapshot.leaves(), List.of(position))
                        : stored.get())
                .get(position));
    }

    /** Makes something of each transaction's hash and block. */
    public static <T> Map<Long, T> locations(
            Snapshot snapshot, Collection<Long> positions, BiFunction<Hash, BlockRef, T> location) {
        Map<Long, T> made = new HashMap<>();
        BiConsumer<Long, Location> make = (position, at) -> made.put(position, location.apply(at.tx, at.block));
        LOCATIONS.all(snapshot, positions).forEach(make);
        List<Long> gone = positions.stream()
                .filter(position ->
                        !made.containsKey(position) && snapshot.coverage().isPruned(Position.slot(position)))
                .toList();
        if (!gone.isEmpty()) {
            ofNamed(snapshot, gone).forEach(make);
        }
        return made;
    }

    /** Looks these up with the request's next round trip. */
    public static void expectLocations(Snapshot snapshot, Collection<Long> positions) {
        LOCATIONS.expect(snapshot, positions);
    }

    static void remember(Snapshot snapshot, long position, Hash tx, BlockRef block) {
        LOCATIONS.remember(snapshot, position, new Location(tx, snapshot.remember(block)));
    }

    /** Picks the transactions that a matched index keeps for their own sake. */
    public static Set<Hash> withoutBystanders(Statements index, Collection<Hash> transactions) {
        return index.sql()
                .select(TX.HASH)
                .from(Snapshot.matching(TX, TX.HASH, transactions))
                .whereNotExists(DSL.selectFrom(BYSTANDER).where(BYSTANDER.POSITION.eq(TX.POSITION)))
                .fetchSet(row -> new Hash(row.value1()));
    }

    private static Supplier<Map<Long, Hash>> storedHashesLater(Statements index, Collection<Long> positions) {
        return index.mapLater(
                Sql.of("SELECT position, hash FROM tx WHERE position = ANY(?::bigint[])", Sql.array(positions)),
                row -> row.getLong(1),
                row -> new Hash(row.getBytes(2)));
    }

    private static Map<Long, Location> ofNamed(Snapshot snapshot, List<Long> gone) {
        Supplier<Map<Long, BlockRef>> blocks = snapshot.mapLater(
                Sql.of(
                        "SELECT hash, slot, height FROM block WHERE slot = ANY(?::bigint[])",
                        Sql.array(gone, Position::slot)),
                row -> row.getLong(2),
                row -> snapshot.remember(new BlockRef(new Hash(row.getBytes(1)), row.getLong(2), row.getLong(3))));
        Map<Long, Hash> hashes = GoneTransactions.hashesAt(snapshot.leaves(), gone);
        gone.stream()
                .filter(position -> !hashes.containsKey(position))
                .forEach(position -> GoneTransactions.refuseAt(snapshot, position));
        Map<Long, Location> locations = new HashMap<>();
        hashes.forEach((position, hash) -> locations.put(
                position, new Location(hash, requireNonNull(blocks.get().get(Position.slot(position))))));
        return locations;
    }
}
