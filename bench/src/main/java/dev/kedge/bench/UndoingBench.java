package dev.kedge.bench;

import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.store.decoded.ChainLink;
import dev.kedge.store.decoded.DecodedBlock;
import dev.kedge.store.write.IndexWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Measures what a rollback costs. */
record UndoingBench(Report report, int repeats) {
    private static final int SAMPLES = 151;
    private static final int EARLIER_FORKS = 1_000;

    void measure(Indexed small, Indexed large) throws Exception {
        try (IndexWriter onSmall = IndexWriter.open(small.url());
                IndexWriter onLarge = IndexWriter.open(large.url())) {
            deepest(large, onLarge);
            compare("Undoing 2 blocks, large chain", small, onSmall, large, onLarge);
            for (int i = 0; i < EARLIER_FORKS; i++) {
                fork(large, onLarge);
            }
            compare("The same after 1,000 more forks", small, onSmall, large, onLarge);
        }
    }

    private void deepest(Indexed index, IndexWriter writer) throws Exception {
        List<ForgedBlock> latest = index.chain().latest();
        ChainLink fork = ChainLink.of(latest.get(0).header());
        List<DecodedBlock> blocks = index.chain().decode(latest.subList(1, latest.size()));
        List<Double> undoing = new ArrayList<>();
        List<Double> applying = new ArrayList<>();
        // After an import the holding tables reach a hundred blocks down, so this one makes them again.
        report.figure(
                String.format(Locale.ROOT, "Undoing %,d blocks straight after an import", blocks.size()),
                Lab.seconds(() -> writer.rollBackTo(fork)),
                "s");
        writer.append(blocks);
        for (int i = 0; i < repeats; i++) {
            undoing.add(Lab.seconds(() -> writer.rollBackTo(fork)));
            applying.add(Lab.seconds(() -> writer.append(blocks)));
        }
        report.atMost(
                1,
                String.format(Locale.ROOT, "Undoing %,d blocks", blocks.size()),
                Report.median(undoing),
                "writing them, decoded already",
                Report.median(applying),
                "s");
    }

    private void compare(String what, Indexed small, IndexWriter onSmall, Indexed large, IndexWriter onLarge)
            throws Exception {
        List<Double> smallMillis = new ArrayList<>();
        List<Double> largeMillis = new ArrayList<>();
        for (int i = 0; i < SAMPLES; i++) {
            smallMillis.add(fork(small, onSmall));
            largeMillis.add(fork(large, onLarge));
        }
        report.atMost(1.5, what, Report.median(largeMillis), "small chain", Report.median(smallMillis), "ms");
    }

    private static double fork(Indexed index, IndexWriter writer) throws Exception {
        double millis = index.undo(writer, 2);
        index.grow(writer, 2);
        return millis;
    }
}
