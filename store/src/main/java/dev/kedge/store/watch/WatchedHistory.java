package dev.kedge.store.watch;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.inputs.Inputs;
import dev.kedge.store.inputs.NamedOutput;
import dev.kedge.store.keys.OwnerId;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.keys.Tokens;
import dev.kedge.store.outputs.MovementRow;
import dev.kedge.store.outputs.UtxoRow;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.transactions.Touch;
import dev.kedge.store.transactions.TxBytes;
import dev.kedge.store.transactions.TxRow;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The transactions that touch a subject while it is on a list. A read counts all the transactions that it passes. */
public final class WatchedHistory implements RowSource<Touch> {
    private static final int TRANSACTIONS_AT_ONCE = 200;

    private final Snapshot snapshot;
    private final Watchlist list;
    private final RowSource<Touch> transactions;
    private final Map<Long, Owners> touched = new HashMap<>();

    public WatchedHistory(Snapshot snapshot, Watchlist list) {
        this.snapshot = snapshot;
        this.list = list;
        transactions = TxRow.all(snapshot, List.of(Range.ofSlots(list.createdSlot() + 1, Position.MAX_SLOT)));
    }

    @Override
    public Scan<Touch> scan(Range range, Direction direction, int entries) {
        Scan<Touch> all = transactions.scan(range, direction, entries);
        List<Long> positions =
                all.rows().stream().map(tx -> tx.key().position()).toList();
        List<Touch> found = new ArrayList<>();
        for (int from = 0; from < positions.size(); from += TRANSACTIONS_AT_ONCE) {
            found.addAll(
                    watchedAmong(positions.subList(from, Math.min(positions.size(), from + TRANSACTIONS_AT_ONCE))));
        }
        return new Scan<>(found, all.stoppedAt());
    }

    /** The creation and the spending of the subjects' outputs with these tokens. */
    public RowSource<MovementRow> movements(Tokens tokens) {
        return MovementRow.among(
                snapshot,
                filter(touch -> (touch.relations() & Owners.MOVED) != 0),
                null,
                (position, output) ->
                        ownersIn(position).own(output.address()) && (!tokens.isGiven() || tokens.areIn(output)));
    }

    /** The subjects that count in a transaction which a scan has found. */
    public Owners ownersIn(long position) {
        return requireNonNull(touched.get(position));
    }

    private List<Touch> watchedAmong(List<Long> positions) {
        Map<Long, Map<Bytes, Integer>> relations = relationsIn(positions);
        Map<Bytes, List<Stay>> stays = list
                .staysEver(
                        snapshot,
                        relations.values().stream()
                                .flatMap(ofOne -> ofOne.keySet().stream())
                                .filter(key -> !snapshot.scope().conceals(key))
                                .collect(Collectors.toSet()))
                .stream()
                .collect(Collectors.groupingBy(stay -> stay.subject().key()));
        List<Touch> found = new ArrayList<>();
        relations.forEach((position, ofOne) -> {
            List<Subject> subjects = ofOne.keySet().stream()
                    .flatMap(key -> stays.getOrDefault(key, List.of()).stream())
                    .filter(stay -> stay.countsInSlot(Position.slot(position)))
                    .map(Stay::subject)
                    .toList();
            if (!subjects.isEmpty()) {
                touched.put(position, Subject.asOwners(subjects));
                found.add(new Touch(
                        new RowKey(position, 0),
                        subjects.stream()
                                .mapToInt(subject -> requireNonNull(ofOne.get(subject.key())))
                                .reduce(0, (a, b) -> a | b)));
            }
        });
        return found;
    }

    /** For each transaction, in the order given, the addresses and credentials whose histories have it. */
    private Map<Long, Map<Bytes, Integer>> relationsIn(List<Long> positions) {
        Map<Long, List<NamedOutput>> inputs =
                new Inputs(snapshot.leaves()).between(Collections.min(positions), Collections.max(positions));
        Map<Long, Address> addresses = addressesOf(inputs.values());
        Map<Long, Map<Bytes, Integer>> relations = new LinkedHashMap<>();
        Iterator<Transaction> each = TxBytes.at(snapshot, positions);
        for (long position : positions) {
            Transaction tx = each.next();
            Map<Bytes, Integer> keys = new HashMap<>();
            tx.produces().forEach(output -> add(keys, output.address(), Relation.OUTPUT));
            tx.unusedOutputs().forEach(output -> add(keys, output.address(), Relation.UNUSED_OUTPUT));
            tx.mentions().forEach(mention -> addKey(keys, mention.credential(), mention.relation()));
            tx.proposalPayees().forEach(payee -> addKey(keys, payee, Relation.PROPOSAL));
            for (NamedOutput input : inputs.getOrDefault(position, List.of())) {
                add(keys, requireNonNull(addresses.get(input.output().addressId())), input.relation());
            }
            relations.put(position, keys);
        }
        return relations;
    }

    /** By their ids. One output of each address is read. */
    private Map<Long, Address> addressesOf(Collection<List<NamedOutput>> inputs) {
        Map<Long, UtxoRow> samples = new LinkedHashMap<>();
        inputs.stream()
                .flatMap(List::stream)
                .map(NamedOutput::output)
                .forEach(output -> samples.putIfAbsent(output.addressId(), UtxoRow.of(output)));
        Iterator<Output> outputs = UtxoRow.outputs(snapshot, List.copyOf(samples.values()));
        Map<Long, Address> addresses = new HashMap<>();
        samples.keySet().forEach(id -> addresses.put(id, outputs.next().address()));
        return addresses;
    }

    private static void add(Map<Bytes, Integer> keys, Address address, Relation relation) {
        Subject.owning(address)
                .forEach(owner -> addKey(
                        keys, owner.key(), owner.role() == OwnerId.Role.STAKE ? relation.ofStakePart() : relation));
    }

    private static void addKey(Map<Bytes, Integer> keys, Bytes key, Relation relation) {
        keys.merge(key, relation.bit(), (a, b) -> a | b);
    }
}
