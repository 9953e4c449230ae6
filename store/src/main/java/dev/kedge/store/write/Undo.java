package dev.kedge.store.write;

import static dev.kedge.store.jooq.Tables.BOUNDARY_BLOCK;
import static dev.kedge.store.jooq.Tables.CHAIN;

import dev.kedge.cardano.KedgeException;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.store.batch.Rollback;
import dev.kedge.store.blocks.PrunedTo;
import dev.kedge.store.blocks.StoredChain;
import dev.kedge.store.decoded.ChainLink;
import dev.kedge.store.holdings.HoldingWindow;
import dev.kedge.store.network.GenesisState;
import dev.kedge.store.network.StoredOrigin;
import dev.kedge.store.sql.Sql;
import dev.kedge.store.watch.WatchlistEdits;
import java.util.Objects;

/** Takes blocks out of every table, within the caller's transaction. */
record Undo(WriterSession session, MatchedKeys keys) {
    private static final int DEEP = 1_000;

    /** Whether undoing this many blocks may take as long as the tables are large. */
    boolean isDeep(ChainLink fork, long depth) {
        int k = StoredOrigin.read(session.sql()).orElseThrow().network().securityParameter();
        // Below their window, the holding tables are made again.
        return depth > Math.min(DEEP, k)
                || HoldingWindow.read(session.sql()).horizon() > StoredChain.lastSlotKeptBy(fork);
    }

    /** A fork from before a partial index starts becomes its new base. */
    void after(ChainLink fork) {
        BlockRef pruned = PrunedTo.read(session.connection()).orElse(null);
        if (pruned != null && StoredChain.lastSlotKeptBy(fork) < pruned.slot()) {
            throw new KedgeException(
                    "This index is pruned up to height " + pruned.height()
                            + ", so only later blocks can be undone. Nothing was changed. To go back further, index the chain again.");
        }
        if (new StoredChain(session.sql()).find(fork.hash()).isEmpty()) {
            session.sql()
                    .update(CHAIN)
                    .set(CHAIN.BASE_HASH, fork.hash().bytes())
                    .set(CHAIN.BASE_SLOT, fork.slot())
                    .execute();
        }
        after(StoredChain.lastSlotKeptBy(fork), Objects.requireNonNullElse(fork.slot(), Point.GENESIS_SLOT));
    }

    /** Leaves an empty index of no network. */
    void everything() {
        after(Point.GENESIS_SLOT - 1, Point.GENESIS_SLOT);
        GenesisState.replace(session.connection(), null);
        WatchlistEdits.moveDownTo(session.connection(), Point.GENESIS_SLOT);
        Sql.of(
                        "DELETE FROM sent_tx; DELETE FROM orphan; DELETE FROM epoch_parameters; DELETE FROM chain; DELETE FROM sync_state; INSERT INTO sync_state DEFAULT VALUES")
                .execute(session.connection());
    }

    private void after(long slot, long boundarySlot) {

        session.sql()
                .deleteFrom(BOUNDARY_BLOCK)
                .where(BOUNDARY_BLOCK.SLOT.gt(boundarySlot))
                .execute();
        Indexes.undo(new Rollback(session.connection(), keys, slot), Indexes.ALL);
    }
}
