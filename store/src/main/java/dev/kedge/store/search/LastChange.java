package dev.kedge.store.search;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RangeScan;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.history.History;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.keys.Tokens;
import dev.kedge.store.outputs.Spenders;
import dev.kedge.store.outputs.VoucherReturn;
import dev.kedge.store.packed.Leaves;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.transactions.Touch;
import dev.kedge.store.transactions.TxBytes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds the slot of the last block that could have changed some outputs, as of a block. Where that would be costly, a later one. */
public record LastChange(Snapshot snapshot, BlockRef until) {
    private static final int FIRST_ENTRIES = 4;
    private static final int MOST_ENTRIES = 200;

    /** The last change to the outputs that meet all of these filters. */
    public long ofOutputs(@Nullable Owners owners, Tokens tokens) {
        long byTransactions = latest(History.moving(snapshot, owners, tokens));
        long moved = VoucherReturn.within(snapshot, byTransactions, until.slot())
                .map(Position::slot)
                .orElse(byTransactions);
        return owners != null && tokens.isGiven() ? Math.min(moved, ofKeys(tokens.narrowestIds())) : moved;
    }

    /** Looks up most of what {@link #ofOutputs} needs with the request's next round trip. */
    public void expectOfOutputs(@Nullable Owners owners, Tokens tokens) {
        List<Long> ids = new ArrayList<>(tokens.narrowestIds());
        if (owners != null) {
            ids.addAll(snapshot.ids(owners.keys()).values());
        }
        History.expect(snapshot, ids, until, Direction.DESCENDING, Leaves.FEW);
        VoucherReturn.expect(snapshot);
    }

    /** The slot of the last transaction that touches a key with one of these ids. */
    public long ofKeys(Collection<Long> ids) {
        return latest(History.of(snapshot, ids));
    }

    /** The last change to the wanted outputs of these transactions. A script's output outlives the change that was paid with it. */
    public long ofOutputsCreatedBy(RowSource<Touch> transactions, Predicate<Output> wanted) {
        RowSource.Scan<Touch> all = transactions.scan(Range.upToSlot(until.slot()), Direction.DESCENDING, MOST_ENTRIES);
        if (all.stoppedAt() != null) {
            return until.slot();
        }
        List<Long> creators =
                all.rows().stream().map(touch -> touch.key().position()).toList();
        Map<RowKey, Long> spenders = Spenders.of(snapshot, creators);
        Iterator<Transaction> each = TxBytes.at(snapshot, creators);
        long last = slotOfPruned();
        for (long creator : creators) {
            for (Output output : each.next().produces()) {
                if (wanted.test(output)) {
                    long spent = Position.slot(spenders.getOrDefault(new RowKey(creator, output.index()), creator));
                    last = Math.max(last, spent <= until.slot() ? spent : Position.slot(creator));
                }
            }
        }
        return last;
    }

    /** The slot of the last of these rows. */
    public <R extends Row> long latest(RowSource<R> rows) {
        RangeScan<R> scan =
                new RangeScan<>(rows, snapshot.coverage().keptOf(Range.upToSlot(until.slot())), Direction.DESCENDING);
        List<R> found = scan.read(FIRST_ENTRIES);
        if (found.isEmpty() && scan.hasMore()) {
            found = scan.read(MOST_ENTRIES);
        }
        RowKey last = found.isEmpty() ? scan.stoppedAt() : found.get(0).key();
        return last == null ? slotOfPruned() : last.slot();
    }

    /** The last pruned block stands for all of them. */
    private long slotOfPruned() {
        return Math.min(
                until.slot(), snapshot.coverage().prunedTo().map(BlockRef::slot).orElse(Point.GENESIS_SLOT));
    }
}
