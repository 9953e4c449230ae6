package dev.kedge.bench;

import dev.kedge.simulator.chain.ChainFiles;
import dev.kedge.simulator.chain.ChainShape;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Measures what the ledger adds to an import. The same blocks are imported with genesis files that lack a parameter, which stops the ledger at genesis. */
record LedgerCostBench(Lab lab, Report report, int repeats) {
    void measure(Path launcher, int transactions) throws Exception {
        SampleChain chain =
                SampleChain.generate(lab.folder("calibrated"), ChainShape.mainnetCalibrated(1), transactions);
        Path unusable = ChainFiles.writeConfig(lab.folder("without-ledger"), chain.shape());
        GenesisEdits.ofShelley(
                unusable, file -> file.withObject("/protocolParams").remove("rho"));
        List<Double> with = new ArrayList<>();
        List<Double> without = new ArrayList<>();
        for (int i = 0; i < repeats; i++) {
            without.add(cpuSeconds(launcher, chain, unusable, false));
            with.add(cpuSeconds(launcher, chain, chain.config(), true));
        }
        report.atMost(
                1.15,
                String.format(
                        Locale.ROOT, "CPU time of an `import` of %,d transactions, with PostgreSQL's", transactions),
                Report.median(with),
                "the same with no ledger",
                Report.median(without),
                "s");
    }

    private double cpuSeconds(Path launcher, SampleChain chain, Path config, boolean withLedger) throws Exception {
        double before = CpuTime.ofEndedChildren() + lab.serverCpuSeconds();
        Imported imported = Imported.of(lab, launcher, List.of(chain.folder(), "--node-config", config));
        double seconds = CpuTime.ofEndedChildren() + lab.serverCpuSeconds() - before;
        imported.requireLedger(withLedger);
        lab.drop(imported.url());
        return seconds;
    }
}
