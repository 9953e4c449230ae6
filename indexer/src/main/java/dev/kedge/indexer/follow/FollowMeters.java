package dev.kedge.indexer.follow;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.function.BooleanSupplier;

/** What this process's follower has written, for its metrics. */
final class FollowMeters {
    private final Counter blocks;
    private final Counter transactions;
    private final DistributionSummary rollbacks;

    FollowMeters(MeterRegistry registry, BooleanSupplier isWriter) {
        blocks = Counter.builder("kedge.ingested.blocks")
                .description("Written by this process")
                .register(registry);
        transactions = Counter.builder("kedge.ingested.transactions")
                .description("Written by this process")
                .register(registry);
        rollbacks = DistributionSummary.builder("kedge.rollback.depth")
                .description("Blocks undone by each rollback")
                .serviceLevelObjectives(1, 2, 3, 5, 10, 100, 2_160)
                .register(registry);
        Gauge.builder("kedge.writer", () -> isWriter.getAsBoolean() ? 1 : 0)
                .description("1 while this process is the elected writer")
                .register(registry);
    }

    void committed(int blockCount, long transactionCount) {
        blocks.increment(blockCount);
        transactions.increment((double) transactionCount);
    }

    void rolledBack(long depth) {
        rollbacks.record((double) depth);
    }
}
