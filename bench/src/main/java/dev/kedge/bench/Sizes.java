package dev.kedge.bench;

import picocli.CommandLine.Option;

/** The options that say how much is measured. */
final class Sizes {
    @Option(names = "--small", description = "Transactions in the short chain, which `tip` writes block by block.")
    int small = 120_000;

    @Option(names = "--large", description = "Transactions in the long chain.")
    int large = 360_000;

    @Option(names = "--longest", description = "Transactions in the longer chain of `scale`. The shorter has a tenth.")
    int longest = 10_000_000;

    @Option(names = "--dense-blocks", description = "Blocks of each shape in `dense`.")
    int denseBlocks = 15;

    @Option(names = "--accounts", description = "Delegating accounts of `ledger`. There is a pool for every 500.")
    int accounts = 1_500_000;

    @Option(names = "--repeats", description = "Turns of each long measurement. With one, its noise is unknown.")
    int repeats = 3;

    @Option(names = "--warm-up", description = "Seconds of requests that each server gets before it is timed.")
    int warmUpSeconds = 40;
}
