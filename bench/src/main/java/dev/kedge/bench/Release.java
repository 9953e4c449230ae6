package dev.kedge.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The first release, built from this repository's history, as the baseline that later versions are timed against. */
record Release(Path launcher) {
    private static final String COMMIT = "eee2a52";

    static Release build() throws IOException, InterruptedException {
        Path folder = Files.createDirectories(Path.of("bench/target/release"));
        Path launcher = folder.resolve("kedge");
        if (!Files.exists(launcher)) {
            Path archive = folder.resolveSibling("release.tar");
            run("git", "archive", "--output=" + archive, COMMIT);
            run("tar", "-xf", archive.toString(), "-C", folder.toString());
        }
        run(launcher.toString(), "--version");
        return new Release(launcher);
    }

    private static void run(String... command) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(command)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        if (process.waitFor() != 0) {
            throw new IllegalStateException("`" + String.join(" ", command)
                    + "` failed. The baseline needs a clone that has commit " + COMMIT + ".");
        }
    }
}
