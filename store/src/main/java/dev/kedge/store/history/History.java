package dev.kedge.store.history;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.governance.Proposals;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.keys.Tokens;
import dev.kedge.store.packed.FieldReader;
import dev.kedge.store.packed.Fields;
import dev.kedge.store.packed.Stretch;
import dev.kedge.store.read.Lane;
import dev.kedge.store.read.Merge;
import dev.kedge.store.read.PackedIndex;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sql;
import dev.kedge.store.transactions.Touch;
import dev.kedge.store.transactions.TxPositions;
import dev.kedge.store.transactions.TxRow;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The transactions that touch some keys. Every route that needs a history reads it here, and is refused where that has been pruned. */
public final class History {
    static final int RELATION_BITS = 29;
    public static final int ALL_RELATIONS = (1 << RELATION_BITS) - 1;

    private static final String START_OF_AN_ADDRESS =
            "SELECT " + Fields.numberInSql("id") + " FROM address WHERE bytes = ?";

    private History() {}

    /** Looks up the start of an address's history with the request's next round trip, which may be the one that finds its id. */
    public static void expectStart(Snapshot snapshot, Address address) {
        snapshot.leaves().expectFrom(HistoryEntries.TREE, Sql.of(START_OF_AN_ADDRESS, (Object) address.bytes()), 1);
    }

    /** Each transaction once, however many of the keys it touches. */
    public static RowSource<Touch> of(Snapshot snapshot, Collection<Long> keyIds) {
        return refusingTraces(snapshot, lanes(keyIds));
    }

    /** Every transaction of the keys, showing for each key only the relation bits given for it. One that has none of them shows 0. */
    public static RowSource<Touch> of(Snapshot snapshot, Map<Long, Integer> bitsByKeyId) {
        return refusingTraces(snapshot, lanes(bitsByKeyId));
    }

    /**
     * The transactions that have a wanted relation to one of the keys, counting for each key only the bits given for it. The keys' other
     * transactions cost next to nothing.
     */
    public static RowSource<Touch> having(Snapshot snapshot, Map<Long, Integer> bitsByKeyId, int wanted) {
        return snapshot.coverage().refusingTraces(orTracesHaving(snapshot, bitsByKeyId, wanted));
    }

    /**
     * Works as {@link #having} does, but is never refused. A row among the pruned blocks is a trace: it stands for some of its key's
     * transactions up to its own place, and has the relations of them all.
     */
    public static RowSource<Touch> orTracesHaving(Snapshot snapshot, Map<Long, Integer> bitsByKeyId, int wanted) {
        return new SiftedHistory(snapshot, bitsByKeyId, wanted, List.of());
    }

    /** Whether a transaction of one of these keys has been pruned. */
    public static boolean hasLostAny(Snapshot snapshot, Collection<Long> keyIds) {
        return snapshot.coverage().hasTraces(merge(snapshot, lanes(keyIds)), Range.ALL);
    }

    /** The keys' histories, cut down to their bits, together with the transactions whose proposals would pay one of these. */
    public static RowSource<Touch> withProposals(
            Snapshot snapshot, Map<Long, Integer> bitsByKeyId, List<Credential> payees) {
        List<Credential> shown = payees.stream()
                .filter(payee -> !snapshot.scope().conceals(payee))
                .toList();
        List<Lane> lanes = new ArrayList<>(lanes(bitsByKeyId));
        lanes.addAll(Proposals.paying(shown));
        // No transaction with a proposal is ever pruned.
        return bitsByKeyId.isEmpty() ? merge(snapshot, lanes) : refusingTraces(snapshot, lanes);
    }

    /**
     * The transactions that touch a key of each group. Each read goes by the group that is sparsest there, so a rare token on a busy
     * exchange costs as little as a busy token on a quiet one.
     */
    public static RowSource<Touch> ofEach(Snapshot snapshot, List<Set<Long>> groups) {
        return ofEach(snapshot, groups, List.of());
    }

    /** A superset of the transactions that paid these owners these tokens. */
    public static RowSource<Touch> paying(Snapshot snapshot, Owners owners, Tokens tokens) {
        Set<Long> ofOwners = Set.copyOf(snapshot.ids(owners.keys()).values());
        return ofEach(
                snapshot,
                List.of(ofOwners, Set.copyOf(tokens.narrowestIds())),
                List.of(snapshot.coverage()
                        .refusingPruned(
                                merge(snapshot, PolicyPayments.lanes(snapshot, owners, tokens)),
                                gone -> hasLostAny(snapshot, ofOwners))));
    }

    /** A read may also go by one of the other sources, each of which must have all the wanted transactions. */
    private static RowSource<Touch> ofEach(Snapshot snapshot, List<Set<Long>> groups, List<RowSource<Touch>> others) {
        return (range, direction, entries) -> {
            Comparator<@Nullable RowKey> byReach =
                    Comparator.nullsLast(direction.of(Comparator.<RowKey>naturalOrder()));
            Comparator<RowSource.Scan<Touch>> furthest =
                    (one, other) -> byReach.compare(one.stoppedAt(), other.stoppedAt());
            RowSource.Scan<Touch> sparsest = Stream.concat(
                            groups.stream().map(ids -> of(snapshot, ids)), others.stream())
                    .map(source -> source.scan(range, direction, entries))
                    .max(furthest.thenComparing(scan -> -scan.rows().size()))
                    .orElseThrow();
            return new RowSource.Scan<>(touchingEach(snapshot, sparsest.rows(), groups), sparsest.stoppedAt());
        };
    }

    /** The transactions in these lanes of another table that touch a key of each group. */
    public static RowSource<Touch> ofEachIn(Snapshot snapshot, List<Lane> lanes, List<Set<Long>> groups) {
        return snapshot.coverage()
                .refusingTraces(Touch.listedIn(snapshot, lanes))
                .then(rows -> touchingEach(snapshot, rows, groups));
    }

    private static List<Touch> touchingEach(Snapshot snapshot, List<Touch> rows, List<Set<Long>> groups) {
        return TxSieve.touchingEach(snapshot, rows, groups).stream()
                .map(row -> new Touch(row.key(), 0))
                .toList();
    }

    /** A superset of the transactions that created or spent an output of these owners, with these tokens. */
    public static RowSource<Touch> moving(Snapshot snapshot, @Nullable Owners owners, Tokens tokens) {
        if (owners != null) {
            return of(snapshot, owners.relations(snapshot)).filter(touch -> (touch.relations() & Owners.MOVED) != 0);
        }
        return tokens.isGiven() ? of(snapshot, tokens.narrowestIds()) : TxRow.all(snapshot, List.of(Range.ALL));
    }

    /** Every transaction that runs this script, among others. A proposal runs one that it need not name to any history. */
    public static RowSource<Touch> thatMayRun(Snapshot snapshot, Credential script) {
        int onlyNamed = Relation.mask(
                Relation.OUTPUT,
                Relation.OUTPUT_STAKE,
                Relation.INPUT_STAKE,
                Relation.REFERENCE_INPUT,
                Relation.REFERENCE_INPUT_STAKE);
        Map<Long, Integer> bitsByKeyId = new HashMap<>();
        snapshot.ids(List.of(script, new PolicyId(script.hash())))
                .forEach((key, id) -> bitsByKeyId.put(
                        id, key instanceof PolicyId ? Relation.MINT.bit() : ALL_RELATIONS & ~onlyNamed));

        return snapshot.coverage()
                .refusingTraces(new SiftedHistory(snapshot, bitsByKeyId, ALL_RELATIONS, Proposals.guardedBy(script)));
    }

    /** One range for each of these transactions that is on the chain. */
    public static List<Range> rangesOf(Snapshot snapshot, Collection<Hash> transactions) {
        return rangesAt(TxPositions.unlessPruned(snapshot, transactions).values());
    }

    /** The same for a search of unspent outputs, which a pruned transaction has none of. */
    public static List<Range> rangesOfCreators(Snapshot snapshot, Collection<Hash> transactions) {
        return rangesAt(TxPositions.of(snapshot, transactions).values());
    }

    /** It scans from the first of the ranges to the last, and drops what lies between them. */
    public static RowSource<Touch> within(RowSource<Touch> all, List<Range> ranges) {
        Range span = new Range(
                ranges.stream().map(Range::from).min(Comparator.naturalOrder()).orElse(Range.ALL.to()),
                ranges.stream().map(Range::to).max(Comparator.naturalOrder()).orElse(Range.ALL.from()));

        RowSource<Touch> spanned = (range, direction, entries) -> all.scan(range.within(span), direction, entries);
        return ranges.size() == 1
                ? spanned
                : spanned.filter(touch -> ranges.stream().anyMatch(range -> range.contains(touch.key())));
    }

    /** Looks at each of these transactions by itself, however far apart they are. */
    public static RowSource<Touch> atEach(RowSource<Touch> all, List<Range> transactions) {
        return (range, direction, entries) -> {
            List<Range> next = transactions.stream()
                    .filter(tx -> range.contains(tx.from()))
                    .sorted(direction.of(Comparator.comparing(Range::from)))
                    .limit(entries)
                    .toList();
            return new RowSource.Scan<>(
                    next.stream()
                            .flatMap(tx -> all.scan(tx, direction, 1).rows().stream())
                            .toList(),
                    next.size() < entries ? null : next.get(entries - 1).from());
        };
    }

    /** Looks up one end of these keys' histories, up to a block, with the request's next round trip. */
    public static void expect(Snapshot snapshot, Collection<Long> keyIds, BlockRef until, Direction from, int entries) {
        List<Stretch> each = keyIds.stream()
                .map(id -> Stretch.ofTransactions(HistoryEntries.prefixOf(id), Range.upToSlot(until.slot())))
                .toList();
        snapshot.leaves().expect(HistoryEntries.TREE, each, from, entries);
    }

    /** By id, the position of the last transaction up to a block that touches each key. */
    public static Map<Long, Long> lastOfEach(Snapshot snapshot, List<Long> keyIds, BlockRef until) {
        if (!keyIds.isEmpty()) {
            snapshot.coverage().requireStateAt(until);
        }
        List<Stretch> each = keyIds.stream()
                .map(id -> Stretch.ofTransactions(HistoryEntries.prefixOf(id), Range.upToSlot(until.slot())))
                .toList();
        Map<Long, Long> last = new HashMap<>();
        snapshot.leaves().first(HistoryEntries.TREE, each, Direction.DESCENDING, 1).get().stream()
                .flatMap(List::stream)
                .forEach(entry -> last.put(new FieldReader(entry).number(), HistoryEntries.positionIn(entry)));
        return last;
    }

    static List<Lane> lanes(Map<Long, Integer> bitsByKeyId) {
        List<Integer> masks = List.copyOf(bitsByKeyId.values());
        return new PackedIndex(HistoryEntries.TREE, false, (lane, key, rest) -> rest.integer() & masks.get(lane))
                .lanes(bitsByKeyId.keySet().stream()
                        .map(HistoryEntries::prefixOf)
                        .toList());
    }

    private static List<Lane> lanes(Collection<Long> keyIds) {
        return lanes(keyIds.stream().distinct().collect(Collectors.toMap(id -> id, id -> ALL_RELATIONS)));
    }

    static RowSource<Touch> merge(Snapshot snapshot, List<Lane> lanes) {
        return new Merge(snapshot, lanes).map(hit -> new Touch(hit.key(), hit.bits(0)));
    }

    private static RowSource<Touch> refusingTraces(Snapshot snapshot, List<Lane> lanes) {
        return snapshot.coverage().refusingTraces(merge(snapshot, lanes));
    }

    private static List<Range> rangesAt(Collection<Long> positions) {
        return positions.stream()
                .map(position -> new Range(new RowKey(position, 0), RowKey.lastOfTx(position)))
                .toList();
    }
}
