package dev.kedge.bench;

import java.nio.file.Path;
import java.util.List;

/** The room that the real preview chain takes, against the release. */
record PreviewBench(Lab lab, Report report, Path preview) {

    void measure(Path release) throws Exception {
        report.atMost(
                1,
                "Disk for the real preview chain",
                Release.NAME,
                new Comparison(megabytes(lab.kedge()), megabytes(release)),
                "MB");
    }

    private double megabytes(Path launcher) throws Exception {
        return lab.dropped(Imported.of(lab, launcher, List.of(preview, "--network", "preview")))
                .disk()
                .megabytes();
    }
}
