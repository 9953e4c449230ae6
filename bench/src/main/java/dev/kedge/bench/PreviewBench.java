package dev.kedge.bench;

import java.nio.file.Path;
import java.util.List;

/** The room that the real preview chain takes, against the release. */
record PreviewBench(Lab lab, Report report, Path preview) {
    /** A query for the bytes of the tables that have a row for each block. */
    static final String BLOCK_ROWS = """
            SELECT sum(pg_total_relation_size(relid)) FROM pg_stat_user_tables
            WHERE relname IN ('block', 'boundary_block', 'block_header', 'block_total')""";

    private static final String ALL_ROWS = "SELECT sum(pg_total_relation_size(relid)) FROM pg_stat_user_tables";

    void measure(Release release) throws Exception {
        report.atMost(
                1,
                "The real preview chain on disk, its block rows aside",
                megabytes(Lab.KEDGE),
                "the release",
                megabytes(release.launcher()),
                "MB");
    }

    private double megabytes(Path launcher) throws Exception {
        Imported imported = Imported.of(lab, launcher, List.of(preview, "--network", "preview"));
        double megabytes = (imported.number(ALL_ROWS) - imported.number(BLOCK_ROWS)) / 1e6;
        lab.drop(imported.url());
        return megabytes;
    }
}
