package dev.kedge.e2e.promises;

import static dev.kedge.indexer.support.Following.eventually;

import dev.kedge.cardano.network.Genesis;
import dev.kedge.indexer.support.TestWriter;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.upgrade.ReplayProgress;
import dev.kedge.store.upgrade.Upgrade;
import java.util.OptionalLong;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** An upgrade on a thread of its own, in batches of a few blocks. Closing it cuts its connections, as a kill would. */
final class RunningUpgrade implements AutoCloseable {
    private static final int K = 20;

    private final DatabaseUrl url;
    private final Upgrade upgrade;
    private final FutureTask<Boolean> work;

    RunningUpgrade(DatabaseUrl url, Genesis genesis) {
        this.url = url;
        upgrade = new Upgrade(url, OptionalLong.empty(), TestWriter.A_FEW_BLOCKS);
        work = new FutureTask<>(() -> {
            upgrade.run(genesis);
            return true;
        });
        new Thread(work, "upgrade").start();
    }

    static boolean isKBelowTheTip(DatabaseUrl url) {
        return ReplayProgress.read(url)
                .filter(progress -> progress.height() == progress.tipHeight() - K)
                .isPresent();
    }

    void await() throws ExecutionException, InterruptedException {
        eventually(work::isDone);
        work.get();
    }

    @Override
    public void close() {
        upgrade.cancel();
        eventually(() -> {
            // The swap has a connection of its own.
            Sessions.read(url, sql -> sql.fetch("""
                    SELECT pg_terminate_backend(pid) FROM pg_stat_activity
                    WHERE datname = current_database() AND wait_event_type = 'Lock'"""));
            return work.isDone();
        });
    }
}
