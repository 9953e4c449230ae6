package dev.kedge.bench;

import dev.kedge.simulator.chain.ChainFiles;
import java.nio.file.Path;
import java.util.List;

/** Measures what the ledger adds to an import. The same blocks are imported with genesis files that lack a parameter, which stops the ledger at genesis. */
record LedgerCostBench(Lab lab, SampleChain chain, Report report) {
    void measure(int turns) throws Exception {
        Path unusable = ChainFiles.writeConfig(lab.folder("without-ledger"), chain.shape());
        GenesisEdits.ofShelley(
                unusable, file -> file.withObject("/protocolParams").remove("rho"));
        report.atMost(
                1.15,
                "CPU time of an import of " + Report.count(chain.transactions()) + " transactions, with PostgreSQL's",
                "the same with no ledger",
                Turns.take(turns, () -> imported(chain.config(), true), () -> imported(unusable, false))
                        .of(Imported::cpuSeconds),
                "s");
    }

    private Imported imported(Path config, boolean withLedger) throws Exception {
        Imported imported = Imported.of(lab, lab.kedge(), List.of(chain.folder(), "--node-config", config));
        Lab.requireLedger(imported.url(), withLedger);
        return lab.dropped(imported);
    }
}
