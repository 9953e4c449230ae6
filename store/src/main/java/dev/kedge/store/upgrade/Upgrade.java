package dev.kedge.store.upgrade;

import static dev.kedge.store.jooq.Tables.PENDING_INDEX;
import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.chain.Origin;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.store.network.GenesisVersion;
import dev.kedge.store.network.StoredOrigin;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.write.BackgroundBuild;
import dev.kedge.store.write.WriterSession;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jooq.DSLContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What migrations have left for the writer to do while the index is in use: the backfills, the pending B-trees, and what needs those. */
public final class Upgrade implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Upgrade.class);
    private static final Duration BETWEEN_LINES = Duration.ofSeconds(10);

    /** A new block waits for the step under way, so a step takes a fraction of a second. */
    private static final long LARGEST_STEP_BYTES = 16 << 20;

    private final WriterSession session;
    private final DatabaseUrl url;
    private final DSLContext sql;
    private boolean filled;
    private boolean begun;
    private long nextLine = System.nanoTime();
    private @Nullable BackgroundBuild build;

    public Upgrade(WriterSession session, DatabaseUrl url) {
        this.session = session;
        this.url = url;
        sql = Sessions.sql(session.connection());
    }

    /** Whether {@link #advance} may have work to do at once. */
    public boolean isFilling() {
        return !filled;
    }

    /** Kedge 0.2.0 did not store that a network starts below protocol version 10. An index that starts mid-chain may start after that. */
    public void storeGenesisVersion(Genesis genesis) {
        session.inTransaction(() -> {
            Optional<Origin> origin = StoredOrigin.read(sql).filter(index -> !index.partial());
            if (origin.isPresent() && genesis.staking().beforeVersion10()) {
                origin.get().require(genesis.network());
                GenesisVersion.storeBefore10(sql);
            }
            return origin;
        });
    }

    /** Takes one short step, with at most this share of the heap. */
    public void advance(long heapBytes) throws InterruptedException {
        if (!filled) {
            reportProgress();
            filled = !session.inTransaction(
                    () -> new Backfills(session.connection()).step(Math.min(heapBytes, LARGEST_STEP_BYTES)));
            if (filled) {
                startBuild();
            }
        } else if (build != null && build.isDone()) {
            awaitBuild();
        }
    }

    public void finish(long heapBytes) throws InterruptedException {
        while (!filled || build != null) {
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
            if (filled) {
                awaitBuild();
            } else {
                advance(heapBytes);
            }
        }
    }

    @Override
    public void close() {
        if (build != null) {
            build.close();
        }
    }

    private void startBuild() {
        if (session.inTransaction(() -> sql.fetchExists(PENDING_INDEX))) {
            LOG.info("Upgrading: building an index in the background");
            begun = true;
            build = new BackgroundBuild(url, PendingIndexes::buildAll);
        } else if (begun) {
            LOG.info("The upgrade is complete");
        }
    }

    private void awaitBuild() throws InterruptedException {
        try (BackgroundBuild running = requireNonNull(build)) {
            build = null;
            running.await();
        }
        // The ends of holdings are looked up through the new B-trees.
        filled = false;
    }

    private void reportProgress() {
        if (System.nanoTime() - nextLine >= 0) {
            nextLine = System.nanoTime() + BETWEEN_LINES.toNanos();
            List<BackfillProgress> left = session.inTransaction(() -> BackfillProgress.read(sql));
            if (!left.isEmpty()) {
                begun = true;
                LOG.info(
                        "Upgrading: filling {}",
                        left.stream().map(BackfillProgress::toString).collect(Collectors.joining(", ")));
            }
        }
    }
}
