package dev.kedge.store.search;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RangeScan;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.history.ExpectedHistory;
import dev.kedge.store.history.History;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.outputs.LoadedTx;
import dev.kedge.store.outputs.OutputLife;
import dev.kedge.store.outputs.OutputSlice;
import dev.kedge.store.outputs.Spenders;
import dev.kedge.store.outputs.UtxoRow;
import dev.kedge.store.outputs.VoucherReturn;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.transactions.Touch;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The outputs that meet some filters, in the order of their creation, with what had become of each by a block.
 *
 * @param sieve one more test for each output; null for none
 * @param withUnspent whether unspent outputs are wanted
 * @param spentIn the stretch in which the wanted spent ones were spent; null if none is wanted
 */
public record OutputSearch(
        UtxoSearch filters,
        @Nullable Predicate<Output> sieve,
        boolean withUnspent,
        @Nullable Range spentIn) {

    /**
     * No further read for spenders starts once this many entries are read. The reads double, so the inputs of about twice as many
     * spenders may be sorted in memory. With more, the answer is long enough to be worth a scan.
     */
    private static final int FEW_SPENDERS = 500;

    private static final int FIRST_READ = 16;

    /** The caller must end its scan at the block, because later outputs are not left out here. */
    public RowSource<OutputLife> asOf(Snapshot snapshot, BlockRef until) {
        Range spending = spentIn;
        if (spending == null) {
            return withUnspent
                    ? unspent(snapshot, until).map(row -> new OutputLife(row, null))
                    : (range, direction, entries) -> new RowSource.Scan<>(List.of(), null);
        }
        return candidates(snapshot, until, spending)
                .then(rows -> withSpenders(snapshot, until, rows))
                .filter(life -> {
                    Long spender = life.spender();
                    return spender == null ? withUnspent : spending.contains(new RowKey(spender, 0));
                });
    }

    /** Fetches what the first read of a scan will start with, in the round trip that finds the owners. It must come before {@link #asOf}. */
    public void expect(Snapshot snapshot, Range range, Direction direction, int entries) {
        if (spentIn != null && withUnspent && isByOwnersAlone()) {
            new ExpectedHistory(snapshot, requireNonNull(filters.owners()).keys(), entries).within(range, direction);
        }
    }

    /** Then each transaction that pays the owners has a wanted output. */
    private boolean isByOwnersAlone() {
        return filters.owners() != null
                && filters.creators() == null
                && !filters.tokens().isGiven()
                && sieve == null;
    }

    private RowSource<UtxoRow> candidates(Snapshot snapshot, BlockRef until, Range spending) {
        if (withUnspent || filters.creators() != null) {
            return created(snapshot);
        }
        return fewSpenders(snapshot, spending.within(Range.upToSlot(until.slot())))
                .map(spenders -> consumedBy(snapshot, spenders))
                .orElseGet(() -> aliveFrom(
                        snapshot, Math.min(until.slot(), spending.from().slot() - 1)));
    }

    /** The positions of the transactions in the range that may have spent a wanted output. Empty if they are many. */
    private Optional<List<Long>> fewSpenders(Snapshot snapshot, Range range) {
        RangeScan<Touch> scan = new RangeScan<>(moving(snapshot, Relation.INPUT), range, Direction.ASCENDING);
        List<Long> spenders = new ArrayList<>();
        VoucherReturn.within(snapshot, range.from().slot(), range.to().slot()).ifPresent(spenders::add);
        // Whose the pruned vouchers were is not known any more, but the scan of their creation would tell.
        if (spenders.stream().map(Position::slot).anyMatch(snapshot.coverage()::isPruned)) {
            return Optional.empty();
        }
        for (int entries = FIRST_READ; scan.hasMore() && scan.entriesRead() < FEW_SPENDERS; entries *= 2) {
            scan.read(entries).forEach(touch -> spenders.add(touch.key().position()));
        }
        return scan.hasMore() ? Optional.empty() : Optional.of(spenders);
    }

    private RowSource<UtxoRow> consumedBy(Snapshot snapshot, List<Long> spenders) {
        Owners owners = filters.owners();
        List<Keyed<OutputSlice>> spent =
                OutputSlice.consumedBy(snapshot, spenders, owners == null ? null : owners.ids(snapshot)).stream()
                        .map(slice -> new Keyed<>(slice.output(), slice))
                        .toList();
        return Keyed.byOwnKeys(spent).map(Keyed::value).then(slices -> {
            Iterator<Output> outputs = OutputSlice.read(snapshot, slices);
            List<UtxoRow> rows = new ArrayList<>();
            for (OutputSlice slice : slices) {
                Output output = outputs.next();
                if (isWanted(output)) {
                    rows.add(UtxoRow.of(slice, output));
                }
            }
            return rows;
        });
    }

    /** What was spent after a slot was either unspent at that slot, or created later. So the past before it is not read. */
    private RowSource<UtxoRow> aliveFrom(Snapshot snapshot, long slot) {
        return snapshot.blocks()
                .lastBySlot(slot)
                .map(block -> unspent(snapshot, block).followedAfter(block.slot(), created(snapshot)))
                .orElseGet(() -> created(snapshot));
    }

    private RowSource<UtxoRow> unspent(Snapshot snapshot, BlockRef at) {
        RowSource<UtxoRow> unspent = filters.asOf(snapshot, at);
        Predicate<Output> test = sieve;
        return test == null ? unspent : unspent.then(rows -> UtxoRow.where(snapshot, rows, test));
    }

    /** A read's limit counts transactions, and it returns every wanted output of each transaction that it reaches. */
    private RowSource<UtxoRow> created(Snapshot snapshot) {
        RowSource<Touch> creators =
                Objects.requireNonNullElseGet(filters.creators(), () -> moving(snapshot, Relation.OUTPUT));
        return LoadedTx.rows(
                snapshot,
                creators.then(found -> {
                    if (isByOwnersAlone()) {
                        Spenders.expectOf(
                                snapshot,
                                found.stream().map(tx -> tx.key().position()).toList());
                    }
                    return found;
                }),
                false,
                loaded -> loaded.tx().produces().stream()
                        .filter(this::isWanted)
                        .map(output -> UtxoRow.of(loaded.key().position(), output))
                        .toList());
    }

    /** A superset of the transactions that have a wanted output in this role. */
    private RowSource<Touch> moving(Snapshot snapshot, Relation role) {
        Owners owners = filters.owners();
        if (owners == null) {
            return History.moving(snapshot, null, filters.tokens());
        }
        if (role == Relation.OUTPUT && filters.tokens().isGiven()) {
            return History.paying(snapshot, owners, filters.tokens());
        }
        Map<Long, Integer> keys = owners.relations(snapshot);
        return filters.tokens().isGiven()
                ? History.ofEach(
                        snapshot,
                        List.of(keys.keySet(), Set.copyOf(filters.tokens().narrowestIds())))
                : History.having(snapshot, keys, Relation.mask(role, role.ofStakePart()));
    }

    private boolean isWanted(Output output) {
        return filters.matches(output) && (sieve == null || sieve.test(output));
    }

    private static List<OutputLife> withSpenders(Snapshot snapshot, BlockRef until, List<UtxoRow> rows) {
        Map<RowKey, Long> spenders = Spenders.of(
                snapshot,
                rows.stream().map(row -> row.key().position()).distinct().toList());
        spenders.values().removeIf(spender -> Position.slot(spender) > until.slot());
        return rows.stream()
                .map(row -> new OutputLife(row, spenders.get(row.key())))
                .toList();
    }
}
