package dev.kedge.bench;

import picocli.CommandLine.Option;

/** What the soak puts `run` through. */
final class SoakOptions {
    @Option(names = "--soak-minutes", description = "How long `soak` lasts.")
    double minutes = 10;

    @Option(
            names = "--soak-pruned",
            description = "Give the soak's `run` --keep-history 1h, which is about 180 blocks.")
    boolean pruned;

    @Option(
            names = "--soak-kills",
            description = "End the soak's `run` by kill -9 at random moments, and start it again.")
    boolean kills;
}
