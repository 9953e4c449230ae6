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
        UNDOING,
        LIVE,
        PAGING,
        THROUGHPUT,
        SOAK
    }

    @Option(
            names = "--calibrated",
            description = "Use chains that are calibrated against real mainnet blocks. --only chains compares them.")
    private boolean calibrated;

    @Option(names = "--small", description = "Transactions in the small chain.")
    private int smallSize = 200_000;

    @Option(names = "--large", description = "Transactions in the large chain.")
    private int largeSize = 2_000_000;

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
                new SoakBench(lab, report, shape(2), Duration.ofMinutes(soakMinutes)).measure();
            }
        }
        if (!Set.of(Part.CHAINS, Part.DECODING, Part.SOAK).containsAll(parts)) {
            try (Lab lab = new Lab()) {
                onChains(lab, report);
            }
        }
        System.out.println(report.markdown());
        Files.writeString(chart, Chart.of(report.ratios()));
        return 0;
    }

    private ChainShape shape(long seed) {
        return calibrated ? ChainShape.mainnetCalibrated(seed) : ChainShape.mainnetLike(seed);
    }

    private void onChains(Lab lab, Report report) throws Exception {
        SampleChain small = SampleChain.generate(lab.folder("small"), shape(1), smallSize);
        SampleChain large = SampleChain.generate(lab.folder("large"), shape(1), largeSize);
        LoadingBench loading = new LoadingBench(lab, report, repeats);
        List<Indexed> both = parts.contains(Part.LOADING)
                ? loading.measure(small, large)
                : List.of(loading.index(small), loading.index(large));
        if (parts.contains(Part.UNDOING)) {
            new UndoingBench(report, repeats).measure(both.get(0), both.get(1));
        }
        if (parts.contains(Part.LIVE)) {
            LiveBench.measure(lab, both.get(1), report);
        }
        if (parts.contains(Part.PAGING)) {
            PagingBench.measure(lab, both.get(0), both.get(1), report);
        }
        if (parts.contains(Part.THROUGHPUT)) {
            new ThroughputBench(lab, both.get(1), repeats).measure(report);
        }
    }
}
