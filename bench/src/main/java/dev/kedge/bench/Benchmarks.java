package dev.kedge.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Measures Kedge against what it should be compared with, in one run. Everything stays on loopback. */
@Command(name = "bench/run", mixinStandardHelpOptions = true, showDefaultValues = true)
public final class Benchmarks implements Callable<Integer> {
    @Option(names = "--only", split = ",", description = "Some of ${COMPLETION-CANDIDATES}.")
    private Set<Part> parts = EnumSet.copyOf(Part.BY_DEFAULT);

    @Mixin
    private final Sizes sizes = new Sizes();

    @Mixin
    private final SoakOptions soak = new SoakOptions();

    @Option(names = "--kedge", description = "The launcher to measure.")
    private Path kedge = Path.of("./kedge");

    @Option(
            names = "--release",
            description = "The launcher of " + Release.NAME + ". Without it, that is built from its commit.")
    private @Nullable Path release;

    @Option(names = "--real-blocks", description = "A folder of .block and .cbor files, for `decoding` and `chains`.")
    private Path realBlocks = Path.of("../shared/chain/blocks");

    @Option(names = "--preview", description = "A folder with the preview network's first chunks.")
    private Path preview = Path.of("../shared/chain/preview");

    private final Report report = new Report();

    public static void main(String[] args) {
        System.exit(new CommandLine(new Benchmarks())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(args));
    }

    /** What was measured before a failure is still printed. */
    @Override
    public Integer call() throws Exception {
        try {
            report.figure("This run, without its own build", Lab.seconds(this::measure) / 60, "minutes");
        } finally {
            System.out.print(report.markdown());
        }
        return 0;
    }

    private void measure() throws Exception {
        if (!Collections.disjoint(parts, Part.BY_DEFAULT)) {
            try (Lab lab = new Lab(kedge)) {
                new DefaultRun(lab, parts, sizes, report).measure(this::release);
            }
        }
        for (Part part : parts) {
            if (!Part.BY_DEFAULT.contains(part)) {
                measureAlone(part);
            }
        }
    }

    private void measureAlone(Part part) throws Exception {
        switch (part) {
            case CHAINS -> System.out.println(ChainComparison.markdown(realBlocks, sizes.small));
            case DECODING -> DecodingBench.measure(realBlocks, report, sizes.repeats);
            case SCALE -> new ScaleBench(kedge, report, sizes.longest / 10, sizes.longest).measure();
            default -> {
                try (Lab lab = new Lab(kedge)) {
                    measureIn(lab, part);
                }
            }
        }
    }

    private void measureIn(Lab lab, Part part) throws Exception {
        switch (part) {
            case PREVIEW -> new PreviewBench(lab, report, preview).measure(release());
            case RELAY -> new CatchUpBench(lab, shortChain(lab), report).measure(sizes.repeats);
            case MATCH -> new MatchBench(lab, longChain(lab), report).measure(sizes.repeats);
            case UNDOING ->
                new UndoingBench(report, sizes.repeats)
                        .measure(Indexed.of(lab, shortChain(lab)), Indexed.of(lab, longChain(lab)));
            case LIVE -> LiveBench.measure(lab, Indexed.of(lab, shortChain(lab)), report);
            case WATCHLIST -> new WatchlistBench(lab, shortChain(lab), report).measure();
            case STREAMS -> new StreamsBench(lab, Indexed.of(lab, shortChain(lab)), report).measure();
            case SOAK -> new SoakBench(lab, soak, report).measure();
            case LEDGER -> {
                new LedgerCostBench(lab, shortChain(lab), report).measure(sizes.repeats);
                new LedgerScaleBench(lab, report, sizes.accounts).measure();
            }
            default -> throw new IllegalArgumentException(part + " is not measured in a lab of its own");
        }
    }

    private SampleChain shortChain(Lab lab) throws IOException {
        return SampleChain.calibrated(lab.folder("short"), sizes.small);
    }

    private SampleChain longChain(Lab lab) throws IOException {
        return SampleChain.calibrated(lab.folder("long"), sizes.large);
    }

    private Path release() throws IOException, InterruptedException {
        return release == null ? Release.build() : release;
    }
}
