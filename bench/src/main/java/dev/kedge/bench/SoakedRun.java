package dev.kedge.bench;

import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.simulator.audit.Auditor;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** A `run` in a small heap, which can be killed and started again on its database. */
final class SoakedRun implements AutoCloseable {
    private static final Duration LONGEST_LIFE = Duration.ofSeconds(20);

    private final Lab lab;
    private final DatabaseUrl url;
    private final List<Object> arguments;
    private volatile Serving current;

    SoakedRun(Lab lab, DatabaseUrl url, List<Object> arguments) throws IOException {
        this.lab = lab;
        this.url = url;
        this.arguments = arguments;
        current = start();
    }

    Caller api() {
        return current.api();
    }

    double liveHeapMegabytes() throws IOException, InterruptedException {
        return current.process().liveHeapMegabytes();
    }

    /** Kills it at random moments until the latch opens, and tells how often. It is running when this returns. */
    int killUntil(CountDownLatch ended, Auditor auditor) throws Exception {
        Random random = new Random(3);
        int kills = 0;
        while (!ended.await(random.nextLong(LONGEST_LIFE.toMillis()), TimeUnit.MILLISECONDS)) {
            auditor.replaceInstance(() -> {
                current.process().kill();
                current = start();
                return api().base();
            });
            kills++;
        }
        return kills;
    }

    @Override
    public void close() throws InterruptedException {
        current.close();
    }

    private Serving start() throws IOException {
        return Serving.of(lab.start(lab.kedge(), "256m", url, arguments.toArray()));
    }
}
