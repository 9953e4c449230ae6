package dev.kedge.store.pending;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Blake2b;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.tx.Mention;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.store.holdings.Value;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.outputs.UtxoRow;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sql;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The pending transactions that may concern some owners, as of the tip. They come from one statement, so no arrival cuts through them. */
public final class PendingSet {
    /** Whose outputs a transaction spends is not stored where the index did not know them. */
    private static final String OF_OWNERS = "(addresses && ?::bytea[] OR credentials && ?::bytea[] OR NOT knew_inputs)";

    /** An output with its reference. */
    public record Referenced(OutputRef ref, Output output) {}

    /**
     * What the pending transactions do to some of the UTxO set.
     *
     * @param spent the places of the stored outputs that they spend
     * @param created their own outputs that none of them spends, in their order
     * @param digest of the transactions that have a part in that; 0 if there are none
     */
    public record Effect(List<UtxoRow> spent, List<Referenced> created, long digest) {}

    private final Snapshot snapshot;
    private final List<PendingTx> transactions;
    private final Map<OutputRef, UtxoRow> stored;
    private final Map<OutputRef, Output> consumed;

    private PendingSet(Snapshot snapshot, List<PendingTx> transactions) {
        this.snapshot = snapshot;
        this.transactions = transactions;
        List<OutputRef> inputs = transactions.stream()
                .flatMap(one -> one.tx().consumes().stream())
                .toList();
        stored = UtxoRow.withReferences(snapshot, inputs);
        consumed = outputsAt(
                snapshot,
                inputs,
                stored,
                transactions.stream().map(PendingTx::tx).toList());
    }

    /** With null it has them all. */
    public static PendingSet of(Snapshot snapshot, @Nullable Owners owners) {
        return new PendingSet(
                snapshot,
                PendingTx.where(
                        snapshot,
                        owners == null
                                ? Sql.of("true")
                                : Sql.of(
                                        OF_OWNERS,
                                        Sql.bytes(owners.keys().stream()
                                                .filter(Address.class::isInstance)
                                                .toList()),
                                        Sql.bytes(owners.credentials()))));
    }

    /** All of them in their order of arrival, without the cost of their bytes. */
    public static List<SentTx> outline(Snapshot snapshot) {
        return snapshot.fetch(
                Sql.of("SELECT " + SentTx.COLUMNS + " FROM sent_tx WHERE status = 'pending' ORDER BY number"),
                SentTx::of);
    }

    /** Those of these outputs that the UTxO set has, or that one of these transactions creates. */
    public static Map<OutputRef, Output> outputsAt(
            Snapshot snapshot, List<OutputRef> refs, List<Transaction> creators) {
        return outputsAt(snapshot, refs, UtxoRow.withReferences(snapshot, refs), creators);
    }

    /** Those that pay the owners, spend an output of theirs, or name one of their credentials. */
    public List<PendingTx> involving(Owners owners) {
        return transactions.stream()
                .filter(one -> moved(one.tx()).anyMatch(moved -> owners.own(moved.output.address()))
                        || one.tx().mentions().stream().map(Mention::credential).anyMatch(owners.keys()::contains))
                .toList();
    }

    /** What a transaction does to those of the owners' outputs that the scope shows. Null if it spends one that may be theirs and is unknown. */
    public @Nullable Value changeBy(PendingTx one, Owners owners) {
        List<OutputRef> inputs = one.tx().consumes();
        if (!one.knewInputs()
                && !consumed.keySet().containsAll(inputs)
                && !snapshot.origin().matched()) {
            return null;
        }
        return Value.changeBy(
                one.tx().produces(),
                inputs.stream().map(consumed::get).filter(Objects::nonNull).toList(),
                owners,
                snapshot.scope());
    }

    /** Those of the outputs that they spend or create. */
    public Set<Address> addresses() {
        return transactions.stream()
                .flatMap(one -> moved(one.tx()))
                .map(moved -> moved.output.address())
                .collect(Collectors.toSet());
    }

    /** The test must pass only outputs of the owners that the set was read for. */
    public Effect effectOn(Predicate<Referenced> wanted) {
        Blake2b digest = Blake2b.of(Integer.BYTES);
        Map<OutputRef, Referenced> created = new LinkedHashMap<>();
        Map<OutputRef, UtxoRow> spent = new LinkedHashMap<>();
        boolean any = false;
        for (PendingTx one : transactions) {
            List<Referenced> moved = moved(one.tx()).filter(wanted).toList();
            for (Referenced output : moved) {
                if (output.ref.tx().equals(one.sent().hash())) {
                    created.put(output.ref, output);
                } else if (created.remove(output.ref) == null && stored.containsKey(output.ref)) {
                    spent.put(output.ref, stored.get(output.ref));
                }
            }
            if (!moved.isEmpty()) {
                digest.add(one.sent().hash().bytes());
                any = true;
            }
        }
        return new Effect(
                List.copyOf(spent.values()),
                List.copyOf(created.values()),
                any
                        ? 1
                                + Integer.toUnsignedLong(
                                        ByteBuffer.wrap(digest.finish()).getInt())
                        : 0);
    }

    private Stream<Referenced> moved(Transaction tx) {
        return Stream.concat(
                tx.consumes().stream()
                        .filter(consumed::containsKey)
                        .map(ref -> new Referenced(ref, requireNonNull(consumed.get(ref)))),
                tx.produces().stream().map(output -> new Referenced(new OutputRef(tx.hash(), output.index()), output)));
    }

    private static Map<OutputRef, Output> outputsAt(
            Snapshot snapshot, List<OutputRef> refs, Map<OutputRef, UtxoRow> stored, List<Transaction> creators) {
        Map<OutputRef, Output> outputs = new HashMap<>();
        Iterator<Output> each = UtxoRow.outputs(snapshot, List.copyOf(stored.values()));
        stored.keySet().forEach(ref -> outputs.put(ref, each.next()));
        Map<Hash, Transaction> byHash = creators.stream().collect(Collectors.toMap(Transaction::hash, tx -> tx));
        for (OutputRef ref : refs) {
            Optional.ofNullable(byHash.get(ref.tx()))
                    .flatMap(creator -> creator.produced(ref.index()))
                    .ifPresent(output -> outputs.put(ref, output));
        }
        return outputs;
    }
}
