package dev.kedge.bench;

import dev.kedge.simulator.audit.Auditor;
import dev.kedge.simulator.audit.Ledger;
import dev.kedge.simulator.chain.ChainFiles;
import dev.kedge.simulator.chain.ChainGenerator;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.simulator.relay.Relay;
import dev.kedge.simulator.relay.RelayChain;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** A long run under forks and walkers, in a small heap. It fails on a wrong page, and reports whether the heap grows. */
record SoakBench(Lab lab, Report report, ChainShape shape, Duration length) {
    private static final int WALKERS = 8;
    private static final int SAMPLES = 20;
    private static final Duration BETWEEN_BLOCKS = Duration.ofMillis(100);

    void measure() throws Exception {
        ChainGenerator generator = new ChainGenerator(shape);
        Ledger ledger = new Ledger(generator);
        RelayChain chain = new RelayChain();
        chain.append(ledger.add(generator.next()));
        Random random = new Random(2);
        List<Double> heap = new ArrayList<>();
        int forks = 0;
        try (Relay relay = Relay.onPort(0, chain, generator.genesis().network().magic());
                Child kedge = lab.start(
                        Lab.KEDGE,
                        "256m",
                        lab.newDatabase(),
                        "run",
                        "--port",
                        0,
                        "--relay",
                        relay.address(),
                        "--node-config",
                        ChainFiles.writeConfig(lab.folder("soak"), shape))) {
            String api = kedge.api().base();
            kedge.ignoreOutput();
            Auditor auditor = new Auditor(ledger, List.of(api), WALKERS, Duration.ofMillis(10), length);
            try (auditor) {
                for (long start = System.nanoTime();
                        heap.size() < SAMPLES && auditor.faults().isEmpty(); ) {
                    int depth = random.nextInt(10) > 0
                            ? 0
                            : Math.min(generator.undoableDepth(), 1 + random.nextInt(random.nextInt(10) > 0 ? 3 : 30));
                    if (depth > 0) {
                        generator.undo(depth);
                        forks++;
                    }
                    chain.switchTo(
                            depth,
                            Stream.generate(generator::next)
                                    .limit(depth + 1L)
                                    .map(ledger::add)
                                    .toList());
                    Thread.sleep(BETWEEN_BLOCKS.toMillis());
                    if (System.nanoTime() - start >= length.toNanos() / SAMPLES * (heap.size() + 1)) {
                        heap.add(kedge.liveHeapMegabytes());
                    }
                }
            }
            if (!auditor.faults().isEmpty() || auditor.count(Auditor.Event.WALK) == 0) {
                throw new IllegalStateException("The soak failed: " + auditor.faults());
            }
            report.atMost(
                    1.2,
                    "Live heap in the last quarter of a soak of " + length.toMinutes() + " minutes",
                    Report.median(heap.subList(SAMPLES * 3 / 4, SAMPLES)),
                    "the second quarter",
                    Report.median(heap.subList(SAMPLES / 4, SAMPLES / 2)),
                    "MB");
            report.figure("Forks in the soak", forks, "");
            report.figure("Walks in the soak, none of them wrong", (double) auditor.count(Auditor.Event.WALK), "");
            report.figure("409s that they recovered from", (double) auditor.count(Auditor.Event.ROLLED_BACK), "");
        }
    }
}
