package dev.kedge.store.upgrade;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.cardano.chain.Origin;
import dev.kedge.postgres.DatabaseException;
import dev.kedge.store.batch.Rollback;
import dev.kedge.store.blocks.StoredBlocks;
import dev.kedge.store.decoded.DecodedBlock;
import dev.kedge.store.ledger.LedgerWriter;
import dev.kedge.store.network.StoredMatch;
import dev.kedge.store.network.StoredOrigin;
import dev.kedge.store.sql.SessionLock;
import dev.kedge.store.sql.Sql;
import dev.kedge.store.write.BatchWriter;
import dev.kedge.store.write.DeferredIndexes;
import dev.kedge.store.write.FirstSync;
import dev.kedge.store.write.Indexes;
import dev.kedge.store.write.WriterSession;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;
import org.jooq.exception.DataAccessException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes the record's blocks into the tables of a {@link Workspace}, as a first sync would. Each batch commits with its progress. */
final class Replay {
    private static final Logger LOG = LoggerFactory.getLogger(Replay.class);
    private static final Duration BETWEEN_LINES = Duration.ofSeconds(10);
    private static final Duration BETWEEN_TRIES = Duration.ofMillis(200);

    private final WriterSession session;
    private final Workspace workspace;
    private final long batchBytes;
    private final StoredBlocks blocks;
    private final DeferredIndexes indexes;
    private final LedgerWriter ledger;
    private boolean ready;
    private long lastLine = System.nanoTime();

    /** The session must have entered the workspace. */
    Replay(WriterSession session, Workspace workspace, long batchBytes) {
        this.session = session;
        this.workspace = workspace;
        this.batchBytes = batchBytes;
        blocks = new StoredBlocks(session.sql());
        ledger = new LedgerWriter(session.connection());
        indexes = new DeferredIndexes(session, this::catchUp);
    }

    /** Returns with the writer's lock held, and the new tables at the tip. Until then another process may be the writer. */
    void run() throws InterruptedException {
        trail(false);
        // If no writer runs, the last blocks come before the B-trees, as they do in a first sync.
        while (!session.get(() -> SessionLock.WRITER.takeIfFree(session.connection()))) {
            trail(true);
            if (!ready) {
                ready = true;
                LOG.warn(
                        "The upgrade is ready, and another Kedge is writing to this index. Stop that `run` or `import`, and the upgrade ends");
            }
            Thread.sleep(BETWEEN_TRIES.toMillis());
        }
        advanceTo(session.get(blocks::tip).orElse(null));
        // The writer may have filled headers in behind the replay.
        session.run(ledger::catchUpNonces);
        if (!session.get(workspace::isHomeInFirstSync)) {
            new FirstSync(session, indexes, () -> {}).end();
        }
    }

    /** Replays up to k blocks below the tip, which no fork reaches. */
    private void trail(boolean buildIndexes) {
        BlockRef target = session.get(() -> StoredOrigin.read(session.sql())
                        .flatMap(origin -> blocks.tip()
                                .flatMap(tip ->
                                        blocks.below(tip, origin.network().securityParameter()))))
                .orElse(null);
        try {
            advanceTo(target);
            if (buildIndexes && !session.get(workspace::isHomeInFirstSync)) {
                indexes.buildAll();
            }
        } catch (RuntimeException e) {
            // A forced rollback can take away transactions that are being read. The next round follows it.
            if ((e instanceof DatabaseException failure && failure.isLostConnection())
                    || session.get(() -> Stream.concat(Stream.ofNullable(target), lastReplayed().stream())
                            .allMatch(this::isOnChain))) {
                throw e;
            }
        }
    }

    private void advanceTo(@Nullable BlockRef target) {
        if (session.get(() -> PrunedBase.isNeeded(session.connection(), workspace.home()))) {
            startFromWhatIsLeft();
        } else {
            session.runSlowly(this::undoWhatLeftTheChain);
        }
        BlockRef done = session.get(this::lastReplayed).orElse(null);
        if (target == null || (done != null && done.slot() >= target.slot())) {
            return;
        }
        Origin origin = session.get(() -> StoredOrigin.read(session.sql())).orElseThrow();
        MatchedKeys keys =
                origin.matched() ? session.get(() -> StoredMatch.read(session.sql())) : MatchedKeys.EVERYTHING;
        BatchWriter writer = new BatchWriter(session.connection(), origin.partial(), keys, ledger);
        try (Connection reading = session.connectAlike()) {
            RecordedBlocks record = new RecordedBlocks(reading, keys, batchBytes);
            List<DecodedBlock> batch = record.after(done == null ? null : done.point(), target.slot());
            while (!batch.isEmpty()) {
                batch = writeWhileReadingNext(batch, writer, record, target);
            }
        } catch (SQLException | DataAccessException e) {
            throw new DatabaseException("Cannot read the database", e);
        }
    }

    private List<DecodedBlock> writeWhileReadingNext(
            List<DecodedBlock> batch, BatchWriter writer, RecordedBlocks record, BlockRef target) {
        Header last = batch.get(batch.size() - 1).header();
        CompletableFuture<List<DecodedBlock>> next =
                CompletableFuture.supplyAsync(() -> record.after(last.point(), target.slot()));
        session.run(() -> {
            writer.writeDerived(batch);
            storeProgress(new BlockRef(last.point(), last.height()));
        });
        if (!ready && System.nanoTime() - lastLine >= BETWEEN_LINES.toNanos()) {
            lastLine = System.nanoTime();
            session.get(() -> ReplayProgress.of(workspace)).ifPresent(progress -> LOG.info("Upgrading: {}", progress));
        }
        try {
            return next.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** A pruned index is replayed from its last pruned block, and again from there if the writer has undone a replayed one. */
    private void startFromWhatIsLeft() {
        if (session.get(() -> lastReplayed().filter(this::isOnChain)).isEmpty()) {
            LOG.info("Upgrading: copying what the pruned blocks have left");
            indexes.buildForUndo();
            session.runSlowly(() -> storeProgress(new PrunedBase(session.connection(), workspace).restore()));
        }
    }

    /** An undo needs the transactions that it takes back, and the record has lost them. So the replay starts again. */
    private void undoWhatLeftTheChain() {
        lastReplayed().filter(done -> !isOnChain(done)).ifPresent(done -> {
            LOG.info(
                    "Upgrading: the writer has undone the block at height {}, and the replay starts again",
                    done.height());
            Indexes.undo(
                    new Rollback(session.connection(), MatchedKeys.EVERYTHING, Point.GENESIS_SLOT - 1),
                    Indexes.DERIVED);
            storeProgress(null);
        });
    }

    private boolean isOnChain(BlockRef block) {
        return blocks.withHash(block.hash()).isPresent();
    }

    private void catchUp() {
        lastReplayed().ifPresent(done -> Indexes.catchUp(session.connection(), done.slot()));
    }

    private Optional<BlockRef> lastReplayed() {
        return Sql.of("SELECT hash, slot, height FROM replay WHERE hash IS NOT NULL")
                .fetchOne(
                        session.connection(),
                        row -> new BlockRef(new Hash(row.getBytes(1)), row.getLong(2), row.getLong(3)));
    }

    private void storeProgress(@Nullable BlockRef done) {
        (done == null
                        ? Sql.of("UPDATE replay SET hash = NULL, slot = NULL, height = NULL")
                        : Sql.of(
                                "UPDATE replay SET hash = ?, slot = ?, height = ?",
                                done.hash().bytes(),
                                done.slot(),
                                done.height()))
                .execute(session.connection());
    }
}
