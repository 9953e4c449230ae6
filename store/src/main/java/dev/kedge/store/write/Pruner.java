package dev.kedge.store.write;

import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.Origin;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.network.Timeline;
import dev.kedge.store.batch.PruneStep;
import dev.kedge.store.blocks.PrunedTo;
import dev.kedge.store.blocks.StoredBlocks;
import dev.kedge.store.holdings.HoldingWindow;
import dev.kedge.store.network.StoredOrigin;
import dev.kedge.store.outputs.Spenders;
import dev.kedge.store.prune.KeptTransactions;
import dev.kedge.store.prune.Sweep;
import dev.kedge.store.sql.SessionLock;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Drops the history of the blocks that have become too old, in steps. Each step is one transaction of the writer's, after which the index
 * is whole as a pruned one. It does nothing while an upgrade or {@code verify} needs the past.
 */
public final class Pruner {
    private static final Logger LOG = LoggerFactory.getLogger(Pruner.class);

    /** A step holds the next block up, by about a second at this size. */
    private static final int SHORT_STEP = 2_000;

    private static final int LONG_STEP = 20_000;

    /** A step is due each time that this part of k blocks has become too old. */
    private static final int STEPS_TO_K_BLOCKS = 16;

    /** At this pace, about a tenth of a tree's entries are waiting for the sweep. */
    private static final int SWEPT_FOR_EACH_TRANSACTION = 300;

    private static final int SWEPT_AT_ONCE = 2_000_000;

    private static final String END_OF_STEP = """
            SELECT least((SELECT slot_of(position) FROM tx WHERE position > ? ORDER BY position OFFSET %1$d LIMIT 1),
                         (SELECT slot FROM block WHERE slot > ? ORDER BY slot OFFSET %1$d LIMIT 1), ?)""";

    /** Settling rewrites the trees, so it waits until the drafts have outgrown one of the larger. */
    private static final Sql DRAFTS_ARE_LARGE =
            Sql.of("SELECT WHERE pg_table_size('draft') > greatest(256 << 20, 2 * pg_table_size('history'))");

    /** The B-trees that a step needs, besides those of a rollback. */
    private static final Set<String> FINDING_TRACES =
            Set.of("metadata_entry_read", "dex_event_read", "projected_nft_read");

    private static final List<String> EMPTIED_TABLES = List.of(
            "tx_cbor",
            "tx",
            "tx_input",
            "output_spender",
            "named_tx",
            "metadata_entry",
            "dex_event",
            "projected_nft",
            "script_output");

    private final WriterSession session;
    private final DeferredIndexes indexes;
    private final Connection connection;
    private final StoredBlocks blocks;
    private final Sweep sweep;
    private @Nullable Duration kept;

    Pruner(WriterSession session, DeferredIndexes indexes) {
        this.session = session;
        this.indexes = indexes;
        connection = session.connection();
        blocks = new StoredBlocks(session.sql());
        sweep = new Sweep(connection, Indexes.THINNINGS);
    }

    /** Sets how much chain time keeps its history. With null, nothing more is pruned. */
    public void keep(@Nullable Duration history) {
        kept = history;
    }

    /** Takes one short step if one is due, and tells whether it did. */
    public boolean stepIfDue() {
        return step(SHORT_STEP, false);
    }

    /** Takes long steps for as long as one is due. */
    public void catchUp() {
        while (step(LONG_STEP, false)) {
            LOG.debug("Pruning goes on");
        }
    }

    /** Prunes every block that is too old. */
    public void finish() {
        while (step(LONG_STEP, true)) {
            LOG.debug("Pruning goes on");
        }
    }

    /** Nothing is served yet, so the tables can be rewritten without the room that their pruned rows took. */
    void endFirstSync() {
        finish();
        if (session.get(() -> PrunedTo.read(connection)).isPresent()) {
            settleAndSweep();
            Stream.concat(
                            EMPTIED_TABLES.stream(),
                            Indexes.THINNINGS.stream()
                                    .map(thinning -> thinning.tree().table()))
                    .forEach(table -> session.runSlowly(() -> indexes.compact(table)));
        }
    }

    private boolean step(int size, boolean evenIfFew) {
        Duration history = kept;
        BlockRef last = history == null
                ? null
                : session.get(() -> endOfStep(history, size, evenIfFew)).orElse(null);
        if (last == null) {
            return false;
        }
        indexes.buildForUndoAnd(FINDING_TRACES);
        AtomicBoolean taken = new AtomicBoolean();
        session.runSlowly(() -> {
            if (SessionLock.PAST.takeForTransactionIfFree(connection)) {
                pruneUpTo(last);
                taken.set(true);
            }
        });
        if (taken.get() && session.get(() -> Indexes.arePutOff(connection) && DRAFTS_ARE_LARGE.exists(connection))) {
            settleAndSweep();
        }
        return taken.get();
    }

    private Optional<BlockRef> endOfStep(Duration history, int size, boolean evenIfFew) {
        Network network = StoredOrigin.read(session.sql()).map(Origin::network).orElse(null);
        BlockRef tip = blocks.tip().orElse(null);
        if (network == null || tip == null) {
            return Optional.empty();
        }
        Timeline timeline = network.timeline();
        long lastOldSlot = timeline.lastSlotBy(timeline.timeOf(tip.slot()).minus(history)) - 1;
        BlockRef done = PrunedTo.read(connection).or(blocks::oldest).orElseThrow();
        int fewest = evenIfFew ? 1 : Math.max(1, network.securityParameter() / STEPS_TO_K_BLOCKS);
        return blocks.below(tip, network.securityParameter())
                .flatMap(deepest -> blocks.lastBySlot(Math.min(deepest.slot(), lastOldSlot)))
                .filter(target -> target.height() - done.height() >= fewest)
                .flatMap(target -> Sql.of(
                                END_OF_STEP.formatted(size - 1),
                                Position.lastOf(done.slot()),
                                done.slot(),
                                target.slot())
                        .fetchOne(connection, row -> row.getLong(1)))
                .flatMap(blocks::atSlot);
    }

    private void pruneUpTo(BlockRef last) {
        long afterSlot = PrunedTo.slot(connection);
        if (afterSlot == PrunedTo.NOTHING) {
            LOG.info("Pruning begins: old transactions leave this index for good");
        }
        boolean inFirstSync = Indexes.arePutOff(connection);
        Spenders.settle(connection);
        PruneStep step = new KeptTransactions(connection).stepTo(afterSlot, last.slot(), inFirstSync);
        Indexes.ALL.forEach(index -> index.prune(step));
        PrunedTo.store(connection, last);
        if (!inFirstSync) {
            sweep.advance((long) SWEPT_FOR_EACH_TRANSACTION * step.dropped().size());
        }
        HoldingWindow.touch(connection);
    }

    private void settleAndSweep() {
        session.runSlowly(() -> {
            Indexes.settle(connection);
            sweep.rewind();
        });
        for (boolean more = true; more; ) {
            more = session.get(() -> sweep.advance(SWEPT_AT_ONCE));
        }
    }
}
