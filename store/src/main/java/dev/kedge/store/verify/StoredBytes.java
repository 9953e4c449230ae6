package dev.kedge.store.verify;

import static java.util.Objects.requireNonNull;

import com.github.luben.zstd.ZstdException;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.SlotRange;
import dev.kedge.store.batch.StoredOutput;
import dev.kedge.store.blocks.BlockTotalIndex;
import dev.kedge.store.blocks.PrunedTo;
import dev.kedge.store.inputs.Inputs;
import dev.kedge.store.inputs.NamedOutput;
import dev.kedge.store.mints.MintInvariants;
import dev.kedge.store.outputs.OutputEvents;
import dev.kedge.store.outputs.OutputInvariants;
import dev.kedge.store.outputs.Spenders;
import dev.kedge.store.outputs.UtxoRow;
import dev.kedge.store.outputs.VoucherReturn;
import dev.kedge.store.packed.Leaves;
import dev.kedge.store.sql.Sql;
import dev.kedge.store.staking.RewardTallyIndex;
import dev.kedge.store.transactions.StoredCbor;
import dev.kedge.store.transactions.TxPositions;
import java.math.BigInteger;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decodes every stored transaction of a range again, and compares what was derived from it. */
final class StoredBytes {
    private static final String DERIVED = "Each transaction's bytes give its hash, fee, inputs and mints";
    private static final String REWARDS = "What an account has withdrawn and been paid is the sum of its transactions";

    /** A part goes on to the end of its last block. */
    private static final int TRANSACTIONS_TO_A_PART = 500;

    private static final String ROWS = """
            SELECT position, hash, valid, fee, coalesce(tallies, 0) FROM %s tx
            LEFT JOIN (SELECT position, count(*) AS tallies FROM %s tally GROUP BY 1) rewarded USING (position) ORDER BY position""";

    /** Bytes that are missing are another invariant's to report. */
    private static final String BYTES = "SELECT position, " + StoredCbor.COLUMNS
            + " FROM tx_cbor WHERE position BETWEEN ? AND ? AND num_nonnulls(cbor, zstd) = 1";

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Row(byte[] hash, boolean valid, @Nullable String fee, int tallies) {}

    private record Input(Relation relation, @Nullable Hash creator, int index) {}

    private final Connection connection;
    private final MatchedKeys keys;
    private final boolean indexed;
    private final boolean pruned;
    private final boolean mayLackInputs;
    private final Map<String, LongSummaryStatistics> breaches = new LinkedHashMap<>();
    private final NavigableMap<Long, Row> part = new TreeMap<>();
    private long doneSlot;

    /**
     * @param indexed false during a first sync, when the outputs that a transaction created cannot be found
     * @param pruned whether the range has been, so that it has only some transactions, and of those no inputs and no outputs spent by then
     */
    StoredBytes(Connection connection, MatchedKeys keys, boolean indexed, boolean pruned) {
        this.pruned = pruned;
        this.connection = connection;
        this.keys = keys;
        this.indexed = indexed;
        mayLackInputs = pruned
                || Sql.of("SELECT FROM chain WHERE started_after <> genesis_hash OR match_digest IS NOT NULL")
                        .exists(connection);
        Stream.of(DERIVED, REWARDS, OutputInvariants.STORED_ONCE, BlockTotalIndex.ADDS_UP, Invariant.NOTHING_LEFT)
                .forEach(statement -> breaches.put(statement, new LongSummaryStatistics()));
    }

    /** The outputs' statement is marked as put off by its other invariant. */
    List<Verifier.Check> check(SlotRange range) {
        doneSlot = range.first() - 1;
        Sql.of(ROWS.formatted(range.rows("tx"), range.rows("reward_tally")))
                .forEach(connection, TRANSACTIONS_TO_A_PART, row -> {
                    long slot = Position.slot(row.getLong(1));
                    if (part.size() >= TRANSACTIONS_TO_A_PART && slot > Position.slot(part.lastKey())) {
                        endPart(slot - 1);
                    }
                    part.put(
                            row.getLong(1),
                            new Row(row.getBytes(2), row.getBoolean(3), row.getString(4), row.getInt(5)));
                });
        endPart(range.last());
        return breaches.entrySet().stream()
                .map(found -> Verifier.Check.of(found.getKey(), Invariant.Breaches.at(found.getValue())))
                .toList();
    }

    private void endPart(long lastSlot) {
        long first = part.isEmpty() ? Position.firstOf(doneSlot + 1) : part.firstKey();
        require(DERIVED, first, () -> {
            checkPart(new SlotRange(doneSlot + 1, lastSlot));
            return true;
        });
        part.clear();
        doneSlot = lastSlot;
    }

    private void checkPart(SlotRange slots) {
        long first = Position.firstOf(slots.first());
        long last = Position.lastOf(slots.last());
        Leaves leaves = Leaves.on(connection);
        Map<Long, List<NamedOutput>> inputs = new Inputs(leaves).between(first, last);
        Map<Long, Hash> creators = TxPositions.hashesAt(
                () -> connection,
                inputs.values().stream()
                        .flatMap(List::stream)
                        .map(named -> named.output().position())
                        .distinct()
                        .toList());
        Map<Long, Integer> mints = MintInvariants.countsIn(leaves, slots);
        Map<Long, List<StoredOutput>> outputs = new HashMap<>();
        if (indexed) {
            new OutputEvents(connection)
                    .forEachCreated(
                            slots.first() - 1,
                            slots.last(),
                            PrunedTo.slot(connection),
                            output -> outputs.computeIfAbsent(output.position(), position -> new ArrayList<>())
                                    .add(output));
        }
        Map<Long, BigInteger> producedBySlot = new HashMap<>();
        Sql.of(BYTES, first, last).forEach(connection, TRANSACTIONS_TO_A_PART, bytes -> {
            long position = bytes.getLong(1);
            Row row = part.get(position);
            Transaction tx = decode(bytes);
            if (row == null || tx == null) {
                require(DERIVED, position, () -> row == null);
                return;
            }
            List<NamedOutput> named = inputs.getOrDefault(position, List.of());
            require(
                    DERIVED,
                    position,
                    () -> hasRow(tx, position, row, named)
                            && hasInputs(tx, named, creators)
                            && tx.mints().size() == mints.getOrDefault(position, 0));
            require(REWARDS, position, () -> RewardTallyIndex.agrees(connection, position, tx, row.tallies));
            require(
                    OutputInvariants.STORED_ONCE,
                    position,
                    () -> !indexed || hasOutputs(tx, position, outputs.getOrDefault(position, List.of())));
            producedBySlot.merge(Position.slot(position), tx.producedLovelace(), BigInteger::add);
        });
        if (pruned) {
            producedBySlot.clear();
            mints.clear();
        }
        BlockTotalIndex.disagreeingWith(connection, producedBySlot, keys)
                .forEach(slot -> require(BlockTotalIndex.ADDS_UP, Position.firstOf(slot), () -> false));
        VoucherReturn.within(connection, slots.first(), slots.last()).ifPresent(inputs::remove);
        Stream.of(inputs.keySet(), mints.keySet(), outputs.keySet())
                .flatMap(Set::stream)
                .forEach(position -> require(Invariant.NOTHING_LEFT, position, () -> part.containsKey(position)));
    }

    private void require(String statement, long position, BooleanSupplier holds) {
        if (!Damage.isAbsent(holds)) {
            requireNonNull(breaches.get(statement)).accept(position);
        }
    }

    private static @Nullable Transaction decode(ResultSet row) throws SQLException {
        try {
            return Transaction.decode(StoredCbor.read(row, 2));
        } catch (CborException | ZstdException e) {
            return null;
        }
    }

    private boolean hasRow(Transaction tx, long position, Row row, List<NamedOutput> inputs) {
        boolean genesis = position < 0 && !tx.outputs().isEmpty();
        Hash hash = genesis ? Hash.of(tx.outputs().get(0).address().bytes()) : tx.hash();
        List<BigInteger> consumed = inputs.stream()
                .filter(NamedOutput::isSpent)
                .map(spent -> spent.output().lovelace())
                .toList();
        BigInteger fee = tx.fee(
                consumed.size() == tx.consumes().size()
                        ? consumed.stream().reduce(BigInteger.ZERO, BigInteger::add)
                        : null);
        return Arrays.equals(hash.bytes(), row.hash)
                && tx.valid() == row.valid
                && ((pruned && fee == null) || Objects.equals(Objects.toString(fee, null), row.fee));
    }

    private boolean hasInputs(Transaction tx, List<NamedOutput> stored, Map<Long, Hash> creators) {
        Set<Input> named = new HashSet<>();
        Map.of(
                        Relation.INPUT,
                        tx.consumes(),
                        Relation.UNUSED_INPUT,
                        tx.unusedInputs(),
                        Relation.REFERENCE_INPUT,
                        tx.references())
                .forEach(
                        (relation, refs) -> refs.forEach(ref -> named.add(new Input(relation, ref.tx(), ref.index()))));
        for (NamedOutput input : stored) {
            if (!named.remove(new Input(
                    input.relation(),
                    creators.get(input.output().position()),
                    input.output().index()))) {
                return false;
            }
        }
        return named.isEmpty() || mayLackInputs;
    }

    /** The owners' ids are compared through the histories and the holdings. */
    private boolean hasOutputs(Transaction tx, long position, List<StoredOutput> stored) {
        Map<RowKey, Long> spenders = pruned ? Spenders.of(Leaves.on(connection), List.of(position)) : Map.of();
        long prunedSlot = spenders.isEmpty() ? PrunedTo.NOTHING : PrunedTo.slot(connection);
        List<Output> kept = tx.produces().stream()
                .filter(keys::matches)
                .filter(output ->
                        Position.slot(spenders.getOrDefault(new RowKey(position, output.index()), Long.MAX_VALUE))
                                > prunedSlot)
                .toList();
        Map<Integer, StoredOutput> byIndex = new HashMap<>();
        stored.forEach(output -> byIndex.put(output.index(), output));
        return stored.size() == kept.size()
                && kept.stream().allMatch(output -> {
                    StoredOutput same = byIndex.get(output.index());
                    return same != null
                            && UtxoRow.of(same).equals(UtxoRow.of(position, output))
                            && same.locked() == output.address().isLocked();
                });
    }
}
