package dev.kedge.bench;

import dev.kedge.cardano.address.Address;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** An index of a thousand wallets alone, against the full one. */
record MatchBench(Lab lab, Report report, int repeats) {
    private static final int WALLETS = 1_000;

    void measure(SampleChain chain, double fullSeconds) throws Exception {
        // The most frequent of the recurring addresses are exchanges and contracts. The rest are sampled evenly.
        List<Address> addresses = chain.generator().cast().addresses();
        List<Address> ordinary = addresses.subList(addresses.size() / 10, addresses.size());
        Path file = Files.write(
                lab.folder("match").resolve("wallets.txt"),
                IntStream.range(0, WALLETS)
                        .mapToObj(
                                i -> ordinary.get(i * ordinary.size() / WALLETS).toString())
                        .toList());
        Imported matched =
                Imported.median(lab, repeats, () -> Imported.of(lab, Lab.KEDGE, chain, "--match-file", file));
        report.atLeast(
                6,
                "A full `import` of the large chain",
                fullSeconds,
                "`--match` of 1,000 wallets",
                matched.seconds(),
                "s");
        report.figure(
                "Transactions that the matched index keeps",
                100 * matched.number("SELECT count(*) FROM tx") / chain.transactions(),
                "%");
        report.figure("The matched index on disk", matched.megabytes(), "MB");
        report.figure("Of that, its block rows", matched.number(PreviewBench.BLOCK_ROWS) / 1e6, "MB");
        lab.drop(matched.url());
    }
}
