package dev.kedge.store.holdings;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.Position;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.PruneStep;
import dev.kedge.store.batch.Rollback;
import dev.kedge.store.batch.TreeInvariant;
import dev.kedge.store.outputs.Lifetime;
import dev.kedge.store.outputs.OutputEvents;
import dev.kedge.store.packed.Fields;
import dev.kedge.store.packed.Stretch;
import dev.kedge.store.packed.Tree;
import dev.kedge.store.packed.TreeChanges;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;

/**
 * What each address and credential holds, and the outputs that hold each asset, policy and reference script, as of the blocks of the {@link HoldingWindow}.
 *
 * <p>It is made from the output tables and not from batches, so a first sync adds up only what is left at its end.
 */
public final class HoldingIndex extends ChainIndex<IndexBatch> {
    private static final int BLOCKS_AT_ONCE = 100;

    /** What has ended before the window is swept out each time that this has moved by such a part of its length. */
    private static final int SWEEPS_TO_A_WINDOW = 16;
    /** A large block is applied in parts. Its new entries would pack badly among those that they replace. */
    private static final Comparator<OutputEvents.Event> SPENT_FIRST =
            Comparator.comparingLong(OutputEvents.Event::slot).thenComparing(event -> !event.spent());

    private static final String EMPTY_THE_WINDOW =
            "UPDATE holding_window SET horizon = %1$d, slot = %1$d, swept = %1$d".formatted(HoldingWindow.EMPTY.slot());

    @Override
    public List<Tree> trees() {
        return List.of(HoldingList.TREE, HoldingLog.TREE);
    }

    @Override
    public void catchUp(Connection connection, long slot) {
        HoldingWindow window = HoldingWindow.read(Sessions.sql(connection));
        if (window.slot() < slot) {
            advance(connection, window, slot);
        }
    }

    /** A rollback to below the horizon empties it. The next write then makes it again. */
    @Override
    public void undo(Rollback rollback) {
        Connection connection = rollback.connection();
        HoldingWindow window = HoldingWindow.read(Sessions.sql(connection));
        if (window.horizon() > rollback.slot()) {
            trees().forEach(tree -> tree.clear(connection));
        } else if (window.slot() > rollback.slot()) {
            HoldingLog.undoAfter(connection, rollback.slot());
            forEachPart(connection, rollback.slot(), window.slot(), held -> unlist(held, rollback));
        }
    }

    /** Tables that a first sync has left behind could no longer catch up, so they are made again. */
    @Override
    public void prune(PruneStep step) {
        if (HoldingWindow.read(Sessions.sql(step.connection())).horizon() < step.lastSlot()) {
            trees().forEach(tree -> tree.clear(step.connection()));
            Sql.of(EMPTY_THE_WINDOW).execute(step.connection());
        }
    }

    @Override
    protected List<String> moreUndo(long slot) {
        return List.of(
                EMPTY_THE_WINDOW + " WHERE horizon > " + slot,
                "UPDATE holding_window SET slot = %1$d WHERE slot > %1$d".formatted(slot));
    }

    @Override
    public TreeInvariant treeInvariant() {
        return HoldingInvariants.TREES;
    }

    @Override
    protected List<Invariant> moreInvariants() {
        return HoldingInvariants.ALL;
    }

    private static void unlist(HeldOutputs held, Rollback rollback) {
        TreeChanges entries = new TreeChanges(HoldingList.TREE);
        for (OutputEvents.Event event : held.events()) {
            held.forEachListing(event.output(), event.spent() ? event.slot() : HoldingList.NEVER, entries::remove);
            if (Position.slot(event.output().position()) <= rollback.slot()) {
                held.forEachListing(event.output(), HoldingList.NEVER, entries::put);
            }
        }
        entries.send(rollback.connection());
    }

    private static void advance(Connection connection, HoldingWindow before, long slot) {
        long horizon = Math.max(before.horizon(), Math.min(slot, deepestFork(connection)));
        Consumer<HeldOutputs> apply = held -> new HoldingChanges(connection, horizon, held).store();
        if (before.slot() == HoldingWindow.EMPTY.slot()) {
            new HoldingBuilder(connection).buildAsOf(horizon);
        } else if (before.slot() < horizon) {
            HeldOutputs.Gatherer net = new HeldOutputs.Gatherer(connection, apply);
            new OutputEvents(connection).netOf(before.slot(), horizon, net::add);
            net.finish();
        }
        forEachPart(connection, Math.max(before.slot(), horizon), slot, apply);
        Sql.of("UPDATE holding_window SET horizon = ?, slot = ?", horizon, slot).execute(connection);
        if (Sql.of(
                                "UPDATE holding_window SET swept = horizon WHERE (horizon - swept) * ? > slot - horizon",
                                SWEEPS_TO_A_WINDOW)
                        .execute(connection)
                > 0) {
            sweep(connection, horizon);
        }
    }

    /** What has ended by the horizon lies in the nodes up to it, with little else. */
    private static void sweep(Connection connection, long horizon) {
        Stretch nodes = Stretch.between(
                Fields.of(Lifetime.CURRENT + 1).done(),
                Fields.of(Lifetime.lastNodeBy(horizon)).done());
        HoldingList.TREE.removeWhere(connection, nodes, entry -> HoldingList.endOf(entry) <= horizon);
        HoldingLog.TREE.removeWhere(connection, Stretch.ofSlots(Point.GENESIS_SLOT, horizon), entry -> true);
    }

    private static void forEachPart(
            Connection connection, long afterSlot, long lastSlot, Consumer<HeldOutputs> action) {
        HeldOutputs.Gatherer parts = new HeldOutputs.Gatherer(connection, action);
        new OutputEvents(connection)
                .forEachPart(
                        afterSlot,
                        lastSlot,
                        BLOCKS_AT_ONCE,
                        output -> true,
                        events -> events.stream().sorted(SPENT_FIRST).forEach(parts::add));
        parts.finish();
    }

    /** The slot of the block k below the tip. After a rollback that can have been pruned, and then it is the last pruned block's. */
    private static long deepestFork(Connection connection) {
        return Sql.of("""
                SELECT greatest(?, (SELECT slot FROM pruned), (
                    SELECT slot FROM block WHERE height <= (SELECT max(height) FROM block) - (SELECT security_parameter FROM chain)
                    ORDER BY height DESC LIMIT 1))""", Point.GENESIS_SLOT)
                .fetch(connection, row -> row.getLong(1))
                .get(0);
    }
}
