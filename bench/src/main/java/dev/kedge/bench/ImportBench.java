package dev.kedge.bench;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;

/** What an import takes in CPU time and in disk, against the release. */
final class ImportBench {
    static final int KEPT_PART = 20;

    private final Lab lab;
    private final SampleChain chain;
    private final Report report;

    ImportBench(Lab lab, SampleChain chain, Report report) {
        this.lab = lab;
        this.chain = chain;
        this.report = report;
    }

    /** An import that keeps the last twentieth of the chain's time, to the nearest hour. It is judged by its size alone. */
    DiskUse pruned() throws Exception {
        Imported pruned = Imported.of(lab, lab.kedge(), chain, "--keep-history", keptHours() + "h");
        Lab.requireLedger(pruned.url(), true);
        lab.drop(pruned.url());
        return pruned.disk();
    }

    void comparePruned(DiskUse pruned, DiskUse full) {
        report.atMost(
                1 / 3.0,
                "Disk when pruned to " + keptHours() + " of the chain's " + Math.round(hours()) + " hours",
                "the full index",
                new Comparison(pruned.megabytes(), full.megabytes()),
                "MB");
        report.tables("Pruned", pruned, chain.transactions());
    }

    /** Only the databases of the last turn stay. They are vacuumed at once, so that autovacuum does not do it in another's turn. */
    Turns<Imported> race(Path release, int turns) throws Exception {
        AtomicInteger left = new AtomicInteger(2 * turns);
        return Turns.take(
                turns,
                () -> once(lab.kedge(), left.decrementAndGet() < 2),
                () -> once(release, left.decrementAndGet() < 2));
    }

    void judge(Turns<Imported> imports) {
        Comparison disk = imports.of(imported -> imported.disk().megabytes());
        String what = "an import of " + Report.count(chain.transactions()) + " transactions";
        report.atMost(
                1.4, "Disk after " + what, "the raw blocks", new Comparison(disk.measured(), chain.megabytes()), "MB");
        report.compare(
                "The same by " + Release.NAME,
                "the raw blocks",
                new Comparison(disk.baseline(), chain.megabytes()),
                "MB");
        report.atMost(1, "Its CPU time, with PostgreSQL's", Release.NAME, imports.of(Imported::cpuSeconds), "s");
        report.compare(
                "Its transactions a second",
                Release.NAME,
                imports.of(imported -> chain.transactions() / imported.seconds()),
                "");
        report.figure("Raw bytes per transaction", (double) chain.bytes() / chain.transactions(), "");
        report.tables("Imported", imports.measured().get(0).disk(), chain.transactions());
    }

    private Imported once(Path launcher, boolean keep) throws Exception {
        Imported imported = Imported.of(lab, launcher, chain);
        if (launcher.equals(lab.kedge())) {
            Lab.requireLedger(imported.url(), true);
        }
        if (keep) {
            Lab.execute(imported.url(), "VACUUM ANALYZE");
        } else {
            lab.drop(imported.url());
        }
        return imported;
    }

    private double hours() {
        return requireNonNull(chain.generator().tip()).slot() / 3_600.0;
    }

    private long keptHours() {
        return Math.max(1, Math.round(hours() / KEPT_PART));
    }
}
