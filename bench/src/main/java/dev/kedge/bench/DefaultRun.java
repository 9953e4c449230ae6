package dev.kedge.bench;

import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.simulator.chain.ChainShape;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;

/** The parts that run by default. They share their chains, databases and servers, to be done in twenty minutes. */
record DefaultRun(Lab lab, Set<Part> parts, Sizes sizes, Report report) {

    /** What is judged by its bytes comes first, side by side. What is timed then has the machine to itself. */
    void measure(Callable<Path> releaseBuild) throws Exception {
        Path release;
        SampleChain chain;
        DiskUse pruned;
        try (Lab forTip = wants(Part.TIP) ? new Lab(lab.kedge(), TipWriter.SERVER_SETTING) : null) {
            Lab.Work endTip = forTip == null ? () -> {} : startTip(forTip);
            release = wants(Part.IMPORT, Part.REQUESTS, Part.TRIPS, Part.PAGES) ? releaseBuild.call() : null;
            chain = release != null || wants(Part.PRUNED) ? generateLong() : null;
            pruned = chain != null && wants(Part.PRUNED) ? new ImportBench(lab, chain, report).pruned() : null;
            if (wants(Part.DENSE)) {
                DenseBench.measure(lab.kedge(), sizes.denseBlocks, report);
            }
            endTip.run();
        }
        if (chain != null) {
            Imported full = release == null ? Imported.of(lab, lab.kedge(), chain) : againstRelease(chain, release);
            if (pruned != null) {
                new ImportBench(lab, chain, report).comparePruned(pruned, full.disk());
            }
        }
    }

    /** Returns what waits for its end, and reports it. */
    private Lab.Work startTip(Lab forTip) throws Exception {
        SampleChain chain = SampleChain.calibrated(lab.folder("short"), sizes.small);
        FutureTask<TipBench> writing = new FutureTask<>(() -> TipBench.write(forTip, chain));
        new Thread(writing, "tip").start();
        DiskUse imported = lab.dropped(Imported.of(lab, lab.kedge(), chain)).disk();
        return () -> writing.get().addTo(report, imported);
    }

    /** A pruned index keeps at least k blocks, so k must be under a twentieth of the chain. Epochs stay as long as mainnet's. */
    private SampleChain generateLong() throws IOException {
        ChainShape mainnet = ChainShape.mainnetCalibrated(1);
        int k = (int) Math.max(1, 0.9 * sizes.large / mainnet.meanTransactions() / ImportBench.KEPT_PART);
        return SampleChain.generate(
                lab.folder("long"),
                mainnet.withEpochLength(mainnet.epochLength())
                        .withSecurityParameter(Math.min(k, mainnet.securityParameter())),
                sizes.large);
    }

    private Imported againstRelease(SampleChain chain, Path release) throws Exception {
        ImportBench importing = new ImportBench(lab, chain, report);
        Turns<Imported> imports = importing.race(release, wants(Part.IMPORT) ? sizes.repeats : 1);
        if (wants(Part.IMPORT)) {
            importing.judge(imports);
        }
        int last = imports.measured().size() - 1;
        Imported ours = imports.measured().get(last);
        DatabaseUrl released = imports.baseline().get(last).url();
        Subjects subjects = Subjects.of(chain);
        if (wants(Part.TRIPS)) {
            new TripsBench(lab, subjects, report).measure(ours.url(), release, released);
        }
        if (wants(Part.REQUESTS, Part.PAGES)) {
            try (Serving kedge = Serving.start(lab, lab.kedge(), ours.url());
                    Serving older = Serving.start(lab, release, released)) {
                timeAnswers(new Indexed(chain, ours.url()), subjects, kedge, older);
            }
        }
        return ours;
    }

    private void timeAnswers(Indexed index, Subjects subjects, Serving kedge, Serving release) throws Exception {
        ThroughputBench throughput = new ThroughputBench(lab, subjects, report);
        throughput.warmUp(kedge, Duration.ofSeconds(sizes.warmUpSeconds));
        throughput.warmUp(release, Duration.ofSeconds(sizes.warmUpSeconds));
        if (wants(Part.REQUESTS)) {
            throughput.measure(kedge, release, sizes.repeats);
        }
        if (wants(Part.PAGES)) {
            new PagesBench(kedge.api(), release.api(), report).measure(index.chain());
            new FlatnessBench(index, kedge.api(), report).measure();
        }
        report.figure("Peak memory of `serve`, under -Xmx1g", kedge.process().peakMegabytes(), "MB");
    }

    private boolean wants(Part... any) {
        return Stream.of(any).anyMatch(parts::contains);
    }
}
