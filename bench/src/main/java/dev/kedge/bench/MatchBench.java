package dev.kedge.bench;

import dev.kedge.cardano.address.Address;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** An index of a thousand wallets alone, against the full one. */
record MatchBench(Lab lab, SampleChain chain, Report report) {
    private static final int WALLETS = 1_000;

    void measure(int turns) throws Exception {
        // The most frequent of the recurring addresses are exchanges and contracts. The rest are sampled evenly.
        List<Address> addresses = chain.generator().cast().addresses();
        List<Address> ordinary = addresses.subList(addresses.size() / 10, addresses.size());
        Path file = Files.write(
                lab.folder("match").resolve("wallets.txt"),
                IntStream.range(0, WALLETS)
                        .mapToObj(
                                i -> ordinary.get(i * ordinary.size() / WALLETS).toString())
                        .toList());
        Turns<Imported> imports = Turns.take(
                turns,
                () -> lab.dropped(Imported.of(lab, lab.kedge(), chain, "--match-file", file)),
                () -> lab.dropped(Imported.of(lab, lab.kedge(), chain)));
        report.compare("`import --match` of 1,000 wallets", "a full import", imports.of(Imported::seconds), "s");
        DiskUse matched = imports.measured().get(0).disk();
        report.compare(
                "Its disk",
                "the full index",
                new Comparison(
                        matched.megabytes(), imports.baseline().get(0).disk().megabytes()),
                "MB");
        report.tables("Matched", matched, chain.transactions());
    }
}
