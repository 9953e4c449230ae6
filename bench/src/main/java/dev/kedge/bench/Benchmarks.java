package dev.kedge.bench;

import dev.kedge.simulator.chain.ChainShape;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Measures Kedge against what it should be compared with, in one run. Everything stays on loopback. */
@Command(name = "bench/run", mixinStandardHelpOptions = true, showDefaultValues = true)
public final class Benchmarks implements Callable<Integer> {
    enum Part {
        CHAINS,
        DECODING,
        LOADING,
        PREVIEW,
        MATCH,
        UNDOING,
        LIVE,
        PAGING,
        THROUGHPUT,
        SOAK,
        SCALE,
        LEDGER
    }

    @Option(names = "--small", description = "Transactions in the small chain.")
    private int smallSize = 200_000;

    @Option(names = "--large", description = "Transactions in the large chain.")
    private int largeSize = 2_000_000;

    @Option(names = "--longest", description = "Transactions in the longer chain of SCALE. The shorter has a tenth.")
    private int longestSize = 10_000_000;

    @Option(names = "--accounts", description = "Delegating accounts of LEDGER. There is a pool for every 500.")
    private int accounts = 1_500_000;

    @Option(names = "--repeats", description = "Of each long measurement. Short ones are repeated hundreds of times.")
    private int repeats = 3;

    @Option(names = "--soak-minutes", description = "How long the soak lasts.")
    private int soakMinutes = 10;

    @Option(names = "--only", split = ",", description = "Some of ${COMPLETION-CANDIDATES}.")
    private List<Part> parts = List.of(Part.values());

    @Option(
            names = "--real-blocks",
            description = "A folder of .block and .cbor files, for decoding and to compare chains with.")
    private Path realBlocks = Path.of("../shared/chain/blocks");

    @Option(names = "--preview", description = "A folder with the preview network's first chunks.")
    private Path preview = Path.of("../shared/chain/preview");

    @Option(names = "--chart", description = "Where to write the ratios as SVG.")
    private Path chart = Path.of("bench/target/ratios.svg");

    public static void main(String[] args) {
        System.exit(new CommandLine(new Benchmarks())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(args));
    }

    @Override
    public Integer call() throws Exception {
        Report report = new Report();
        if (parts.contains(Part.CHAINS)) {
            System.out.println(ChainComparison.markdown(realBlocks, smallSize));
            if (Set.of(Part.CHAINS).containsAll(parts)) {
                return 0;
            }
        }
        if (parts.contains(Part.DECODING)) {
            DecodingBench.measure(realBlocks, report, repeats);
        }
        if (parts.contains(Part.SOAK)) {
            try (Lab lab = new Lab()) {
                new SoakBench(
                                lab,
                                report,
                                ChainShape.mainnetCalibrated(2).withEpochLength(1_000),
                                Duration.ofMinutes(soakMinutes))
                        .measure();
            }
        }
        if (parts.contains(Part.PREVIEW)) {
            try (Lab lab = new Lab()) {
                new PreviewBench(lab, report, preview).measure(Release.build());
            }
        }
        if (!Set.of(Part.CHAINS, Part.DECODING, Part.SOAK, Part.PREVIEW, Part.SCALE, Part.LEDGER)
                .containsAll(parts)) {
            try (Lab lab = new Lab()) {
                onChains(lab, report);
            }
        }
        if (parts.contains(Part.SCALE)) {
            new ScaleBench(report, longestSize / 10, longestSize).measure();
        }
        if (parts.contains(Part.LEDGER)) {
            try (Lab lab = new Lab()) {
                new LedgerCostBench(lab, report, repeats).measure(Lab.KEDGE, smallSize);
                new LedgerScaleBench(lab, report, accounts).measure(Lab.KEDGE);
            }
        }
        System.out.println(report.markdown());
        Files.writeString(chart, Chart.of(report.ratios()));
        return 0;
    }

    private void onChains(Lab lab, Report report) throws Exception {
        SampleChain smallChain = SampleChain.generate(lab.folder("small"), ChainShape.mainnetCalibrated(1), smallSize);
        SampleChain largeChain = SampleChain.generate(lab.folder("large"), ChainShape.mainnetCalibrated(1), largeSize);
        List<Imported> both = parts.contains(Part.LOADING)
                ? new LoadingBench(lab, report, repeats).measure(smallChain, largeChain)
                : List.of(Imported.of(lab, Lab.KEDGE, smallChain), Imported.of(lab, Lab.KEDGE, largeChain));
        Indexed small = new Indexed(smallChain, both.get(0).url());
        Indexed large = new Indexed(largeChain, both.get(1).url());
        if (parts.contains(Part.MATCH)) {
            new MatchBench(lab, report, repeats).measure(largeChain, both.get(1).seconds());
        }
        if (parts.contains(Part.LOADING) || parts.contains(Part.THROUGHPUT)) {
            againstRelease(lab, report, large, both.get(1).seconds());
        }
        if (parts.contains(Part.UNDOING)) {
            new UndoingBench(report, repeats).measure(small, large);
        }
        if (parts.contains(Part.LIVE)) {
            LiveBench.measure(lab, large, report);
        }
        if (parts.contains(Part.PAGING)) {
            PagingBench.measure(lab, small, large, report);
        }
    }

    private void againstRelease(Lab lab, Report report, Indexed large, double importSeconds) throws Exception {
        Release release = Release.build();
        Imported released = Imported.median(lab, repeats, () -> Imported.of(lab, release.launcher(), large.chain()));
        report.atMost(1, "`import` of the large chain", importSeconds, "the release", released.seconds(), "s");
        report.figure("The release's database of the large chain", released.megabytes(), "MB");
        if (parts.contains(Part.THROUGHPUT)) {
            new ThroughputBench(lab, large, repeats).measure(report, release, released.url());
        }
        lab.drop(released.url());
    }
}
