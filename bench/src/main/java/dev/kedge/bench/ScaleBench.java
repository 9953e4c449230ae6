package dev.kedge.bench;

import dev.kedge.simulator.chain.ChainShape;
import java.util.Locale;

/** That a first sync keeps its pace once its indexes have far outgrown PostgreSQL's buffers. */
record ScaleBench(Report report, int shorter, int longer) {
    private static final String BUFFERS = "128MB";
    private static final String WAL_BYTES = "SELECT pg_current_wal_lsn() - '0/0'";

    void measure() throws Exception {
        double onShorter = microsEach(shorter);
        report.atMost(
                1.5,
                String.format(Locale.ROOT, "Import time per transaction at %,d, with %s of buffers", longer, BUFFERS),
                microsEach(longer),
                String.format(Locale.ROOT, "at %,d", shorter),
                onShorter,
                "µs");
    }

    private double microsEach(int transactions) throws Exception {
        try (Lab lab = new Lab("shared_buffers = '" + BUFFERS + "'")) {
            SampleChain chain =
                    SampleChain.generate(lab.folder("chain"), ChainShape.mainnetCalibrated(1), transactions);
            Imported imported = Imported.of(lab, Lab.KEDGE, chain);
            String at = String.format(Locale.ROOT, " at %,d transactions", transactions);
            double each = 1.0 / chain.transactions();
            report.figure(
                    "Blocks read from outside the buffers, per transaction," + at,
                    each * imported.number("SELECT blks_read FROM pg_stat_database WHERE datname = current_database()"),
                    "");
            report.figure("WAL per transaction" + at, each * imported.number(WAL_BYTES), "bytes");
            report.figure("Disk per transaction" + at, each * 1e6 * imported.megabytes(), "bytes");
            report.figure(
                    "Indexes" + at,
                    imported.number("SELECT sum(pg_indexes_size(relid)) FROM pg_stat_user_tables") / 1e6,
                    "MB");
            return 1e6 * each * imported.seconds();
        }
    }
}
