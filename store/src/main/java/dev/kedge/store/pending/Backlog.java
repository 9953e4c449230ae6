package dev.kedge.store.pending;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.query.Problem;
import dev.kedge.query.fairness.Shares;
import dev.kedge.store.network.SyncState;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sql;
import dev.kedge.store.transactions.TxPositions;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The pending transactions as a new one finds them. It can be added only while the version is the same, which each block and arrival changes. */
public final class Backlog {
    public static final int PLACES = 1_000;
    private static final int BYTES_TO_A_PLACE = 4_096;

    private final Snapshot snapshot;
    private final long version;

    private final List<Waiting> pending;

    private Backlog(Snapshot snapshot, long version) {
        this.snapshot = snapshot;
        this.version = version;

        pending = Waiting.all(snapshot);
    }

    /** All that the request reads from here on is in one transaction. */
    public static Backlog of(Snapshot snapshot) {
        snapshot.coverage().requireNothing();
        return new Backlog(
                snapshot,
                Sql.of("SELECT version FROM pending_state")
                        .fetch(snapshot.connection(), row -> row.getLong(1))
                        .get(0));
    }

    /** Whether it is pending, or on the chain. A refusal of such a one could make its sender pay again. */
    public boolean has(Hash tx) {
        return SentTx.find(snapshot, tx).filter(sent -> sent.reason() == null).isPresent()
                || !TxPositions.of(snapshot, List.of(tx)).isEmpty();
    }

    /** Refuses a transaction of this size, if the caller's share has no room for it. */
    public void requireRoom(String caller, int bytes) {

        int held = placesOf(pending.stream().filter(tx -> tx.caller().equals(caller)));
        if (!Shares.allows(held, placesFor(bytes), PLACES - placesOf(pending.stream()))) {
            throw new Problem(
                    Problem.Code.OVERLOADED,
                    "Your share of the " + PLACES
                            + " places for pending transactions is taken. Nothing was sent. Try again after the next block.");
        }
    }

    /** Those of the outputs that a transaction names which are unspent at the tip, with the pending transactions applied. */
    public Map<OutputRef, Output> unspentNamedBy(Transaction tx) {
        Map<OutputRef, Output> outputs = namedBy(tx);
        pending.forEach(earlier -> earlier.consumes().forEach(outputs::remove));
        return outputs;
    }

    /** The pending transactions that change more than outputs, in their order. */
    public List<Transaction> changingMore() {
        return decoded(Waiting::changesMore);
    }

    /** What is to be stored of a transaction. Only a node can have taken one that spends what a pending one does, and then that is dropped. */
    public Arrival arrivalOf(Transaction tx, String caller) {
        Map<OutputRef, Output> inputs = namedBy(tx);
        List<OutputRef> named = Stream.concat(tx.consumes().stream(), tx.namedOutputs())
                .distinct()
                .toList();
        Optional<Long> confirmedIn = TxPositions.of(snapshot, List.of(tx.hash())).values().stream()
                .findFirst()
                .map(Position::slot);
        // A node may be far ahead of the index, and the time to wait starts at its tip.
        long now = Math.max(
                snapshot.tip().slot(),
                Objects.requireNonNullElse(SyncState.read(snapshot).nodeSlot(), Point.GENESIS_SLOT));
        BigInteger ttl = tx.ttl();
        Waiting waiting = new Waiting(
                tx.hash(),
                caller,
                placesFor(tx.cbor().length),
                ttl == null || ttl.bitLength() >= Long.SIZE ? Long.MAX_VALUE : ttl.longValue(),
                confirmedIn.orElse(now),
                inputs.size() == named.size(),
                named,
                (int) tx.consumes().stream().distinct().count(),
                changesMore(tx));
        return new Arrival(version, waiting, tx, List.copyOf(inputs.values()), confirmedIn.isPresent(), replacedBy(tx));
    }

    /** Whether it changes more of the ledger than outputs. */
    public static boolean changesMore(Transaction tx) {
        return !tx.certificates().isEmpty()
                || !tx.withdrawals().isEmpty()
                || !tx.rareFields().proposals().isEmpty();
    }

    private Map<Hash, String> replacedBy(Transaction tx) {
        Set<OutputRef> taken = Set.copyOf(tx.consumes());
        return Dropouts.among(
                pending,
                earlier -> earlier.consumes().stream()
                        .filter(taken::contains)
                        .findFirst()
                        .map(input -> "It lost its input " + input + " to transaction " + tx.hash()
                                + ", which the node took in its place."),
                (earlier, input) -> false);
    }

    /** The named outputs that the UTxO set has, or that a pending transaction creates. */
    private Map<OutputRef, Output> namedBy(Transaction tx) {
        List<OutputRef> named = tx.namedOutputs().toList();
        Set<Hash> creators = named.stream().map(OutputRef::tx).collect(Collectors.toSet());
        return PendingSet.outputsAt(snapshot, named, decoded(earlier -> creators.contains(earlier.hash())));
    }

    private List<Transaction> decoded(Predicate<Waiting> wanted) {
        return PendingTx.withHashes(
                        snapshot,
                        pending.stream().filter(wanted).map(Waiting::hash).toList())
                .stream()
                .map(PendingTx::tx)
                .toList();
    }

    private static int placesOf(Stream<Waiting> transactions) {
        return transactions.mapToInt(Waiting::places).sum();
    }

    private static int placesFor(int bytes) {
        return (bytes + BYTES_TO_A_PLACE - 1) / BYTES_TO_A_PLACE;
    }
}
