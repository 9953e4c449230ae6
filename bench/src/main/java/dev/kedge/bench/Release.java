package dev.kedge.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The last release, built from this repository's history, as the baseline. */
final class Release {
    static final String NAME = "0.2.0";
    private static final String COMMIT = "2fc883b";

    private Release() {}

    /** Returns its launcher. A later run finds it built. */
    static Path build() throws IOException, InterruptedException {
        Path folder = Files.createDirectories(Path.of("bench/target/release-" + NAME));
        Path launcher = folder.resolve("kedge");
        if (!Files.exists(launcher)) {
            Path archive = folder.resolveSibling("release.tar");
            run("git", "archive", "--output=" + archive, COMMIT);
            run("tar", "-xf", archive.toString(), "-C", folder.toString());
        }
        run(launcher.toString(), "--version");
        return launcher;
    }

    private static void run(String... command) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(command)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        if (process.waitFor() != 0) {
            throw new IllegalStateException("`" + String.join(" ", command)
                    + "` failed. The baseline needs a clone that has commit " + COMMIT + ", or --release.");
        }
    }
}
