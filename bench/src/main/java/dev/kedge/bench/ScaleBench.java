package dev.kedge.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;

/** Checks that a first sync keeps its pace once its indexes have far outgrown PostgreSQL's buffers. */
record ScaleBench(Path kedge, Report report, int shorter, int longer) {
    private static final String BUFFERS = "128MB";
    private static final String WAL_BYTES = "SELECT pg_current_wal_lsn() - '0/0'";

    /** Makes both chains first, so that the machine has little time to change between the two imports. */
    void measure() throws Exception {
        try (Lab forShorter = newLab();
                Lab forLonger = newLab()) {
            SampleChain shorterChain = generate(forShorter, shorter);
            SampleChain longerChain = generate(forLonger, longer);
            double onShorter = microsEach(forShorter, shorterChain, shorter);
            report.atMost(
                    1.5,
                    String.format(
                            Locale.ROOT, "Import time per transaction at %,d, with %s of buffers", longer, BUFFERS),
                    String.format(Locale.ROOT, "at %,d", shorter),
                    new Comparison(microsEach(forLonger, longerChain, longer), onShorter),
                    "µs");
        }
    }

    private Lab newLab() throws IOException {
        return new Lab(kedge, "shared_buffers = '" + BUFFERS + "'");
    }

    private static SampleChain generate(Lab lab, int transactions) throws IOException {
        return SampleChain.calibrated(lab.folder("chain"), transactions);
    }

    private double microsEach(Lab lab, SampleChain chain, int transactions) throws Exception {
        Imported imported = Imported.of(lab, lab.kedge(), chain);
        String at = String.format(Locale.ROOT, " at %,d transactions", transactions);
        double each = 1.0 / chain.transactions();
        report.figure(
                "Blocks read from outside the buffers, per transaction," + at,
                each * imported.number("SELECT blks_read FROM pg_stat_database WHERE datname = current_database()"),
                "");
        report.figure("WAL per transaction" + at, each * imported.number(WAL_BYTES), "bytes");
        report.figure("Disk per transaction" + at, each * imported.disk().bytes(), "bytes");
        report.figure(
                "Indexes" + at,
                imported.number("SELECT sum(pg_indexes_size(relid)) FROM pg_stat_user_tables") / 1e6,
                "MB");
        lab.drop(imported.url());
        return 1e6 * each * imported.seconds();
    }
}
